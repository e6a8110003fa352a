# parameters/tiers.par, with its full drives, as a user runs it.
. "$ROOT/test/lib.sh"
preset=$ROOT/parameters/tiers.par

q_under() {
    run "$preset" "$ROOT/traces/tiers.gen" --set tier_sizing="$1" --set device_model=flat \
        --set tier_history=0 --json -
    figure tiers.q
}
static=$(q_under static) dynamic=$(q_under dynamic) optimal=$(q_under optimal)
holds "$dynamic > $static && $optimal >= $dynamic"

# Re-tiering over an aged SSD and both disks, raced by writes and trims.
cat >race.gen <<END
jobs = 3; duration = 20s; rate = 40; footprint = 8MiB; zipf = 0.9; scatter = on;
size = 512:1, 4KiB:2, 16KiB:2, 64KiB:1; trim_share = 5%;
END
set -- "$preset" race.gen --set tier_epoch=2s --set retier_rate=1MiB
run "$@" --verify --set level1.capacity=4GiB --set level1.aged_ratio=0.7 --json first.json
contains err "follow chance"
[ "$(wc -l <err)" = 1 ] || fail "the preset warns: $(cat err)"
expect verify.mismatches 0 first.json
holds "$(figure 'tiers.levels[1].moved_in' first.json) > 0"
holds "$(figure 'tiers.levels[1].ssd.flash.host_reads' first.json) > 0"
holds "$(wc -l <out) <= 24"

run "$@" --set device_model=flat --json -
for level in 1.ssd 2.hdd 3.hdd; do
    holds "$(figure "tiers.levels[${level%.*}].${level#*.}.flat.reads") > 0"
done

# A target below the cost of a hit cannot be met, and the summary says whose it is.
run "$@" --set tier_target=1s --set 'tier_target[2]=1us'
contains out "1 of 3 applications"
grep -q '^Device 2 .*missed in 60 of 60 intervals, by [0-9]' out || fail "no shortfall: $(cat out)"

# A small last drive takes the blocks packed, or is refused.
echo "0 0 0 8 1
1000 1 900000000 80000 0" >far.ascii
run "$preset" far.ascii --verify --set level3.hdd_capacity=1GiB
contains err "packed"
refused 2 "name a larger drive" "$preset" far.ascii --set level3.hdd_capacity=32MiB
refused 2 "level1_size" "$preset" far.ascii --set level1_size=1TiB

# With more devices than the usual 256 slots, each still has a share of the cache.
awk 'BEGIN { for (i = 0; i < 400; i++) print i * 1000000, i, 0, 128, 1 }' >many.ascii
run "$preset" many.ascii --set device_model=flat --set level0_size=25MiB --set level1_size=25MiB \
    --set level2_size=0 --json -
[ "$(flatten | grep -c 'share_bytes\[0\] 65536$')" = 400 ] || fail "the cache is shared unevenly"

# A trace shorter than an epoch cannot tell the policies apart, and says so.
run "$preset" race.gen
contains out "nothing re-tiered: the run ended within the first epoch"
[ ! -s err ] || fail "the preset warns: $(cat err)"
run "$preset" race.gen --set tier_sizing=optimal --json -
contains err "lower tier_epoch"
run "$@" --set tier_sizing=optimal
lacks err "lower tier_epoch"
