# shellcheck shell=sh disable=SC2016
# --perfetto's file against its format, worked times and the utilisation results; the bottleneck.
# shellcheck source=test/lib.sh
. "$ROOT/test/lib.sh"
options=$ROOT/test/options

# window ARGS...: leaves the summary in out, and results.json, requests.csv and events.
window() {
    run "$@" --explain --perfetto window.json --json results.json --requests requests.csv
    awk -f "$ROOT/test/app/explain/events.awk" window.json >events || fail "$*"
}

has_lines() {
    for line; do grep -qxF -- "$line" events || fail "no $line in: $(head -n 60 events)"; done
}

# A write, and a read of its plane 60 us later that suspends the program for 20 us. The command takes
# 175, a page 51,200 and t_R 20,000; of t_PROG's 200,000, 8,625 are done before and 191,375 after.
echo 'channel_number=2; chip_number=2; die_number=2; plane_number=2; block_number=64; time_unit=ns;
    allocation=static; static_allocation=1; advanced_command=8; write_ack=program;' >drive.par
printf '0 0 0 4 0\n60000 0 32 4 1\n' >two
window drive.par two --set suspend=program
cut -d '|' -f 1-7 events >shown && mv shown events
has_lines 'X|SSD|die 0.0|dies|data in|0|51375' 'X|SSD|channel 0|channels|data in|0|51375' \
    'X|SSD|die 0.0|dies|program|51375|60000' 'X|SSD|die 0.0|dies|suspend|60000|80000' \
    'X|SSD|die 0.0|dies|command|80000|80175' 'X|SSD|die 0.0|dies|read|80175|100175' \
    'X|SSD|die 0.0|dies|data out|100175|151375' 'X|SSD|die 0.0|dies|program|151375|342750' \
    'X|Host|requests 0|requests|read|60000|151375' 'X|Host|requests 1|requests|write|0|342750' \
    'flow|0|SSD|die 0.0|program|151375|342750' 'flow|1|SSD|die 0.0|data out|100175|151375'
holds "$(grep -c ^flow events) == 2 && $(grep -c thread_name window.json) == 2 + 4 + 2"
! have python3 || python3 -c 'import json; json.load(open("window.json"))'
expect ssd.utilisation.dies 0.25 results.json
near "$(figure ssd.utilisation.channels results.json)" '2 * 51375 / 342750 / 2' 1e-12
expect bottleneck ssd.utilisation.busiest_die results.json

# Slices are cut to the window, and a full window ends early with a warning.
window drive.par two --set suspend=program --set perfetto_start=90us --set perfetto_length=5us
holds "$(grep -c '|90000|95000|' events) == 3 && $(grep -c ^X events) == 3"
window drive.par two --set perfetto_limit=3
contains err 'the window was full after'
window drive.par two --set perfetto_start=1s
contains err 'the window is empty'
refused 2 'nothing happened' draw activity window.json figure.svg
refused 2 'give a file that --perfetto wrote' draw activity requests.csv figure.svg

# agrees DRIVE SCOPE: over a whole run, that drive's slices take the time that its utilisation says.
agrees() {
    flatten results.json >figures
    end=$(sed -n 's/.*"end_ns":\([0-9]*\).*/\1/p' window.json)
    grep -F '"thread_name"' window.json | cut -d : -f 3,7 >threads
    grep -F '"process_name"' window.json | grep -F "\"$1\"" | cut -d : -f 3 | cut -d , -f 1 >pid
    awk -F '|' -v drive="$1" -v scope="$2.utilisation." -v end="$end" -v pid="$(cat pid)," '
        function check(key, ns) {
            if ((ns / end - share[key]) ^ 2 > 1e-20) { print key, ns / end, share[key]; bad = 1 }
            checked += ns > 0
        }
        FILENAME == "figures" && index($0, scope) == 1 {
            split(substr($0, length(scope) + 1), pair, " "); share[pair[1]] = pair[2] }
        FILENAME == "threads" && index($0, pid) == 1 { n["dies"] += /"die /; n["channels"] += /"channel / }
        FILENAME == "events" && $1 == "X" && $2 == drive {
            sum[$4] += $7 - $6
            if ((own[$3] += $7 - $6) > most[$4]) most[$4] = own[$3]
        }
        END {
            for (key in share) {
                if (key == "busiest_die") check(key, most["dies"])
                else if (key == "busiest_channel") check(key, most["channels"])
                else if (key != "slots") check(key, sum[key] / (n[key] ? n[key] : 1))
            }
            exit bad || checked < 3
        }' figures threads events >&2 || fail "$1's busy times differ from $2's utilisation"
}

