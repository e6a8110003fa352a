# shellcheck shell=sh
# On a full drive the map's pages take room, so GC copies more data, which changes more of the map's
# pages. No one write may be left to pay for all of them.
# shellcheck source=test/lib.sh
. "$ROOT/test/lib.sh"

echo 'requests = 3000; read_share = 0; size = 4KiB; footprint = 3TiB; rate = 100000;' >load.gen
run nvme_4t.par load.gen --set aged_ratio=1 --set map_cache=64MiB --set dram_capacity=1MiB \
    --set replay=closed --set queue_length=32 --json -
holds "$(figure ssd.map.writebacks) > 4 * 3000"
holds "$(figure latency_ns.write.max) < 50e6"
