# shellcheck shell=sh
# fio verifies its data through several connections, and the recording replays to the same figures.
# shellcheck source=test/app/serve/common.sh
. "$ROOT/test/app/serve/common.sh"
need fio
fio --enghelp | grep -qw nbd || skip "this fio has no nbd engine"

for pace in --slow=1 --unpaced; do
    serve drive.par "$pace" --record recording --json served.json
    client fio --ioengine=nbd --uri="$uri" --size=8m --iodepth=32 --verify=crc32c --verify_fatal=1 \
        --name=small --rw=randwrite --bsrange=512-16k --fsync=50 \
        --name=large --rw=write --bs=1m --offset=8m \
        --name=trim --stonewall --rw=randtrim --bs=64k --verify=0
    stop TERM
    expect requests.trims 128 served.json
    holds "$(figure requests.flushes served.json) > 0 && $(figure ssd.flash.erases served.json) > 0"
    replays_alike
done

# One at a time, no reply comes before its 2 ms, slowed to 6 ms.
serve drive.par --set device_model=flat --set ssd_read_cost=2ms --size 1MiB --slow 3
client fio --ioengine=nbd --uri="$uri" --name=paced --rw=randread --number_ios=20 --minimal
stop TERM
holds "$(grep '^3;' out | cut -d';' -f38) >= 6000"

# A recording that cannot be written fails the run, but not the clients or the summary.
serve drive.par --unpaced --record /dev/full
client fio --ioengine=nbd --uri="$uri" --name=full --rw=read --size=4m
stop TERM 1
contains log "/dev/full: cannot write"
contains summary "1,024 reads"
