# shellcheck shell=sh
# ssdsim fit finds a simulated drive again from its output, gives a sheet back, and owns up to what
# it cannot match.
. "$ROOT/test/lib.sh"

# within LIMIT FIGURE...: the worst error in ./out.
within() {
    limit=$1
    shift
    for name; do
        near "(1 + $(figure "errors.$name.worst"))" 1 "$limit"
    done
}

# measure BYTES:DEPTH...: those random reads of hidden.par, as a CSV of measurements.
measure() {
    echo pattern,read_share,block_bytes,depth,iops | tee loads.csv
    for load; do echo "rand,1,${load%:*},${load#*:},1"; done >>loads.csv
    run compare hidden.par loads.csv --csv -
    awk -F, 'NR > 1 { print $1 "," $2 "," $3 "," $4 "," $10 }' out
}

cat >hidden.par <<END
channel_number = 8; chip_number = 16; die_number = 1; plane_number = 2; page_capacity = 16KiB;
page_number = 768; block_number = 600; mapping_unit = 4KiB; subpage_capacity = 4KiB; superblock = on;
advanced_command = 28; t_r = 83us; t_wc = 10ns; channel_rate = 533MB/s; host_link_rate = 1700MB/s;
t_command = 13us; t_controller_read = 2us; queue_length = 256;
END
measure 4096:1 4096:8 4096:64 16384:2 16384:32 >seen.csv
measure 4096:2 4096:16 4096:32 8192:4 16384:1 16384:8 >unseen.csv
run fit seen.csv --out found.par
contains out 'rand read 4 KiB, depth 64, sequential'
lacks err 'cannot match'
contains found.par 'chip_number = 16;'
contains found.par 'The data has nothing on: writes;'
sed -n '/^# Assumed: /,/^$/p' found.par >assumed
contains assumed t_prog
lacks assumed 't_r ='
run compare found.par unseen.csv --json -
within 0.02 iops

# The same file on any number of cores. What --set gives stays, and t_command makes up the rest.
printf 'pattern,read_share,block_bytes,depth,read_mean_us\nrand,1,4096,1,90\n' >lone.csv
run fit lone.csv --out one.par -j 1 --set t_r=70us --json -
within 0.01 read_mean_us
run fit lone.csv --out three.par -j 3 --set t_r=70us
cmp one.par three.par
[ "$(grep -c 't_r =' one.par)" = 1 ] || fail "t_r is set twice"
contains one.par 't_r = 70us;'

# The file sets nothing that the givens leave without effect.
run fit lone.csv --out plain.par --set suspend=none --set buffer_flush=demand --set plane_number=1
run plain.par "$ROOT/test/options/lone.ascii"
lacks err 'no effect'

# One latency cannot tell the array's time from the command's.
printf 'pattern,read_share,block_bytes,depth,read_mean_us\nrand,1,4096,1,20\n' >quick.csv
run fit quick.csv --out quick.par
sed -n '/^# Not told apart/,/^$/p' quick.par >tied
contains tied 't_command ='
contains tied 't_r ='

# No flash reads in 1 us: the fit stops at real parts, and says so.
printf 'pattern,read_share,block_bytes,depth,read_mean_us\nrand,1,4096,1,1\n' >cached.csv
run fit cached.csv --out cached.par
contains err 'the model cannot match this data: read mean'
contains cached.par 'Warning: the model cannot match'
contains cached.par 't_r = 3us;'

# The model cannot read ahead, and says so.
printf 'pattern,read_share,block_bytes,depth,iops\nseq,1,4096,1,60000\nrand,1,4096,1,11000\n' >ahead.csv
run fit ahead.csv --out ahead.par --json -
contains err 'A real drive reads ahead'
near "$(figure 'points[1].iops.simulated')" 11000 0.02

refused 2 'add --out DRIVE.par' fit lone.csv
refused 2 lone.csv fit lone.csv --out lone.csv
refused 2 'did you mean t_prog?' fit lone.csv --out x.par --set t_porg=1ms
refused 2 'no drive can be built to fit' fit lone.csv --out x.par --set overprovide=0
echo 'sustained write = 1GB/s;' >client.sheet
refused 2 "client.sheet:1: a sustained rate needs the cache's size" fit client.sheet --out x.par
[ ! -e x.par ] || fail "a refused fit left a file"
