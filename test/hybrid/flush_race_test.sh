# shellcheck shell=sh
# Flushes and forced writes race reads, trims, evictions and moves in every stack, under --verify.
# shellcheck source=test/lib.sh
. "$ROOT/test/lib.sh"

awk 'function draw(n) { state = state * 16807 % 2147483647; return state % n }
BEGIN {
    state = 1
    split("1 1 1 1 0 0 0 WF WF 2 F", ops, " ")
    for (i = 0; i < 3000; i++) {
        op = ops[1 + draw(11)]
        time += draw(4) * 1000000
        printf "%.0f %d %s %s\n", time, draw(2), op == "F" ? "0 0" : draw(300) " " 1 + draw(24), op
    }
}' >race.trace
flushes=$(grep -c ' F$' race.trace)

# raced PRESET DISK SETTING...: every flush reaches the disk whose results start with DISK.
raced() {
    preset=$1 disk=$2
    shift 2
    for setting; do
        shift
        set -- "$@" --set "$setting"
    done
    run "$ROOT/parameters/$preset.par" race.trace --verify --json - "$@"
    expect verify.mismatches 0
    expect requests.flushes "$flushes"
    expect "$disk.flushes" "$flushes"
}

for sizing in dynamic shared; do
    for cache in 0 20%; do
        raced tiers 'tiers.levels[3].hdd' tier_sizing=$sizing level0_size=$cache tier_block=4KiB \
            tier_epoch=300ms retier_rate=4MiB
        holds "$(figure tiers.moved_bytes) > 100000"
    done
done
raced launch hdd placement=fre launch_extent=8KiB ssd_space=50% replay=timed
set -- replay=timed queue_length=8 host_cache=5% ssd_space=30%
raced trend hdd "$@"
for mode in write-back write-through write-around; do
    raced trend hdd "$@" placement=lru-cache ssd_cache_mode=$mode
done
