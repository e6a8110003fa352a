# shellcheck shell=sh
# The client presets give back the SLC caches that they were calibrated to, which TechPowerUp
# measured. The drives are 64 times smaller, unless SSDSIM_FULL_SIZE is set.
. "$ROOT/test/lib.sh"

scale=64
[ -z "${SSDSIM_FULL_SIZE:-}" ] || scale=1

# write_in_order DRIVE CACHE_GB WRITTEN_GB JOB_LINES ARGS...: leaves each request's time in ./finishes.
write_in_order() {
    preset=$ROOT/parameters/$1.par
    pages=$(sed -n 's/.*page_number = \([0-9]*\);.*/\1/p' "$preset")
    printf '[fill]\nrw=write\nbs=1m\niodepth=8\nioengine=libaio\nnumber_ios=%d\n%b\n' \
        $(($3 * 1000000000 / scale / 1048576)) "$4" >fill.fio
    set -- "$@" --set "slc_cache_dynamic=$(($2 * 1000000000 / scale))" --set "page_number=$((pages / scale))"
    shift 4
    run "$preset" fill.fio --requests requests.csv --set initial_data=none "$@"
    awk -F, 'NR > 1 { print $7 }' requests.csv | sort -n >finishes
}

# rate FROM_GB TO_GB: in GB/s, between those amounts written, at full size.
rate() {
    awk -v from="$1" -v to="$2" -v scale=$scale '
        { written = NR * 1048576 * scale / 1e9 }
        written <= from { first = NR; began = $1 }
        written <= to { last = NR; ended = $1 }
        END { print (last - first) * 1048576 / (ended - began) }' finishes
}

# knee: the GB written, at full size, where the time bends farthest from a straight line.
knee() {
    awk -v scale=$scale '{ time[NR] = $1 }
        END {
            for (i = 1; i <= NR; i++)
                if (time[NR] * i / NR - time[i] > most) { most = time[NR] * i / NR - time[i]; at = i }
            print at * 1048576 * scale / 1e9
        }' finishes
}

# check DRIVE CACHE_GB IN AFTER
check() {
    grep -q "slc_cache_dynamic = ${2}000000000;" "$ROOT/parameters/$1.par" || fail "$1 has another cache"
    write_in_order "$1" "$2" $(($2 + 70)) ''
    in_cache=$(rate 10 $(($2 - 10))) after=$(rate $(($2 + 10)) $(($2 + 70)))
    echo "$1: the knee is at $(knee) GB, with $in_cache GB/s before and $after GB/s after"
    near "$(knee)" "$2" 0.015
    near "$in_cache" "$3" 0.02
    near "$after" "$4" 0.015
}
check 980pro 113 4 1.5
check dramless 160 2.5 0.5

for drive in 980pro:113:4 dramless:160:2.5; do
    name=${drive%%:*} fast=${drive##*:} cache=${drive#*:}
    cache=${cache%:*}
    # With 85% of 1 TB in use, a third of the rest is 50 GB.
    write_in_order "$name" "$cache" 90 'offset=86%' --set aging_model=sequential --set aged_ratio=0.85
    echo "$name: at 85% full the knee is at $(knee) GB"
    near "$(knee)" 50 0.04

    # Past the knee at 180 GB, an hour's pause lets it fold the cache.
    write_in_order "$name" "$cache" 240 "thinktime=3600s\nthinktime_blocks=$((180000000000 / scale / 1048576))"
    holds "$(rate 168 178) < 0.5 * $fast"
    near "$(rate 190 240)" "$fast" 0.1
done
