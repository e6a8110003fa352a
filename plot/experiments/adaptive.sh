# pc-lru:adaptive on the traces that it was designed on, over the nine presets
. "$PLOT/lib/experiment.sh"

ln -s "$ROOT/parameters" "$ROOT/traces" .
presets=''
for buffer in 128kb 8mb 16mb; do
    for page in 2k 4k 8k; do presets=$presets,parameters/${buffer}_$page.par; done
done

# grid NAME AGES TRACE...
grid() {
    name=$1 ages=$2
    shift 2
    sweep parameters/8mb_4k.par "$@" --vary parameters="${presets#,}" --vary aged_ratio="$ages" \
        --vary buffer_policy=lru,pc-lru,pc-lru:adaptive --out "$name" >"$name.log" 2>&1 ||
        { cat "$name.log" >&2 && exit 1; }
}

# table NAME TOTAL: a row for each trace and one, called TOTAL, for all of them.
table() {
    columns "$1/results.csv" trace parameters aged_ratio buffer_policy latency_ns.write.mean |
        awk -F '\t' -v total="$2" '
        function add(row, policy, ratio) {
            logs[row, policy] += log(ratio)
            if (policy != "pc-lru:adaptive") return
            if (!cells[row]++ || ratio < best[row]) best[row] = ratio
            if (ratio > worst[row]) worst[row] = ratio
        }
        function change(ratio) { return sprintf(" %+.1f%% |", 100 * (ratio - 1)) }
        function mean(row, policy) { return change(exp(logs[row, policy] / cells[row])) }
        function show(row) {
            print "| " row " |" mean(row, "pc-lru") \
                mean(row, "pc-lru:adaptive") change(best[row]) change(worst[row])
        }
        { sub(/.*\//, "", $1); row = "`" $1 "`" }
        $4 == "lru" { lru[$1, $2, $3] = $5; if (!seen[row]++) rows[++count] = row; next }
        { add(row, $4, $5 / lru[$1, $2, $3]); add(total, $4, $5 / lru[$1, $2, $3]) }
        END { for (i = 1; i <= count; i++) show(rows[i]); show(total) }'
}

echo '| Trace | `pc-lru` | `pc-lru:adaptive` | Its best cell | Its worst cell |'
echo '| --- | --- | --- | --- | --- |'
if have_data; then
    grid real 0,70% "$SSDSIM_DATA/block/financial1.ascii" "$SSDSIM_DATA/block/systor.ascii" \
        "$SSDSIM_DATA/block/msnfs.ascii" "$SSDSIM_DATA/block/dtrs.ascii"
    table real '**Real**'
fi
grid synthetic 0 traces/msn.gen traces/msn_cfs.gen traces/dtrs.gen
table synthetic '**Synthetic, fresh only**'
