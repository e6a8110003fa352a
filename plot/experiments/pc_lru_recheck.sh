# pc-lru:adaptive under 20 new seeds, in each set-up where pc_lru_recorded has a run over 1% behind lru
# shellcheck shell=sh disable=SC2016
# shellcheck source=plot/experiments/hybrid.lib
. "$PLOT/experiments/hybrid.lib"

# duel LABEL PRESET TRACE FLAGS...: prints the change in mean write latency under $seed.
duel() {
    label=$1
    shift
    results latency_ns.write.mean "$@" --set aged_ratio=90% --set seed=$((100 + seed)) \
        --vary buffer_policy=lru,pc-lru:adaptive >cells
    tabs -v label="$label" -v seed="$seed" \
        'NR == 1 { lru = $1; next } { print label, "Change", seed, 100 * ($1 / lru - 1) }' cells
}

seeds=20
waiting="--set buffer_flush=demand --set dram_capacity=16MiB"
for name in build oltp; do unpack $name "$ROOT/traces/$name.trace.xz" '0|1|F'; done
# shellcheck disable=SC2086
for seed in $(seq $seeds); do
    for name in build oltp; do excerpt $name "$seed" $seeds 1048576 whole >$name.ascii; done
    duel '`build`, 16 KiB units, 16 MiB, demand' qlc_16k.par build.ascii $waiting
    duel '`build`, 64 KiB units, 16 MiB, demand' qlc_64k.par build.ascii $waiting
    duel '`oltp`, 4 KiB units (shifted), 1 MiB, background' nvme_4t.par oltp.ascii \
        --set address_shift=31.5KiB --set dram_capacity=1MiB
done >rows
rm ./*.ascii ./*.whole
table "Mean write latency under pc-lru:adaptive: the change from lru, in percent" Set-up 1 <rows
