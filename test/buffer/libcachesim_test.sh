# shellcheck shell=sh
# The misses of arc and s3-fifo against those of libCacheSim (commit aa0fc40), from
# `cachesim TRACE txt POLICY PAGES --ignore-obj-size 1` on the traces' page numbers.
# shellcheck source=test/lib.sh
. "$ROOT/test/lib.sh"
printf '%s;\n' 'device_model = flat' 'ssd_read_cost = 1us' 'ssd_write_cost = 1us' >flat.par

# agree TRACE PAGES ARC S3-FIFO
agree() {
    run flat.par "$1" --set host_cache=$(($2 * 4))KiB --set host_policy=arc --json -
    expect host_cache.misses "$3"
    run flat.par "$1" --set host_cache=$(($2 * 4))KiB --set host_policy=s3-fifo --json -
    expect host_cache.misses "$4"
}

agree "$ROOT/traces/pgbench.pages" 25 187623 213272
agree "$ROOT/traces/pgbench.pages" 333 111517 109764
agree "$ROOT/traces/pgbench.pages" 4000 72759 65706

need_data
while read -r trace pages arc s3_fifo; do
    agree "$SSDSIM_DATA/pages/$trace.trace" "$pages" "$arc" "$s3_fifo"
done <<END
cpp 20 7447 8498
cpp 100 2077 2121
cpp 500 1282 1303
cs 100 6657 6657
cs 1000 6657 4307
gli 500 5932 5045
gli 1500 2981 3144
ps 100 9472 8712
ps 350 5176 5159
ps 1000 4953 4953
END
