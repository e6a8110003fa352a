# shellcheck shell=sh
# ssdsim compare on a drive whose times can be worked out, and the three kinds of input.
. "$ROOT/test/lib.sh"

# One die, on which a read takes 100 us and a write 200 us.
cat >drive.par <<END
channel_number = 1; chip_number = 1; die_number = 1; plane_number = 1; page_capacity = 4KiB;
block_number = 4096; t_r = 100us; t_prog = 200us; t_wc = 0; t_rc = 0; write_ack = program;
END
header=pattern,read_share,block_bytes,depth,rate,state,used_share,iops,read_mean_us,write_mean_us,read_p99_us
cat >runs.csv <<END
$header
rand,1,4096,1,,,,12500,80,,
rand,1,4096,4,,sequential,,8000,500,,400
rand,1,4096,,5000,steady,0.5,5000,150,,
seq,0,8192,1,,fresh,,2500,,400,
END
run compare drive.par runs.csv --json - --csv table.csv
expect 'points[0].iops.simulated' 10000
near "$(figure 'points[0].read_mean_us.error')" 0.25 0.001
expect 'points[0].write_mean_us.measured' null
near "$(figure 'points[1].read_p99_us.simulated')" 400 0.001
# M/D/1 at half load waits half a service time.
near "$(figure 'points[2].read_mean_us.simulated')" 150 0.02
near "$(figure 'points[3].write_mean_us.simulated')" 400 0.001
near "$(figure 'points[3].write_amplification.simulated')" 1 0.001
# IOPS are off by -20%, +25%, 0 and 0.
near "$(figure errors.iops.mean)" 0.1125 0.02
near "$(figure errors.iops.worst)" 0.25 0.001
contains table.csv 'rand,1,4096,4,,sequential,1,read_mean_us,500,400'

# As a spreadsheet saves it, with columns in another order and one of its own.
printf '\357\273\277"iops",depth,note,block_bytes,read_share,pattern\r\n12500,1,"a, b",4096,100%%,RAND\r\n,,,,,\r\n' >saved.csv
run compare drive.par saved.csv --set t_r=50us
contains out '12,500      20,000   +60.0%'
contains err 'the column "note" is not used'

for separator in ';' '\t'; do
    head -n 2 runs.csv | tr , "$separator" >other.csv
    run compare drive.par other.csv --json -
    expect 'points[0].read_mean_us.measured' 80
done

# A sheet's sizes and rates count in thousands: 131,072 bytes take 32 reads, so 40.96 MB/s.
printf 'capacity = 2GB; Sequential Read = 40.96MB/s;\nrandom read = 8K IOPS; read latency = 100us; endurance = 1;\n' >maker.sheet
run compare drive.par maker.sheet --json -
near "$(figure 'points[0].iops.measured')" 312.5 0.0001
near "$(figure 'points[0].iops.simulated')" 312.5 0.01
expect 'points[1].iops.measured' 8000
expect 'points[2].read_mean_us.error' 0
contains err 'maker.sheet:2: endurance is not used'

# entry NAME GROUP OPTIONS IOPS MEAN_NS: one of fio's jobs, which reads.
entry() {
    printf '{"jobname": "%s", "groupid": %s, "error": 0, "job options": {%s},\n' "$1" "$2" "$3"
    printf ' "read": {"iops": %s, "runtime": 1000, "lat_ns": {"mean": %s},\n' "$4" "$5"
    printf '  "clat_ns": {"percentile": {"99.000000": 900000}}}, "write": {"iops": 0}}'
}
{
    echo 'note: both iodepth >= 1 and synchronous I/O engine are selected'
    echo '{"global options": {"rw": "randread", "direct": "1", "ioengine": "libaio"}, "jobs": ['
    entry clones 0 '"iodepth": "2", "numjobs": "2"' 6000 300000 && echo ,
    entry clones 0 '"iodepth": "2", "numjobs": "2"' 4000 550000 && echo ,
    entry grouped 1 '"iodepth": "2", "numjobs": "3", "bs": "8k", "description": "steady"' 5000 1200000 && echo ,
    entry blocking 2 '"iodepth": "8", "ioengine": "psync", "rw": "read"' 10000 100000 && echo ,
    entry filling 3 '"description": "prepare"' 1 1 && echo ,
    entry varied 4 '"bssplit": "4k/50:8k/50"' 1 1
    echo ']}'
} >fio.json
run compare drive.par fio.json --json - --state fresh
expect 'points[0].depth' 4
expect 'points[0].state' fresh
expect 'points[0].iops.measured' 10000
expect 'points[0].read_mean_us.measured' 400
expect 'points[0].read_p99_us.measured' 900
expect 'points[1].depth' 6
expect 'points[1].block_bytes' 8192
expect 'points[1].state' steady
expect 'points[2].depth' 1
expect 'points[2].pattern' seq
expect errors.iops.points 3
contains err 'fio.json: job varied uses bssplit, and is left out'