# whole ARGS...: also, each row's parts add up, and watching changes no result.
whole() {
    run "$@" --json -
    flatten | grep -v '^config\.' >plain
    window "$@" --set perfetto_length=1h
    flatten results.json | grep -v '^config\.\|^explain\.' | cmp - plain || fail "$*: results differ"
    awk -F , 'NR > 1 { for (i = 9; i <= NF; i++) $8 -= $i; bad += $8 != 0 } END { exit bad || NR < 100 }' \
        requests.csv || fail "$*: parts do not add up"
    lacks requests.csv other_ns
    holds "$(grep -c ^flow events) > 50"
}

echo 'requests=200; read_share=50%; size=6KiB; footprint=4MiB; rate=4000;' >load.gen
whole "$options/ssd.par" load.gen --set suspend=both --set t_controller_read=2us --set host_link_rate=1GB/s
agrees SSD ssd
contains events '|GC erase|'
contains events '|GC copyback|'
contains events '|suspend|'
for part in die_wait gc rmw link; do
    near "$(figure explain.all.parts_ns.$part results.json)" "$(figure ssd.breakdown_ns.$part results.json)" 1e-9
done
whole "$options/ssd.par" load.gen --set superblock=on --set mapping_unit=2KiB --set parity=7 \
    --set buffer_flush=background --set advanced_command=28
agrees SSD ssd
contains events '|parity program|'

# steps NAME KEY: the dies have as many steps of that name as that result counts.
steps() {
    counted=$(figure "ssd.$2" results.json)
    holds "$counted > 0 && $counted == $(grep -cF "|dies|$1|" events)"
}
set -- "$options/ssd.par" load.gen --set aged=0 --set advanced_command=8
whole "$@" --set slc_cache=256KiB --set slc_full=fold
steps 'fold read' flash.gc_reads
steps 'fold program' slc.folded_pages
steps 'fold erase' slc.erases
lacks events '|GC '
whole "$@" --set map_cache=512 --set map_cache_grain=entry
steps 'map read' flash.map_reads
steps 'map program' flash.map_programs
steps program flash.host_programs

whole hdd_atlas3 load.gen --set time_scale=0.02
agrees Disk hdd
contains events '|write-back seek|'
whole trend load.gen --set placement=lru-cache --set host_cache=64KiB --set dram_capacity=0
agrees Disk hdd
agrees SSD ssd
whole launch load.gen --set placement=size --set dram_capacity=0
agrees Disk hdd
agrees SSD ssd
whole tiers load.gen --set time_scale=0.05 --set tier_interval=100ms --set tier_epoch=500ms
agrees SSD 'tiers.levels[1].ssd'
agrees 'Disk 2' 'tiers.levels[3].hdd'

# Flushes and the warm-up are drawn, and left out of the explanation.
window "$options/ssd.par" "$options/flush.ascii" --set power_loss_protection=off --set warmup=1 --set host_cache=64KiB
contains events '|requests|flush|'
expect explain.all.requests "$(figure requests.completed results.json)" results.json

# limit KEY SETTING...: 2 KiB reads on 4 dies. A read takes 20 us in a die and 51 us on a channel.
echo 'requests=1000; read_share=100%; size=2KiB; footprint=8MiB;' >reads.gen
limit() {
    key=$1
    shift
    for setting; do set -- "$@" --set "$setting" && shift; done
    run drive.par reads.gen --set replay=closed --set queue_length=64 "$@" --json -
    expect bottleneck "$key"
}
limit ssd.utilisation.channels
limit ssd.utilisation.dies t_r=1ms
limit ssd.utilisation.controller t_controller_read=100us
near "$(figure ssd.utilisation.channels)" '51375 / 100000 / 2' 0.01
limit ssd.utilisation.link_out host_link_rate=10MB/s
limit ssd.utilisation.slots queue_length=1
limit null replay=timed
run drive.par reads.gen --set replay=closed --set queue_length=1
contains out 'Bottleneck    ssd slots (queue_length), 100% in use; then: ssd channels, 36.0% in use'
