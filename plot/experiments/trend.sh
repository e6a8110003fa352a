# Trend placement and its rivals, under flat costs on a database's references and on recorded traces
# shellcheck shell=sh disable=SC2016
# shellcheck source=plot/experiments/hybrid.lib
. "$PLOT/experiments/hybrid.lib"
keys="hybrid.io_cost_ns latency_ns.all.mean hybrid.migrations_to_ssd hybrid.migrations_to_hdd hybrid.ssd.writes
    host_cache.misses"

# The paper's setting: a database's page references under an LRU buffer, at a flat cost for each page.
for seed in 1 2 3 4 5; do
    ssdsim convert "$ROOT/traces/pool/tpcc_$seed.pages.xz" --set host_page=8KiB >whole.ascii 2>convert.log ||
        { cat convert.log >&2 && exit 1; }
    head -n 500000 whole.ascii >$seed.ascii
done

# flat PRESET SSD SCHEME FLAGS...: lines of SSD, scheme, seed, space and the keys.
flat() {
    preset=$1 ssd=$2 scheme=$3
    shift 3
    results "trace config.ssd_space $keys" "$ROOT/parameters/$preset.par" [1-5].ascii --set host_page=8KiB \
        --set device_model=flat "$@" >cells
    tabs -v ssd="$ssd" -v scheme="$scheme" '{ $1 += 0; print ssd, scheme, $0 }' cells
}

spaces=ssd_space=3%,10%,30%
for drive in trend:Fast trend_mid_ssd:Mid-range trend_slow_ssd:Slow; do
    set -- "${drive%:*}" "${drive#*:}"
    flat "$@" disk-only --set placement=disk-only
    flat "$@" "trend (demote)" --vary $spaces
    flat "$@" "trend (keep)" --vary $spaces --set trend_cold=keep
    for placement in cost-only cost-reset lru-cache; do
        flat "$@" $placement --vary $spaces --set placement=$placement
    done
done >flat.rows

tabs '$2 == "disk-only" { disk[$1, $3] = $5; next }
      { print $1 " SSD, " $4 " of space", $2, $3, 100 * $5 / disk[$1, $3] }' flat.rows |
    table "Flat costs: I/O cost in percent of the disk's alone" Drive 1
tabs '$1 == "Mid-range" && $4 == "10%" && $2 != "disk-only" {
          print $2, "Moves to the SSD", $3, 100 * $7 / $10
          print $2, "Moves to the disk", $3, 100 * $8 / $10
          print $2, "SSD writes", $3, 100 * $9 / $10 }' flat.rows |
    table "Flat costs, mid-range SSD, 10% of space: pages for every 100 host cache misses" Placement 1
{
    echo trace,ssd_space,placement,seed,schema,cost
    tabs '$2 == "disk-only" { disk[$1, $3] = $5; next }
          { print $1 " SSD," $4 "," $2 "," $3 ",1," 100 * $5 / disk[$1, $3] }' flat.rows
} >flat.csv
figure trend_flat latency_by_ssd_space flat.csv y=cost "subject=trend (keep)" "y_label=I/O cost (% of the disk alone)" \
    "title=Placements under flat costs, on a database's page references"

# recorded SCHEME FLAGS...: lines of scheme, recording, $seed, space, time and the keys. Pages are as
# large as most requests: with smaller ones, a request's pages wait for different moves and so reach
# the disk one by one, which counts against every placement.
recorded() {
    scheme=$1
    shift
    results "trace config.ssd_space elapsed_ns $keys" "$ROOT/parameters/trend.par" ./*.third \
        --set aged_ratio=70% --set host_page=16KiB --set "seed=$seed" "$@" >cells
    tabs -v scheme="$scheme" -v seed="$seed" \
        '{ sub(/.*\//, "", $1); sub(/\..*/, "\t" seed, $1); print scheme, $0 }' cells
}

# A seed ages the SSD, and picks a third of each recording and its place in the disk's first 4 TiB.
seeds=6
spaces="--vary ssd_space=10%,30%"
cache="$spaces --set placement=lru-cache"
unpack_recordings '0|1|F'
# shellcheck disable=SC2086
for seed in $(seq $seeds); do
    for name in $recordings; do excerpt "$name" "$seed" $seeds 4194304 third >"$name.third"; done
    recorded disk-only --set placement=disk-only
    recorded "trend (demote)" $spaces
    recorded "trend (keep)" $spaces --set trend_cold=keep
    recorded cost-reset $spaces --set placement=cost-reset
    recorded "Write-back cache" $cache
    recorded "Write-through cache" $cache --set ssd_cache_mode=write-through
    recorded "Write-around cache" $cache --set ssd_cache_mode=write-around
    recorded "Write-back, from the second miss" $cache --set ssd_cache_admit=2
    recorded "Write-back, runs cut off at 1 MiB" $cache --set ssd_cache_cutoff=1MiB
done >recorded.rows
rm ./*.ascii ./*.third ./*.whole

for space in 10% 30%; do
    tabs -v space=$space '$1 == "disk-only" { disk[$2, $3] = $5; next }
        $4 == space { print $1, "`" $2 "`", $3, 100 * $5 / disk[$2, $3] }' recorded.rows >"times$space"
    table "Recorded traces, $space of space: time to run, in percent of the disk's alone" Placement 1 <"times$space"
    tabs '$1 == "trend (keep)" { keep[$2, $3] = $4 } $1 ~ /^Write/ { print $1, $2, $3, keep[$2, $3] - $4 }' "times$space" |
        table "The same: trend (keep) minus each cache, seed by seed, in points" Cache 1
done
tabs '$1 != "disk-only" && $4 == "10%" {
          print $1, "Moves", $3, 100 * ($8 + $9) / $11
          print $1, "SSD writes", $3, 100 * $10 / $11 }' recorded.rows |
    table "Recorded traces, 10% of space: pages for every 100 host cache misses, mean of the recordings" Placement 1
