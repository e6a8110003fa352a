# shellcheck shell=sh
# Job files as input: refusals, --set, files on the drive, and jobs that run for a time.
. "$ROOT/test/lib.sh"
printf 'device_model = flat; ssd_read_cost = 100us; ssd_write_cost = 100us;\n' >flat.par
job() { printf '%s\n' '[global]' ioengine=libaio size=1m '[one]' "$@" >job.fio; }
bad() {
    text=$1
    shift
    job "$@"
    refused 2 "$text" flat.par job.fio
}
sim() { run flat.par "$@" --json -; }

for key in dp_scheme=x zonemode=zbd nrfiles=2 flow=1 read_iolog=x; do
    bad "job.fio:5: $key: this key changes the I/O" "$key"
done
bad "verify=md5: this key changes" rw=write verify=md5
bad "ioengine=exec: not an engine" ioengine=exec program=/bin/true
bad "serialize_overlap=1: this key changes" rw=write iodepth=2 serialize_overlap=1
bad "merges requests" ioengine=vsync iodepth=2
bad "give percentage_random" percentage_sequential=10
bad "add norandommap" rw=randread bsrange=512-1k size=16p runtime=60
bad "did you mean iodepth?" iodpeth=4
bad "would never end" time_based
bad "so never end" loops=4000000000
bad "KiB is 1000" bs=4KiB
bad "does not hold a block" bs=2m
echo 'include part' >part
bad "include itself" 'include part'
# shellcheck disable=SC2016
bad '${NO_SUCH_SIZE} is not in the environment' 'bs=${NO_SUCH_SIZE}'
bad "its requests take none" rw=trim time_based runtime=1 # a flat drive trims in no time

job direct=1 group_reporting cpus_allowed=0 zonemode=none write_iolog=made filename=made
sim job.fio
[ ! -s err ] || fail "a key for the host is not quiet: $(cat err)"
for engine in aio spdk external:/opt/fio/spdk_bdev; do
    job ioengine=$engine iodepth=4 spdk_mem=512 sync_file_range=write:8 serialize_overlap=1
    sim job.fio
    expect elapsed_ns 6400000
    [ ! -s err ] || fail "$engine is not quiet: $(cat err)"
done
job blocksize=4k-512k
sim job.fio
contains err "for a range give bsrange"
job 'exec_prerun=touch made'
sim job.fio
[ ! -e made ] || fail "a job file was acted on"

# At 100 us each, a job completes 10,000 requests a second for each unit of its depth.
job iodepth=4 time_based runtime=100ms ramp_time=50ms '[two]' bssplit=8k iodepth=2 startdelay=1
sim job.fio
expect 'streams[0].requests.reads' 4000
expect 'streams[0].elapsed_ns' 100000000
expect 'streams[1].name' two
expect 'streams[1].elapsed_ns' 6400000
sim job.fio --set iodepth=8 --set two.iodepth=1 --set 'job[1].bs=16KiB'
expect 'streams[0].requests.reads' 8000
expect 'streams[1].elapsed_ns' 6400000
expect 'streams[1].requests.reads' 64
sim job.fio --set ioengine=psync
expect 'streams[0].requests.reads' 1000
contains err "synchronous"
sim job.fio --set three.iodepth=2
contains err "no effect"
job number_ios=10 exitall '[two]' time_based runtime=10
sim job.fio
holds "$(figure elapsed_ns) <= 1100000"
# 50 requests, then a pause from 49 to 149 ms. After a ramp, the rate does not make up for that.
job rate_iops=1000 time_based ramp_time=100ms runtime=79ms thinktime=100ms thinktime_blocks=50
sim job.fio
expect requests.reads 30
job rate_iops=1000 rate_process=poisson time_based runtime=20 iodepth=64
run flat.par job.fio --requests log
# A share 1/e of Poisson gaps are longer than the mean.
near "$(awk -F, 'NR > 2 { long += $1 - last > 1e6 } { last = $1 } END { print long / NR }' log)" 0.3679 0.027

# Jobs without a filename have files of their own.
job numjobs=2 number_ios=1
starts() { run convert job.fio "$@" && cut -d' ' -f3 out | xargs; }
[ "$(starts)" = "0 2048" ] || fail "two files overlap"
[ "$(starts --set filename=f)" = "0 0" ] || fail "one file lies in two places"
[ "$(starts --set tenant_addresses=shared)" = "0 0" ] || fail "the addresses are not shared"
job '[/dev/sdx]' numjobs=2
[ "$(starts --set number_ios=1)" = "0 2048 2048" ] || fail "a section's device is not its file"

# With several files, a job is named with its file, and the table makes room for the name.
job
mkdir other
cp job.fio other/job.fio
printf '[from_the_start_%s_to_the_very_end]\nsize=1m\n' "and_on_and_on" >long.fio
run flat.par job.fio other/job.fio long.fio
contains out "  one in job.fio                         256 "
contains out "  one in other/job.fio                   256 "
contains out "  from_the_start...nd in long.fio        256 "
sim job.fio long.fio
expect 'streams[0].name' "one in job.fio"

job rw=write writefua=1
run convert job.fio --flushes
holds "$(grep -c WF out) == 256"

# The range holds data from the start, with or without a cache over the drive.
printf '[all]\nrw=randread\nnumber_ios=50\n' >whole.fio
for cache in 0 1MiB; do
    run "$ROOT/parameters/nvme_4t.par" whole.fio --set host_cache=$cache --json - --verify
    expect ssd.flash.host_reads 50
    holds "$(figure ssd.initial_pages.valid) * 16384 == $(figure ssd.logical_bytes)"
done
refused 2 "--set size=1g" convert whole.fio
job rw=randwrite iodepth=4
run "$ROOT/parameters/128kb_4k.par" job.fio --set buffer_policy=opt --verify
refused 2 "opt must know the order" "$ROOT/parameters/128kb_4k.par" job.fio --set buffer_policy=opt --set numjobs=2

# The same keys in a .gen file.
echo 'duration = 100ms; job[0].footprint = 1MiB;' >timed.gen
run flat.par timed.gen
contains err "replay=closed"
contains out "replay=closed"
sim timed.gen --set replay=closed --set queue_length=3
expect requests.completed 3000
sim timed.gen --set iodepth=2 --set jobs=2 --set 'job[1].iodepth=0' --set arrivals=even
expect 'streams[0].requests.completed' 2000
expect 'streams[1].requests.completed' 100
run sweep flat.par timed.gen --vary iodepth=1,4 --out depths
contains out "40,000"
