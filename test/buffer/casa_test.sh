# shellcheck shell=sh
# CASA against the independent one in ggustavo/SNK-DB (commit 949ce9f), with its costs set to 1/3
# and 2/3 and its counts zeroed after the warm-up.
# shellcheck source=test/lib.sh
. "$ROOT/test/lib.sh"
need xz
printf '%s;\n' 'device_model = flat' 'ssd_read_cost = 1us' 'ssd_write_cost = 2us' \
    'host_page = 8KiB' 'host_policy = casa' 'warmup = 300000' >flat.par

while read -r pages misses writebacks; do
    run flat.par "$ROOT/traces/pool/tpcc_1.pages.xz" --set host_cache=$((pages * 8))KiB --json -
    expect host_cache.misses "$misses"
    expect host_cache.writebacks "$writebacks"
done <<END
293 198764 82895
11748 39148 27803
END
