# Sums up the poster's grid as a table, and writes each cell's change to changes.csv. Needs seeds.awk.
# Reads: trace, seed, buffer, page, aging, scaling, policy, latency, RMW reads, time in RMW.
# LRU's cells come first within a trace.

function add(key, value) {
    total[key] += value
    terms[key]++
}

# The seeds' own means of `what` are the samples.
function over_seeds(trace, what,    s, key) {
    for (s = 1; s <= count["seed"]; s++) {
        key = trace SUBSEP names["seed", s] SUBSEP what
        sample(trace what, total[key] / terms[key])
    }
    return trace what
}

function best_cell(trace,    c, key, best) {
    for (c = 1; c <= count["cell"]; c++) {
        key = trace names["cell", c]
        print trace "," names["cell", c] "," sample_mean(key) >"changes.csv"
        if (c == 1 || sample_mean(key) < sample_mean(best)) best = key
    }
    return best
}

function reads_change(trace,    s, key) {
    for (s = 1; s <= count["seed"]; s++) {
        key = trace SUBSEP names["seed", s]
        if (!reads[key, "lru"]) return "too few"
        sample(trace "reads", 100 * (reads[key, "pc-lru"] / reads[key, "lru"] - 1))
    }
    return change_text(trace "reads")
}

function print_row(trace,    a, line, rmw) {
    line = "| `" trace "` |"
    for (a = 1; a <= count["age"]; a++) line = line " " change_text(over_seeds(trace, names["age", a])) " |"
    rmw = over_seeds(trace, "rmw")
    printf "%s %s | %s | %.1f%%%s |\n", line, change_text(best_cell(trace)), reads_change(trace),
        sample_mean(rmw), margin_text(rmw, 1)
}

{
    list("trace", $1); list("seed", $2); list("age", $5)
    cell = "\"" $3 " buffer, " $4 " page\",\"" $5 ", " $6 "×\""
    list("cell", cell)
    reads[$1, $2, $7] += $9
}

$7 == "lru" {
    baseline[$1, $2, cell] = $8
    add($1 SUBSEP $2 SUBSEP "rmw", 100 * $10 / $8)
    next
}

{
    change = 100 * ($8 / baseline[$1, $2, cell] - 1)
    add($1 SUBSEP $2 SUBSEP $5, change)
    sample($1 cell, change)
}

END {
    print "trace,drive,load,change" >"changes.csv"
    for (a = 1; a <= count["age"]; a++) list("column", "Mean latency, aged " names["age", a])
    list("column", "In its best set-up"); list("column", "RMWs")
    list("column", "RMWs' share of LRU's latency")
    print_head("Trace", "column", "", "")
    for (t = 1; t <= count["trace"]; t++) print_row(names["trace", t])
}
