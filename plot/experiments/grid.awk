# A Markdown table from lines of row, column, seed and value, separated by tabs. Values of the same
# seed are averaged first; a cell is the mean over the seeds, with its 95% interval if there are
# several, or with their range if `spread` is "range".
# Set `corner` to the first column's title and `digits` to the decimals. Needs seeds.awk.
BEGIN { FS = "\t" }

{
    list("row", $1)
    list("column", $2)
    total[$1, $2, $3] += $4
    runs[$1, $2, $3]++
}

function number(value,    text) {
    text = sprintf("%." digits "f", value)
    return text ~ /^-[0.]*$/ ? substr(text, 2) : text
}

function cell(key) {
    if (!(key in samples)) return ""
    if (spread == "range")
        return number(sample_mean(key)) " (" number(least[key]) " to " number(most[key]) ")"
    return number(sample_mean(key)) (samples[key] > 1 ? " ± " number(sample_margin(key)) : "")
}

END {
    for (key in total) {
        split(key, part, SUBSEP)
        at = part[1] SUBSEP part[2]
        value = total[key] / runs[key]
        sample(at, value)
        if (samples[at] == 1 || value < least[at]) least[at] = value
        if (samples[at] == 1 || value > most[at]) most[at] = value
    }
    print_head(corner, "column")
    for (i = 1; i <= count["row"]; i++) {
        line = "| " names["row", i] " |"
        for (j = 1; j <= count["column"]; j++)
            line = line " " cell(names["row", i] SUBSEP names["column", j]) " |"
        print line
    }
}
