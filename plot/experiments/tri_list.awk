# Tri-List's I/O cost against each rival's, as tables; and costs.csv, for the figure. Needs seeds.awk.
# Reads: trace, cache size, policy, reads, write-backs, and the cost of a write where the policy knew it.

function cost(trace, size, policy, ratio,    run) {
    run = trace SUBSEP size SUBSEP policy SUBSEP (policy == "casa" ? ratio : "")
    return reads[run] + ratio * writes[run]
}

function print_changes(ratio,    p, s, t, policy, size, trace, line) {
    print "\nWith a write at " ratio " reads:\n"
    print_head("Tri-List's I/O cost against", "size", "Cache of ", "")
    for (p = 1; p <= count["policy"]; p++) {
        policy = names["policy", p]
        line = "| `" policy "` |"
        for (s = 1; s <= count["size"]; s++) {
            size = names["size", s]
            for (t = 1; t <= count["trace"]; t++) {
                trace = names["trace", t]
                sample(ratio policy size,
                       100 * (cost(trace, size, "tl", ratio) / cost(trace, size, policy, ratio) - 1))
                print "A write costs " ratio " reads," size "," policy "," t ",1," \
                    cost(trace, size, policy, ratio) >"costs.csv"
            }
            line = line " " change_text(ratio policy size) " |"
        }
        if (policy != "tl") print line
    }
}

# The cost of a write, in reads, above which Tri-List is the cheaper.
function break_even(size, rival,    t, ours, theirs, saved) {
    for (t = 1; t <= count["trace"]; t++) {
        ours = names["trace", t] SUBSEP size SUBSEP "tl" SUBSEP ""
        theirs = names["trace", t] SUBSEP size SUBSEP rival SUBSEP ""
        saved = writes[theirs] - writes[ours]
        if (saved <= 0) return "never"
        sample(size rival, (reads[ours] - reads[theirs]) / saved)
    }
    if (sample_mean(size rival) <= 0) return "always"
    return sprintf("%.1f ± %.1f", sample_mean(size rival), sample_margin(size rival))
}

function print_break_even(    r, s, rivals, line) {
    print "\nThe cost of a write, in reads, above which Tri-List wins:\n"
    print_head("Rival", "size", "Cache of ", "")
    split("lru lirs arc s3-fifo", rivals, " ")
    for (r = 1; r in rivals; r++) {
        line = "| `" rivals[r] "` |"
        for (s = 1; s <= count["size"]; s++) line = line " " break_even(names["size", s], rivals[r]) " |"
        print line
    }
}

{
    list("trace", $1); list("size", $2); list("policy", $3)
    run = $1 SUBSEP $2 SUBSEP $3 SUBSEP ($3 == "casa" ? $6 + 0 : "")
    reads[run] = $4
    writes[run] = $5
}

END {
    print "trace,host_cache,host_policy,seed,schema,cost" >"costs.csv"
    print_changes(2)
    print_changes(10)
    print_break_even()
}
