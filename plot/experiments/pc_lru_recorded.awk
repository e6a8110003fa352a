# The tables of pc_lru_recorded.sh, and changes.csv for its figure. Needs seeds.awk.
# Reads: trace, drive, flush, buffer, seed, policy, mean write latency, RMW reads. LRU comes first.

function reads_change(row, policy) {
    return signed(100 * (sample_mean(row policy "reads") / sample_mean(row "lru" "reads") - 1)) "%"
}

function print_shipped(    d, t, p, row, line, key, widest) {
    print "RMW reads on the drives as shipped, aged 90%:\n"
    print_head("Drive | Trace | Under `lru`", "policy", "`", "`")
    for (d = 1; d <= count["drive"]; d++)
        for (t = 1; t <= count["trace"]; t++) {
            row = names["trace", t] SUBSEP names["drive", d] SUBSEP "background" SUBSEP "64MiB"
            line = sprintf("| %s | `%s` | %d |", t == 1 ? names["drive", d] : "", names["trace", t],
                sample_mean(row "lru" "reads"))
            for (p = 1; p <= count["policy"]; p++) {
                line = line " " reads_change(row, names["policy", p]) " |"
                key = row names["policy", p]
                if (widest == "" || sample_mean(key) ^ 2 > sample_mean(widest) ^ 2) widest = key
            }
            print line
        }
    printf "\nThe largest change in mean write latency there: %+.3f%% ± %.3f\n", sample_mean(widest),
        sample_margin(widest)
}

function print_spread(flush, policy,    r, row, change, cases, logs, best, worst, behind) {
    for (r = 1; r <= count[flush]; r++) {
        change = sample_mean(names[flush, r] policy)
        logs += log(1 + change / 100)
        if (!cases++ || change < best) best = change
        if (cases == 1 || change > worst) worst = change
        behind += change > 1
    }
    printf "| %s | `%s` | %s%% | %s%% | %s%% | %d of %d |\n", flush, policy,
        signed(100 * (exp(logs / cases) - 1)), signed(best), signed(worst), behind, cases
}

BEGIN {
    unit["shifted.par"] = "4 KiB units (shifted)"
    unit["qlc_16k.par"] = "16 KiB units"
    unit["qlc_64k.par"] = "64 KiB units"
    print "trace,unit,dram_capacity,schema,change" >"changes.csv"
}

{
    sub(/\..*/, "", $1)
    row = $1 SUBSEP unit[$2] SUBSEP $3 SUBSEP $4
    list("trace", $1); list("drive", unit[$2]); list($3, row)
    sample(row $6 "reads", $8)
}

$6 == "lru" { baseline = $7; next }

{
    list("policy", $6)
    sample(row $6, 100 * ($7 / baseline - 1))
    if ($3 == "demand" && $6 == "pc-lru")
        print $1 "," unit[$2] "," $4 ",1," sample_mean(row $6) >"changes.csv"
}

END {
    print_shipped()
    print "\nThe change in mean write latency from lru, over every set-up:\n"
    print "| `buffer_flush` | Policy | Geometric mean | Best | Worst | Set-ups over 1% slower |"
    print "| --- | --- | ---: | ---: | ---: | ---: |"
    for (p = 1; p <= count["policy"]; p++) print_spread("demand", names["policy", p])
    for (p = 1; p <= count["policy"]; p++) print_spread("background", names["policy", p])
}
