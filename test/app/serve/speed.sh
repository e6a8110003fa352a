#!/bin/sh
# Usage: test/app/serve/speed.sh [PRESET...]
# How true the latencies of `ssdsim serve` are, and its unpaced rate beside nbdkit's file plugin.
# Needs fio with its nbd engine, nbdkit, and a quiet machine. Exits 1 if a latency is over 5% out, or
# a rate is under 80% of nbdkit's. Each figure is the median of ROUNDS (3) runs of RUN_SECONDS (3).
set -eu
top=$(cd "$(dirname "$0")/../../.." && pwd)
ssdsim=${SSDSIM:-$top/ssdsim}
rounds=${ROUNDS:-3}
[ $# -gt 0 ] || set -- hdd_sata7200.par s4610.par
for program in fio nbdkit taskset; do
    command -v $program >/dev/null || { echo "speed.sh: install $program first" >&2 && exit 2; }
done
scratch=$(mktemp -d)
server=
trap '[ -z "$server" ] || kill "$server"; rm -rf "$scratch"' EXIT
cd "$scratch"

# measure PATTERN DEPTH SERVER...: prints fio's requests a second and mean latency in us.
measure() {
    pattern=$1 depth=$2
    shift 2
    rm -f socket
    taskset -c "$cores" "$@" >summary 2>log &
    server=$!
    until [ -S socket ]; do
        kill -0 "$server" 2>/dev/null || { cat log >&2 && exit 2; }
        sleep 0.1
    done
    taskset -c "$cores" fio --name=bench --ioengine=nbd --uri='nbd+unix:///?socket=socket' \
        --rw="$pattern" --bs=4k --iodepth="$depth" --norandommap \
        --time_based --runtime="${RUN_SECONDS:-3}" --minimal >terse
    kill "$server"
    wait "$server"
    server=
    awk -F';' '/^3;/ { print $8 + $49, $40 + $81 }' terse
}

# median COLUMN FILE
median() {
    cut -d ' ' -f "$1" "$2" | sort -g | sed -n "$(((rounds + 1) / 2))p"
}

# The socket's own latency is what fio sees of the same server when no reply is held. The two
# share a core, since waking an idle one takes a time of its own that grows with the sleep.
latency() {
    cores=${all_cores%%[,-]*}
    : >runs
    for _ in $(seq "$rounds"); do
        measure "$2" 1 "$ssdsim" serve "$1" --socket socket --image image --unpaced \
            --set aged_ratio=1 --set aging_model=sequential >own
        measure "$2" 1 "$ssdsim" serve "$1" --socket socket --image image --json json \
            --set aged_ratio=1 --set aging_model=sequential >paced
        awk -f "$top/test/flatten.awk" json >figures
        awk 'FILENAME == "own" { own = $2 } FILENAME == "paced" { seen = $2 }
             $1 == "latency_ns.all.mean" { simulated = $2 / 1000 }
             END { print 100 * (seen / (simulated + own) - 1), simulated, own, seen }' own paced figures >>runs
    done
    sort -g runs | sed -n "$(((rounds + 1) / 2))p" | awk -v what="$1 $2" '{
        printf "%-28s %10.1f %10.1f %10.1f %+8.1f%%\n", what, $2, $3, $4, $1; exit $1 > 5 || $1 < -5 }' ||
        status=1
}

rate() {
    cores=$all_cores
    : >ours
    : >theirs
    for _ in $(seq "$rounds"); do
        measure "$1" "$2" "$ssdsim" serve 8mb_4k.par --socket socket --image image --unpaced \
            --set aged_ratio=1 --set aging_model=sequential >>ours
        measure "$1" "$2" nbdkit --foreground --unix socket file image >>theirs
    done
    echo "$(median 1 ours) $(median 1 theirs)" | awk -v what="$1, depth $2" '{
        printf "%-28s %10d %10d %9.0f%%\n", what, $1, $2, 100 * $1 / $2; exit $1 < 0.8 * $2 }' || status=1
}

status=0
all_cores=$(taskset -cp $$ | sed 's/.*: //')
dd if=/dev/urandom of=image bs=4k count=65536 conv=fsync status=none
printf '%-28s %10s %10s %10s %9s\n' "Mean latency, us" simulated socket fio error
for preset; do
    latency "$preset" randread
    latency "$preset" randwrite
done
printf '\n%-28s %10s %10s %10s\n' "Requests a second" ssdsim nbdkit ratio
for pattern_of_rate in randread randwrite; do
    rate $pattern_of_rate 1
    rate $pattern_of_rate 32
done
exit $status