# Jobs side by side that make no one load; and a job whose rate, or one direction's, held it back.
{
    echo '{"global options": {"rw": "randread", "direct": "1", "ioengine": "libaio"}, "jobs": ['
    entry paced 0 '"rate_iops": "1000"' 1000 100000 && echo ,
    entry free 0 '"iodepth": "8"' 9000 880000 && echo ,
    entry merged 1 '"bs": "64k"' '5000, "bw": 20000' 200000 && echo ,
    entry held 2 '"iodepth": "16", "rate_iops": "3000"' '2000, "bw": 8000' 150000
    echo ']}'
} >unlike.json
run compare drive.par unlike.json --json -
contains err 'job paced mixes jobs that have a rate with jobs that have none, and is left out'
contains err 'job merged mixes block sizes or patterns, and is left out'
expect errors.iops.points 1
expect 'points[0].rate' 2000

# Rates that a sheet gives in MB/s are not called IOPS.
echo 'sequential read = 40.96MB/s;' >rate.sheet
run compare drive.par rate.sheet
lacks out IOPS
run compare drive.par maker.sheet
contains out 'IOPS and MB/s       2'

# A drive with little spare cannot keep up 61% of its sequential rate while it collects.
for capacity in 1TB:fresh 800GB:steady; do
    echo "capacity = ${capacity%:*}; sequential write = 20MB/s; random write = 3000;" >writes.sheet
    run compare drive.par writes.sheet --json -
    expect 'points[1].state' "${capacity#*:}"
done

# bad MESSAGE TEXT: a file of that text is refused.
bad() {
    printf '%b' "$2" >input
    refused 2 "$1" compare drive.par input
}
bad 'input: the file is empty' ''
bad 'input:1: no column is named pattern' 'a,b\n1,2\n'
bad 'there is no measurement' "$header\n"
bad 'input:2: the row has 3 fields' "$header\nrand,1,4096\n"
bad 'input:2: read_share is "70"' "$header\nrand,70,4096,1,,,,1,,,\n"
bad 'input:2: the block size must be' "$header\nrand,1,4,1,,,,1,,,\n"
bad 'input:2: over 2 GiB would be outstanding' "$header\nrand,1,1048576,4096,,,,1,,,\n"
bad 'input:2: there is no load' "$header\nrand,1,4096,,,,,1,,,\n"
bad 'input:2: state is "full"' "$header\nrand,1,4096,1,,full,,1,,,\n"
bad 'input:2: iops is "-5"' "$header\nrand,1,4096,1,,,,-5,,,\n"
bad 'without writes has a result of writes' "$header\nrand,1,4096,1,,,,,,9,\n"
bad 'input:1: sequential_read = 3500: give a rate' 'sequential read = 3500;\n'
bad 'input:1: read_latency = 80: give a time' 'read latency = 80;\n'
bad 'input:1: capacity = 960: give a size' 'capacity = 960;\n'
bad 'not one whole JSON object' '{"jobs": [{"read": {}'
bad 'has no "jobs"' '{"schema": 1}'
bad '--output-format=json' 'job: (g=0): rw=read\nRun status group 0 (all jobs):\n'
refused 2 'give fresh, sequential or steady' compare drive.par runs.csv --state worn
refused 2 'ends in .svg' compare drive.par runs.csv --figure figure.gif
refused 2 runs.csv compare drive.par runs.csv --csv runs.csv
refused 2 drive.par compare drive.par runs.csv --json drive.par

printf '%s\nrand,1,4096,1,,,,10000,0.1,,\n' "$header" >milliseconds.csv
run compare drive.par milliseconds.csv
contains err 'milliseconds.csv:2: IOPS times mean latency is a depth of 0.001, not 1'

if have gnuplot; then
    run compare drive.par saved.csv --figure 'a figure.svg'
    contains 'a figure.svg' 'Simulated against measured'
fi
