# shellcheck shell=sh
# pc-lru:adaptive is no more than 1% behind lru in mean write latency, in set-ups where saving
# read-modify-writes can make more requests wait for one.
# shellcheck source=test/lib.sh
. "$ROOT/test/lib.sh"

# keeps_up PRESET TRACE ARGS...
keeps_up() {
    preset=$ROOT/parameters/$1 trace=$ROOT/traces/$2
    shift 2
    run "$preset" "$trace" --set dram_capacity=1MiB "$@" --set buffer_policy=lru --json -
    lru=$(figure latency_ns.write.mean)
    run "$preset" "$trace" --set dram_capacity=1MiB "$@" --set buffer_policy=pc-lru:adaptive --json -
    holds "$(figure latency_ns.write.mean) <= 1.01 * $lru"
    holds "$(figure ssd.buffer.kept_partials) > 0"
}

keeps_up nvme_4t.par msn.ascii --set mapping_unit=16KiB --set buffer_flush=demand
keeps_up qlc_64k.par dtrs.ascii --set time_scale=20
have xz || exit 0
keeps_up qlc_64k.par fileserver.trace.xz --set buffer_flush=demand
