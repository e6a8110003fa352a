# shellcheck shell=sh disable=SC2016
# stall.sh PROGRAM: finds a stall that stall.c plants in GC, as a user would, from the outputs alone.
# shellcheck source=test/lib.sh
. "$ROOT/test/lib.sh"
export SSDSIM="$1"
echo 'requests=1000; read_share=0%; size=4KiB; footprint=12MiB; rate=500;' >load.gen
set -- "$ROOT/test/options/ssd.par" load.gen --set superblock=on

run "$@" --explain --json -
holds "$(figure 'explain.slowest[0].latency_ns') < 3e6"

# look ARGS...: the summary blames GC. Its last line gives the window, whose events this leaves with
# the time at which the slowest request went on.
look() {
    run "$@" --explain --json results.json
    sed -n '/^Slowest/{n;p;}' out >slowest
    contains slowest 'ms = GC '
    latency=$(figure 'explain.slowest[0].latency_ns' results.json)
    arrival=$(figure 'explain.slowest[0].arrival_ns' results.json)
    holds "$latency > 30e6 && $(figure 'explain.slowest[0].parts_ns.gc' results.json) > 0.95 * $latency"
    holds "$(figure explain.tail.parts_ns.gc results.json) > 0.9 * $(figure explain.tail.latency_ns results.json)"
    # shellcheck disable=SC2046
    run "$@" $(sed -n 's/^See the first //; s/--perfetto FILE/--perfetto window.json/p' out)
    awk -f "$ROOT/test/app/explain/events.awk" window.json >events
    number=$(sed -n "s/.*number:\([0-9]*\),.*arrival_ns:$arrival,.*/\1/p" events)
    resumed=$(awk -F '|' -v number="$number" '$1 == "flow" && $2 == number { print $6 }' events)
    holds "$resumed > $arrival + 0.95 * $latency"
}

# What the dies did while it waited, as lines of share|step|die|block, the largest first.
work() {
    awk -F '|' -v from="$arrival" -v to="$resumed" '$4 == "dies" && $6 < to && $7 > from {
            block = $8; sub(/.*block:/, "", block)
            ns[$5 "|" $3 "|" block + 0] += ($7 < to ? $7 : to) - ($6 > from ? $6 : from) }
        END { for (key in ns) printf "%.4f|%s\n", ns[key] / (to - from), key }' events | sort -rn >work
}

# One die spends the wait erasing one block, over and over.
export STALL=repeated
look "$@"
work
IFS='|' read -r share step _ <work
[ "$step" = 'GC erase' ] || fail "the wait was spent on $step"
holds "$share > 0.9 && $(sed -n '2s/|.*//p' work) < 0.1"

# The dies stand idle until one erase ends the wait.
export STALL=late
look "$@"
work
IFS='|' read -r share step _ <work
[ "$step" = 'GC erase' ] || fail "the wait ended with $step"
holds "$share < 0.1"
awk -F '|' -v to="$resumed" '$5 == "GC erase" && $7 <= to && $7 > to - 1e6 { found = 1 } END { exit !found }' \
    events || fail "no erase ends the wait"
