# shellcheck shell=sh
# Real fio issues requests at the times that we do, and starts and stops the same jobs. Nothing here
# depends on how fast fio runs: its jobs sleep on a virtual clock, or are ordered by what they wait for.
. "$ROOT/test/app/jobs/fio.lib"

# Jobs are told apart by their MiB of offset. fio's log has them in the order in which they end.
ran() { awk '{ print int($2 / 1048576) }' | uniq; }
several filename=f size=8k '[a]' name=slow thinktime=100ms '[b]' offset=1m wait_for=slow thinktime=100ms \
    '[c]' offset=2m stonewall
same cat || fail "fio orders the jobs otherwise"

# When `short` ends, `long` has hours to go and the others have not started. exitall holds for all
# jobs, wherever it stands.
ended() { ran | grep -v '^9$' | sort; }
exits() {
    what=$1
    shift
    several filename=f size=8k '[long]' offset=9m time_based runtime=10h thinktime=10ms \
        write_iolog=long.log '[short]' "exit_what=$what" "$@"
    same ended || fail "exit_what=$what stops other jobs in fio"
}
for what in group all; do
    exits $what '[waits]' offset=1m wait_for=short exitall '[late]' offset=2m startdelay=1h \
        '[other]' offset=3m new_group wait_for=short
done
exits stonewall new_group '[waits]' offset=1m wait_for=short exitall '[last]' offset=2m stonewall

# A busy machine can only make fio later.
before=$(date +%s)
several filename=f size=4k '[first]' '[late]' stonewall startdelay=2
holds "$(date +%s) - $before >= 2 && $(figure elapsed_ns) == 2000000010"

have cc || exit 0
preload=$PWD/clock.so
cc -shared -fPIC -o "$preload" "$ROOT/test/record/virtual_clock.c"

# on_time [VIEW]: each kind of request is issued at the same times, within 2 ms. Each look at the
# virtual clock takes 1 us, which adds up.
on_time() {
    for side in theirs ours; do
        grep -v ^F $side | "${1:-cat}" | cut -d' ' -f1,4 | sort -k1,1 -k2n >$side.times
    done
    paste theirs.times ours.times |
        awk '$1 != $3 || $2 - $4 > 2000 || $4 - $2 > 2000 { print; bad = 1 } END { exit bad || !NR }'
}
timed() { add_case on_time size=1m time_based runtime=1950ms "$@"; }
timed rate_iops=10
timed rw=write rate=80k bs=8k
timed rw=rw rate_iops=5,10
timed thinktime=100ms
timed thinktime=100000 thinktime_blocks=3 rw=write fsync=2
timed rate_iops=10 thinktime=400ms thinktime_blocks=4
timed rate_iops=10 thinktime=400ms thinktime_blocks=4 rate_ignore_thinktime=1
timed rate_iops=10 thinktime=20ms thinktime_blocks=4 rate_ignore_thinktime=1
add_case on_time size=32k rw=trimwrite rate=,40k,
add_case on_time size=16k loops=3 rate_iops=10
add_case on_time size=1m runtime=1 rate=10k

# fio 3.33 comes to its first pause late, as later versions do not, so times count from that one.
from_first_pause() {
    awk '!start && $4 - last > 500000 { start = $4 } { last = $4 } start && n++ < 40 { $4 -= start; print }'
}
add_case 'on_time from_first_pause' size=1m rate_iops=8 thinktime=810ms thinktime_iotime=1 number_ios=80

# The shares of gaps that are under 0.1, 0.5, 1, 2 and 4 times the mean of 1 ms.
gaps_alike() {
    for side in theirs ours; do
        awk 'BEGIN { split("100 500 1000 2000 4000", limits) }
            { for (i in limits) under[i] += $4 - last < limits[i]; last = $4 }
            END { for (i in limits) print limits[i] "=" 100 * under[i] / NR }' $side >$side.shares
    done
    shares_agree
}
add_case gaps_alike size=160m rate_iops=1000 rate_process=poisson
run_cases

# fio's log has the ramp's requests too, but its report, whose sixth field is KiB read, does not.
# Versions that have ramp_size end the ramp from their first process, on the real clock.
fio --cmdhelp | grep -q ramp_size && exit 0
after_ramp() {
    several '[job]' size=1m rate_iops=10 ramp_time=450ms "$@"
    expect bytes.read $(($(cut -d';' -f6 report) * 1024))
}
after_ramp time_based runtime=1
after_ramp number_ios=6
