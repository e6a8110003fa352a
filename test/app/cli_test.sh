# The command line: the main job, its files, and its refusals.
. "$ROOT/test/lib.sh"
preset=$ROOT/parameters/8mb_4k.par
printf '0 0 0 8 1\n1000000 0 8 8 0\n3000000000 0 0 8 2\n' >three.ascii

# The main job: one screen, no warning, and the same bytes again.
run "$preset" "$ROOT/traces/msn.ascii" --json first.json
[ ! -s err ] || fail "the main job warns: $(cat err)"
holds "$(wc -l <out) <= 24 && $(awk '!/^Trace/ && length > n { n = length } END { print n }' out) <= 100"
contains out "never ran"
mv out first.txt
run "$preset" "$ROOT/traces/msn.ascii" --json second.json
cmp out first.txt
cmp first.json second.json

# Every preset runs without a warning about itself, by its bare name, from any folder.
for file in "$ROOT"/parameters/*.par; do
    run "$file" "$ROOT/test/options/lone.ascii" --verify
    lacks err "no effect"
    lacks err "assuming"
done

run --version && contains out "ssdsim 0."
run --help && contains out "ssdsim sweep"
run inspect --help && contains out "--format"

# A read is 175 + 20,000 + 4,096 × 25 ns.
run "$preset" three.ascii --requests requests.csv --timeline timeline.csv --ssdsim-output ex.out
cat >expected <<END
arrival_ns,device,sector,sectors,op,start_ns,finish_ns,latency_ns
0,0,0,8,R,0,122575,122575
1000000,0,8,8,W,1000000,1001000,1000
3000000000,0,0,8,T,3000000000,3000001000,1000
END
cmp requests.csv expected
contains timeline.csv "0,2,2.000,8192,61787.5,122575,0,0,0,1.000000"
contains timeline.csv "2000000000,0,0.000,0,,,0,0,0,"
contains ex.out "               0          0      8  1                0           122575     122575"
contains ex.out "the 7 channel, 3 chip, 1 die, 1 plane has :             0 erase operations"
contains ex.out "read request average response time: 122575"

# Rows come in trace order, although the write finishes first.
printf '0 0 0 8 1\n1 0 8 8 0\n' | run "$preset" - --requests -
[ "$(cut -d, -f5 out | tr -d '\n')" = opRW ] || fail "rows out of order"

run "$preset" three.ascii --json - --set time_scale=2 && expect elapsed_ns 1500001000
run "$preset" three.ascii --json - --set repeat=2 && expect elapsed_ns 7500001000
run "$preset" three.ascii --json - --set warmup=1
expect requests.completed 2 && expect ssd.flash.host_reads 0 && expect latency_ns.read.mean null
run "$preset" three.ascii --json - --set replay=closed --set queue_length=1
expect elapsed_ns 124575

printf '1 0\n2 1\n' >two.pages
run "$preset" two.pages --set host_page=8KiB && contains out "taken as 8 KiB"

for op in 0 1; do
    echo "0 0 0 8 $op" >one.ascii
    run "$preset" one.ascii --json one.json
    ! grep -qiwE 'nan|inf' out one.json || fail "a figure is not a number"
done

# The echoed options repeat the run.
run "$ROOT/test/options/ssd.par" "$ROOT/test/options/ssd.gen" --set 'Page Capacity=8KiB' --json -
flatten | sed -n 's/^config\.\([^ ]*\) \(.*\)/\1 = \2;/p' >echo.par
mv out first.json
run echo.par "$ROOT/test/options/ssd.gen" --json -
cmp out first.json

# Devices, and addresses past the end of a drive of 49,152 sectors.
small=$ROOT/test/options/ssd.par
printf '0 3 0 8 0\n1000000 7 0 8 1\n' >two.ascii
run "$small" two.ascii --json - && contains err "2 devices are merged" && expect ssd.buffer.read_hits 1
run "$small" two.ascii --json - --set devices=separate && expect ssd.buffer.read_hits 0
run "$small" two.ascii --json - --set devices=7 && expect requests.completed 1
contains err "1 requests of devices other than 7 are left out"
printf '0 0 0 8 0\n1 0 49152 8 1\n2 0 49150 8 1\n' >far.ascii
run "$small" far.ascii --json - --verify && expect trace.wrapped 2 && expect ssd.buffer.read_hits 1
contains err "1 straddle the end"
refused 2 "far.ascii:2: the request ends at sector 49160" "$small" far.ascii --set out_of_range=error
echo "0 0 0 50000 1" >huge.ascii
refused 2 "huge.ascii:1: a request of 24.4 MiB is larger than the drive" "$small" huge.ascii

: >empty
printf '0 0 0 8 1\n5 0 eight 8 1\n' >bad.ascii
refused 2 "bad.ascii:2:" "$preset" bad.ascii
refused 2 "empty:1:" "$preset" empty
refused 2 "empty:1:" empty three.ascii
refused 2 "missing" "$preset" missing
refused 2 "missing" missing three.ascii
refused 2 "usage" "$preset"
refused 2 "did you mean --json" "$preset" three.ascii --jsn -
refused 2 "--json needs a value" "$preset" three.ascii --json
refused 2 "did you mean dram_capacity" "$preset" three.ascii --set dram_capcity=1
refused 2 "warmup" "$preset" three.ascii --set warmup=3
refused 2 "no such device" "$preset" three.ascii --set devices=9

# A newcomer's slips are answered with the remedy.
refused 2 "write ssdsim sweep PARAMS" "$preset" three.ascii --vary seed=1,2
refused 2 "look swapped: put $preset first" three.ascii "$preset"
refused 2 "look swapped" sweep three.ascii "$preset"
refused 2 "bad.ascii:2:" "$preset" bad.ascii && lacks err swapped
refused 2 "as in --set host_cache=8MiB" "$preset" three.ascii --set host_cache=5
run "$preset" three.ascii --set host_policy=tl --set placement=trend --set tier_sizing=optimal
contains err "(set host_cache to a size): host_policy"
contains err "(set storage=hybrid): placement"
contains err "(set storage=tiers): tier_sizing"
run "$preset" three.ascii --set host_policy=tri-list --set host_cache=1MiB && lacks err "no effect"
# A flat drive is silent on a preset's keys, but not on those that are set beside it.
run "$preset" three.ascii --set device_model=flat && lacks err "no effect"
run "$preset" three.ascii --set device_model=flat --set dram_capacity=1MiB
contains err "--set: no effect, because device_model is flat: dram_capacity"
echo 'include = 8mb_4k.par; device_model = flat; overprovide = 20%;' >flat.par
run flat.par three.ascii
grep -qx '.*flat.par: no effect, because device_model is flat: overprovide' err || fail "$(cat err)"
run options RPM && contains out hdd_rpm && lacks out buffer_policy
refused 2 "did you mean hdd_rpm" options hdd_rmp

# A folder, shipped or at hand, does not hide the preset of its name.
mkdir bin launch && cp "$SSDSIM" bin && ln -s "$ROOT/parameters" "$ROOT/traces" bin
bin/ssdsim launch gcc.strace >out 2>err || fail "$(cat err)"
contains out traces/launch/gcc.strace
bin/ssdsim sweep launch launch/gcc.strace >out 2>err || fail "$(cat err)"

# An output never replaces an input, and appears whole or not at all.
cp three.ascii kept.ascii
echo "include = echo.par;" >outer.par
refused 2 "is an input" "$preset" three.ascii --json ./three.ascii
refused 2 "is an input" outer.par three.ascii --requests echo.par
refused 2 "both name" "$preset" three.ascii --json same --requests same
refused 2 "both name" "$preset" three.ascii --json same --requests ./same
cmp three.ascii kept.ascii
mkdir written
refused 2 "bad.ascii" "$preset" bad.ascii --json written/a.json
refused 1 "cannot write" "$preset" three.ascii --json no/such/folder.json
if [ -w /dev/full ]; then
    refused 1 "cannot write" "$preset" three.ascii --json written/a.json --requests /dev/full
    ! "$SSDSIM" "$preset" three.ascii --json written/a.json >/dev/full 2>err || fail "a full disk passed"
fi
(ulimit -f 8 && refused 1 "cannot write" "$small" "$ROOT/test/options/ssd.gen" --requests written/a.csv)
{ "$SSDSIM" "$preset" "$ROOT/traces/msn.ascii" --requests - --json written/a.json 2>err || echo $? >status; } | :
contains status 1
[ -z "$(ls written)" ] || fail "left behind: $(ls written)"
