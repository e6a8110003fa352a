# shellcheck shell=sh
# Settings as people write them: comments, includes, bare numbers, and keys in the wrong place.
# shellcheck source=test/lib.sh
. "$ROOT/test/lib.sh"
cp "$ROOT"/test/core/settings/* .
echo '0 0 0 8 1' >one.ascii

# A semicolon that ends no statement starts a comment.
run semicolon.par one.ascii --json -
expect config.dram_capacity 8388608
printf '\t;; words\nt_r = 1us;; t_prog = 2us; ; t_prog = 3us\n' >trailing.par
run trailing.par one.ascii --json -
expect config.t_prog 2000
echo '-- t_prog = 2us' >dashes.par
run dashes.par one.ascii
contains err 'dashes.par:1: t_prog takes effect, as - starts no comment'
printf '; a remark\nrequests = 3;\n; requests = 9;\n' >three.gen
run inspect three.gen --json -
holds "$(figure requests.reads) + $(figure requests.writes) == 3"
printf 'parameters = 8mb_4k;\ntrace = one.ascii;\n ; trace = absent;\n' >a.sweep
run sweep a.sweep

# An include, or an option that names a file, finds what is shipped, unless the user has the name.
run include.par one.ascii --json -
expect config.dram_capacity 33554432
expect config.page_capacity 4096
echo 'page_capacity = 8KiB;' >8mb_4k.par
run include.par one.ascii --json -
expect config.page_capacity 8192
rm 8mb_4k.par
for shipped in "$ROOT"/traces/*.gen; do :; done
echo "include = ${shipped##*/};" >mine.gen
"$SSDSIM" convert "$shipped" 2>/dev/null | head -n 3 >theirs
"$SSDSIM" convert mine.gen 2>/dev/null | head -n 3 | cmp - theirs || fail "another workload"
[ -s theirs ] || fail "no requests"
echo 'include = ./8mb_4k.par;' >here.par
refused 2 'here.par:1: cannot include' here.par one.ascii

# A bare number far too small for its key names the unit that was taken.
run 8mb_4k one.ascii --set t_prog=200 --set t_wc=5 --set t_r=3000 --set t_bers=1ns
contains err '--set t_prog=200: a bare number is taken as ns, so this is 200 ns'
[ "$(grep -c 'bare number' err)" = 1 ] || fail "$(cat err)"
refused 2 'so this is 256 B' 8mb_4k one.ascii --set capacity=256
refused 2 'so this is 60 ns' 8mb_4k one.ascii --set timeline_interval=60
"$SSDSIM" 8mb_4k bare_duration.gen >out 2>err || :
contains err 'so this is 60 ns'

# Unknown keys take one line, and only a close name is suggested.
printf 'raid = 1\nfast gc thr = 2\nt_porg = 1\nraid = 2\n' >fork.par
run fork.par one.ascii
contains err "fork.par:1: 3 unknown keys are ignored (a fork's own?): raid, fast_gc_thr, t_porg \
(line 3: did you mean t_prog?)"
run fork_keys.par one.ascii --json -
expect config.t_rlsb 40000
expect config.t_rcsb 70000
expect config.t_rmsb 120000
[ "$(grep -c unknown err)" = 1 ] || fail "$(cat err)"
lacks err seed
refused 2 'unknown key' 8mb_4k one.ascii --set raid=1
lacks err 'did you mean'
refused 2 'unknown flag --frobnicate. See' 8mb_4k one.ascii --frobnicate
refused 2 'no option mentions zzzzz' options zzzzz
lacks err 'did you mean'
refused 2 'did you mean iodepth?' 8mb_4k one.ascii --set iodpeth=4

# A key in the wrong place is told its own.
run three.gen one.ascii
contains err 'three.gen:2: unknown key requests is ignored (it belongs in a workload'
run a.sweep one.ascii
contains err 'trace (line 2: it belongs in an experiment file'
echo 'requests = 1; dram_capacity = 1MiB;' >drive.gen
refused 2 'it belongs in the parameter file' 8mb_4k drive.gen
refused 2 'it is the flag --format' 8mb_4k one.ascii --set format=msr
refused 2 'it is the flag --verify' 8mb_4k one.ascii --set verify=on
refused 2 'write --set buffer_policy=VALUE' 8mb_4k one.ascii --buffer-policy lru
refused 2 'write --set t_r=1us' 8mb_4k one.ascii t_r=1us
refused 2 'write --vary seed=1,2' sweep 8mb_4k one.ascii seed=1,2
refused 2 '--timeline is not a flag of sweep' sweep 8mb_4k one.ascii --timeline t.csv
run 8mb_4k one.ascii --set iodepth=4 --json -
contains err 'no effect, because the trace is not a workload that uses it: iodepth'
lacks out iodepth
