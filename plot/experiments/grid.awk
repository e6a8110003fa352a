# A Markdown table from lines of row, column, seed and value, separated by tabs. Values of the same
# seed are averaged first; a cell is the mean over the seeds, with its 95% interval if there are several.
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
    return key in samples ? number(sample_mean(key)) margin_text(key, digits) : ""
}

END {
    for (key in total) {
        split(key, part, SUBSEP)
        sample(part[1] SUBSEP part[2], total[key] / runs[key])
    }
    print_head(corner, "column")
    for (i = 1; i <= count["row"]; i++) {
        line = "| " names["row", i] " |"
        for (j = 1; j <= count["column"]; j++)
            line = line " " cell(names["row", i] SUBSEP names["column", j]) " |"
        print line
    }
}
