# shellcheck shell=sh
# What the null engine cannot show, with real fio on a small file of the test's own: how many
# requests are in flight, offsets that are shares of the file, and what it asks of the system.
. "$ROOT/test/app/jobs/fio.lib"
dd if=/dev/zero of=own bs=1024 count=200 2>/dev/null
own_job() { printf '%s\n' '[job]' filename=own filesize=200k clocksource=clock_gettime "$@" >job.fio; }

own_job write_iolog=log size=16k offset=10% offset_increment=15% offset_align=16k numjobs=3
real_fio job.fio
their_requests log >theirs
our_requests job.fio >ours
same sort || fail "fio aligns a share of the file otherwise"

# The depth that each request finds. Buffered, a request is done as it is submitted, and fio then
# collects as few as it may; a drive with one slot completes them one by one to match.
depths() {
    own_job "$@"
    real_fio job.fio --debug=io
    awk '$3 == "queue:" { print depth++ } $3 == "complete:" { depth-- }' report >wanted
    run "$ROOT/parameters/8mb_4k.par" job.fio --set queue_length=1 --requests requests
    awk -F, 'NR > 1 { depth = 0; for (i in finish) depth += finish[i] > $1; print depth; finish[NR] = $7 }' \
        requests | diff wanted - >gaps || fail "fio keeps other depths for $*: $(head gaps)"
}
depths ioengine=psync iodepth=8
own_job ioengine=libaio iodepth=16
if fio job.fio >/dev/null 2>&1; then
    depths ioengine=libaio iodepth=8
    depths ioengine=libaio iodepth=8 iodepth_low=3
    depths ioengine=libaio iodepth=8 iodepth_batch_complete_min=3
    depths ioengine=libaio iodepth=16 iodepth_low=5 iodepth_batch_complete_min=3
    depths ioengine=libaio iodepth=4 thinktime=1 thinktime_blocks=6 thinktime_blocks_type=complete
    depths ioengine=libaio iodepth=4 thinktime=1 thinktime_blocks=6 thinktime_blocks_type=issue
else
    echo "SKIPPED IN PART: fio cannot use libaio here"
fi

have strace || exit 0
strace -o calls true 2>/dev/null || { echo "SKIPPED IN PART: strace may not trace here" && exit 0; }
traced() {
    own_job rw=write "$@"
    strace -f -y -s 0 -o calls -e trace=openat,fcntl,pwrite64,clone,clone3 fio job.fio >report 2>&1 ||
        fail "fio refuses $*: $(cat report)"
}

# A file that is opened with O_SYNC or O_DSYNC has each write forced to the medium.
for mode in none 1 dsync; do
    traced sync=$mode
    run convert job.fio --flushes
    holds "$(grep -c WF out || :) == ($(grep -c 'own.*O_D*SYNC' calls || :) > 0) * $(grep -c 'pwrite64(.*own' calls)"
done

# Offloaded, a synchronous engine gets a thread for each unit of depth.
traced ioengine=psync iodepth=1 io_submit_mode=offload
threads=$(grep -c CLONE_THREAD calls)
traced ioengine=psync iodepth=6 io_submit_mode=offload
run flat.par job.fio --requests requests
holds "$(grep -c '^0,' requests) == 1 + $(grep -c CLONE_THREAD calls) - $threads"
