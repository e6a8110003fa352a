# The benchmark's samples, "NAME WALL USER SYSTEM MIB STATUS", as Markdown tables of their medians.
BEGIN { WALL = 2; USER = 3; SYSTEM = 4; MEMORY = 5 }

{
    n = ++count[$1]
    for (field = WALL; field <= MEMORY; field++) sample[$1, field, n] = $field + 0
}

# Sorts the values.
function middle(values, n,    i, j, value) {
    for (i = 2; i <= n; i++) {
        value = values[i]
        for (j = i; j > 1 && values[j - 1] > value; j--) values[j] = values[j - 1]
        values[j] = value
    }
    return (values[int((n + 1) / 2)] + values[int(n / 2) + 1]) / 2
}

function median(name, field,    i, values) {
    for (i = 1; i <= count[name]; i++) values[i] = sample[name, field, i]
    return middle(values, count[name])
}

# A machine's speed drifts, so two runs are compared round by round. awk runs several times in each.
function ratio(name, other, field,    i, at, n, values, r) {
    if (!(other in count)) return ""
    for (i = 1; i <= count[name]; i++) {
        at = int((i - 0.5) * count[other] / count[name]) + 1
        if (sample[other, field, at]) values[++n] = sample[name, field, i] / sample[other, field, at]
    }
    if (!n) return ""
    r = middle(values, n)
    return sprintf(r < 2 ? "%.2f" : r < 20 ? "%.1f" : "%.0f", r)
}

function start(title, columns,    rule) {
    rule = columns = "| Run | Wall, s | User, s | System, s | MiB | " columns " |"
    gsub(/[^|]+/, " --- ", rule)
    heading = "\n" title "\n\n" columns "\n" rule "\n"
}

function row(name, label, rest) {
    printf "%s| %s | %.3f | %.3f | %.3f | %.0f | %s |\n", heading, label, median(name, WALL),
        median(name, USER), median(name, SYSTEM), median(name, MEMORY), rest
    heading = ""
}

function waited(name, label,    old) {
    old = name ".released"
    if (name in count)
        row(name, label, ratio(name, "awk", WALL) " | " ratio(name, old, WALL) " | " \
            (old in count ? sprintf("%.0f", median(old, MEMORY)) : ""))
}

function peer(name, suffix, label) {
    if ((name suffix) in count)
        row(name suffix, label, ratio(name suffix, name, WALL) " | " ratio(name suffix, name, USER))
}

function peers(name, label) {
    peer(name, ".ssdsim", "SSDSim, " label)
    peer(name, ".mqsim", "MQSim, " label)
}

function scaled(name, label) {
    if (name in count) row(name, label, ratio(name, "small", WALL))
}

END {
    printf "%s; medians of %d round%s. One awk (%s) is %.3f s.\n", machine, rounds,
        rounds == 1 ? "" : "s", awk_name, median("awk", WALL)

    start("### Runs that people wait for", "In awks | Times the earlier build | Its MiB")
    waited("reads", "3 million random reads of a full `nvme_4t`")
    waited("writes", "1 million random writes there, in steady state")
    waited("main", "The main job")
    waited("main_aged", "The main job, 70% aged")
    waited("grid", "A sweep of 729 runs on the 256 GiB drive, two cores")
    waited("small", "Small drive")
    waited("large", "Large drive")
    waited("extra", "Extra drive and trace")

    start("### Other simulators", "Times ssdsim's wall time | Times its user time")
    peers("large", "large drive")
    peers("extra", "extra drive and trace")

    start("### The small drive's run, varied", "Times the plain run")
    scaled("gc", "70% full, in steady state")
    scaled("tenfold", "Ten passes over the trace")
    scaled("dies_4", "4 dies")
    scaled("dies_1024", "1,024 dies")
    scaled("overrun", "Arrivals 1,000 times as dense")
    scaled("host_cache", "Under a host cache")
    scaled("hybrid", "The trace on `trend.par`")
    scaled("tiers", "The trace on `tiers.par`")
}
