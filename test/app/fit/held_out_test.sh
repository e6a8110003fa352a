# shellcheck shell=sh
# The fitted presets against all their held-out measurements in the public data.
. "$ROOT/test/lib.sh"
. "$ROOT/test/app/fit/limits.sh"
need_data

sh "$ROOT/plot/lib/ssd_split.sh" "$SSDSIM_DATA" halves
for name in zn540 sn640 980pro s4610 pm9a3 pe8110 7450max; do
    holds_to $name 0.002 halves/$name/judge/*
done

# The top write rate is in the presets' fitted half.
for name in pm9a3 pe8110; do
    sed -n '1p; $p' "$SSDSIM_DATA/ssds/$name.csv" >top.csv
    run compare "$ROOT/parameters/$name.par" top.csv --json -
    expect 'points[0].depth' 512
    holds "$(figure errors.iops.mean) <= 0.012"
done
