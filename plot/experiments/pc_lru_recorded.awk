# The tables of pc_lru_recorded.sh, and changes.csv for its figure. Needs seeds.awk.
# Reads: trace, drive, flush, buffer, seed, policy, mean write latency, RMW reads. LRU comes first.

# A change in a few hundred reads is mostly chance, so those rows are left out.
function print_reads(    d, t, p, row, line, key, largest) {
    print "RMWs with the presets' own buffer, where lru makes at least 1,000:\n"
    print_head("Drive | Recording | RMWs under `lru`", "policy", "`", "`")
    for (d = 1; d <= count["drive"]; d++)
        for (t = 1; t <= count["trace"]; t++) {
            row = names["trace", t] ", " names["drive", d] ", background, 64MiB"
            line = sprintf("| %s | `%s` | %.0f |", names["drive", d], names["trace", t],
                sample_mean(row "lru" "reads"))
            for (p = 1; p <= count["policy"]; p++) {
                key = row names["policy", p]
                line = line " " change_text(key "reads") " |"
                if (largest == "" || sample_mean(key) ^ 2 > sample_mean(largest) ^ 2) largest = key
            }
            if (sample_mean(row "lru" "reads") >= 1000) print line
        }
    print "\nThe largest change in mean write latency with that buffer: " change_text(largest)
}

# Each seed's geometric mean over a group's set-ups is a sample.
function group_text(group, policy,    s, key) {
    key = group SUBSEP policy
    for (s = 1; s <= count["seed"]; s++)
        sample(key, 100 * (exp(logs[key, names["seed", s]] / count[group]) - 1))
    return change_text(key)
}

function print_group(flush, recordings,    group, p, r, policy, key, best, worst, behind) {
    group = flush SUBSEP recordings
    for (p = 1; p <= count["policy"]; p++) {
        policy = names["policy", p]
        behind = 0
        for (r = 1; r <= count[group]; r++) {
            key = names[group, r] policy
            if (r == 1 || sample_mean(key) < sample_mean(best)) best = key
            if (r == 1 || sample_mean(key) > sample_mean(worst)) worst = key
            behind += sample_mean(key) > 1
        }
        printf "| %s | %s | `%s` | %s | %s | %s | %d of %d | %s%% |\n", flush, recordings, policy,
            group_text(group, policy), change_text(best), change_text(worst), behind, count[group],
            signed(worst_run[group, policy])
    }
}

function print_latency(flush,    t) {
    for (t = 1; t <= count["trace"]; t++) print_group(flush, names["trace", t])
    print_group(flush, "held out")
    print_group(flush, "all four")
}

function add_to(group, change) {
    group = $3 SUBSEP group
    list(group, row)
    logs[group, $6, $5] += log(1 + change / 100)
    if (!((group, $6) in worst_run) || change > worst_run[group, $6]) worst_run[group, $6] = change
}

BEGIN {
    unit["shifted.par"] = "4 KiB units (shifted)"
    unit["qlc_16k.par"] = "16 KiB units"
    unit["qlc_64k.par"] = "64 KiB units"
    print "trace,unit,dram_capacity,seed,schema,change" >"changes.csv"
}

{
    sub(/\..*/, "", $1)
    row = $1 ", " unit[$2] ", " $3 ", " $4
    list("trace", $1); list("drive", unit[$2]); list("seed", $5)
}

$6 == "lru" { lru_latency = $7; sample(row $6 "reads", lru_reads = $8); next }

{
    list("policy", $6)
    change = 100 * ($7 / lru_latency - 1)
    sample(row $6, change)
    sample(row $6 "reads", 100 * ($8 / lru_reads - 1))
    add_to($1, change)
    add_to("all four", change)
    # The file server shaped one of the adaptive form's safeguards.
    if ($1 != "fileserver") add_to("held out", change)
    if ($3 == "demand" && $6 == "pc-lru") print $1 "," unit[$2] "," $4 "," $5 ",1," change >"changes.csv"
}

END {
    print_reads()
    print "\nThe change in mean write latency from lru. Held out are oltp, kv and build:\n"
    print "| `buffer_flush` | Recordings | Policy | Geometric mean | Best set-up | Worst set-up |" \
        " Set-ups over 1% slower | Worst single run |"
    print "| --- | --- | --- | ---: | ---: | ---: | ---: | ---: |"
    print_latency("demand")
    print_latency("background")
}
