# shellcheck shell=sh
# Cells that share a trace read it once, and each keeps the results and warnings of its run alone.
# shellcheck source=test/lib.sh
. "$ROOT/test/lib.sh"
# shellcheck source=test/app/sweep/inputs.sh
. "$ROOT/test/app/sweep/inputs.sh"

# A cell that is run alone loads its own trace.
as_alone() {
    cells=$1
    shift
    rm -rf together apart
    run sweep "$@" --out together
    for cell in $(seq "$cells"); do run sweep "$@" --out apart --cell "$cell"; done
    diff -r together/cells apart/cells || fail "sweep $*: a cell differs from its run alone"
}

# Out of order, with a request of no size, on two devices; then pages, whose size is an option.
printf '9 0 0 8 1\n3 1 8 8 0\n4 0 8 0 0\n20 0 16 8 0\n' >odd.ascii
as_alone 20 flat.par odd.ascii --format ssdsim --vary devices=separate,0 \
    --vary time_unit=ns,100ns,us,ms,s --vary repeat=1,2 --set process=none
contains "$(record together 3)" 'zero size'
head -n 200 "$ROOT/traces/pgbench.pages" >some.pages
as_alone 4 flat.par some.pages --vary host_page=4KiB,8KiB --vary host_cache=0,64KiB
cp flat.par other.par && echo 'time_unit = us; raid = 1;' >>other.par
as_alone 8 flat.par mixed.ascii random.gen --vary parameters=other.par,flat.par --vary seed=1,2

have gzip || exit 0
gzip=$(command -v gzip)
mkdir bin
printf '#!/bin/sh\necho >>"%s/starts"\nexec "%s" "$@"\n' "$PWD" "$gzip" >bin/gzip
chmod +x bin/gzip
gzip -c <mixed.ascii >t.gz
starts() {
    : >starts
    PATH=$PWD/bin:$PATH "$SSDSIM" sweep flat.par t.gz "$@" >out 2>err || fail "$(cat err)"
    wc -l <starts | tr -d ' '
}
starts --vary repeat=1..6 | same 1
starts --vary repeat=1..3 --vary time_unit=ns,us | same 2
# For the fingerprint, its first lines are also tried as settings and as a fio job.
starts --vary repeat=1..6 --out kept | same 3
