# Bad input is refused before any cell runs; experiment files.
. "$ROOT/test/lib.sh"
. "$ROOT/test/app/sweep/inputs.sh"

bad() {
    message=$1
    shift
    refused 2 "$message" sweep "$@" --out never
    [ ! -e never ] || fail "sweep $* made its folder"
}
bad 'nothing to sweep'
bad 'flat.par: no trace' flat.par
bad 'absent.ascii: cannot open' flat.par reads.ascii absent.ascii
bad 'not a regular file' flat.par -
bad 'lists reads.ascii twice' flat.par reads.ascii reads.ascii
set -- flat.par reads.ascii
bad 'did you mean time_scale?' "$@" --vary time_scal=1,2
bad '--vary: repeat=0' "$@" --vary repeat=1,0
bad 'cell 2 (reads.ascii, buffer_policy=lur)' "$@" --vary buffer_policy=lru,lur \
    --set device_model=full --set dram_capacity=1MiB
bad 'write --vary KEY=A,B' "$@" --vary repeat
bad 'write --vary KEY=A,B' "$@" --vary =1,2
bad 'an empty value' "$@" --vary repeat=1,,2
bad 'lists 2 twice' "$@" --vary repeat=1..3,2
bad 'a range must rise' "$@" --vary seed=5..1
bad 'a range must rise' "$@" --vary seed=0..18446744073709551615
bad 'more than 1000000 cells' "$@" --vary seed=1..2000 --vary repeat=1..2000
bad 'varied twice' "$@" --vary repeat=1 --vary REPEAT=2
bad 'the sweep varies this key' "$@" --vary repeat=1,2 --set repeat=3
bad 'another name for gc_threshold' "$@" --vary gc_threshold=0.2,0.3 --vary gc_soft_threshold=0.4
bad 'the sweep varies this key' "$@" --vary gc_threshold=0.2,0.3 --set gc_soft_threshold=0.4
bad 'not a trace format' "$@" --format nonesuch
bad '-j 0: give a number from 1' "$@" -j 0
bad '--memory lots' "$@" --memory lots
bad '--cell 3: give a number from 1 to 2' "$@" --vary repeat=1,2 --cell 3
for part in 0/2 3/2 1 1/x; do bad 'give K/N' "$@" --part $part; done
bad 'separate steps' "$@" --list --collect
bad 'never/sweep.json: not found' --collect
refused 2 'add --out DIR' sweep "$@" --cell 1
refused 2 'not a folder' sweep "$@" --out flat.par
refused 1 'cannot make this folder' sweep "$@" --out flat.par/below

mkdir here
cp reads.ascii here/results.csv
refused 2 'it would be replaced' sweep flat.par here/results.csv --out here
cmp reads.ascii here/results.csv || fail "an input was replaced"

# The preset itself is varied, or a file is laid over it. Values hold colons, shares and commas.
sed 's/100us/400us/' flat.par >slow.par
for key in parameters include; do
    run sweep "$@" --vary $key=flat.par,slow.par --out presets
    columns presets/results.csv $key latency_ns.all.mean | tr '\n' / |
        same 'flat.par 100000/slow.par 400000/'
done
run sweep "$@" --vary parameters=slow.par
contains err 'flat.par: no effect'
printf 'time,sector,sectors,op\n0,0,8,read\n' >named.csv
run sweep flat.par named.csv --set time_unit=ns \
    --vary 'host_policy=pc-lru:25%, pc-lru:60' --vary 'csv_read=r\,read,read' \
    --set host_cache=1MiB --out values
columns values/results.csv config.host_policy csv_read | tr '\n' / |
    same 'pc-lru:25% r,read/pc-lru:25% read/pc-lru:60 r,read/pc-lru:60 read/'

# Names in an experiment file are relative to it. The command line adds to it, and wins.
mkdir study
cat >study/costs.sweep <<'END'
parameters = ../flat.par;
trace = ../reads.ascii;
trace = ../mixed.ascii;
ssd_write_cost = 500us;
vary ssd_read_cost = 100us, 200us;   # the baseline first
show = latency_ns.all.max;
verify = on;
END
run sweep study/costs.sweep --out study/out
contains out latency_ns.all.max
columns study/out/results.csv trace latency_ns.all.mean verify.mismatches | same "\
../reads.ascii 100000 0
../reads.ascii 200000 0
../mixed.ascii 300000 0
../mixed.ascii 350000 0"
run sweep study/costs.sweep --vary ssd_read_cost=300us --set ssd_write_cost=700us --out study/out
columns study/out/results.csv latency_ns.all.mean | tr '\n' / | same 300000/500000/

for line in 'vary repeat = 1, x;' 'repaet = 2;' 'trace = absent;' 'verify = maybe;'; do
    { cat study/costs.sweep && echo "$line"; } >study/bad.sweep
    bad 'study/bad.sweep:8: ' study/bad.sweep
done
grep -v parameters study/costs.sweep >study/bad.sweep
bad 'no parameter file' study/bad.sweep
