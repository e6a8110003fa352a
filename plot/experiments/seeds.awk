# Means over seeds with their 95% intervals, for the experiments' tables.

function sample(key, value) {
    if (!samples[key]++) sample_first[key] = value
    if (value != sample_first[key]) sample_varies[key] = 1
    sample_sum[key] += value
    sample_squares[key] += value * value
}

function sample_mean(key) {
    return sample_sum[key] / samples[key]
}

# Half the interval's width, from Student's t. Past ten seeds it errs on the wide side.
function sample_margin(key,    n, t, variance) {
    n = samples[key]
    if (n < 2) return 0
    split("12.706 4.303 3.182 2.776 2.571 2.447 2.365 2.306 2.262", t, " ")
    variance = (sample_squares[key] - sample_sum[key] * sample_mean(key)) / (n - 1)
    return variance > 0 ? t[n > 10 ? 9 : n - 1] * sqrt(variance / n) : 0
}

function signed(value,    text) {
    text = sprintf("%+.1f", value)
    return text ~ /^.0\.0$/ ? "0.0" : text
}

# What follows a mean. Seeds that all agree say nothing of its error, so they get no interval, and
# a narrow one is never rounded to zero.
function margin_text(key, digits,    text) {
    if (samples[key] < 2) return ""
    if (!(key in sample_varies)) return " (every seed)"
    text = sprintf("%." digits "f", sample_margin(key))
    return " ± " (text + 0 ? text : sprintf("<%." digits "f", 10 ^ -digits))
}

# Of samples that are changes in percent.
function change_text(key) {
    return signed(sample_mean(key)) "%" margin_text(key, 1)
}

# Remembers the names of one kind in order of first sight: names[kind, 1] to names[kind, count[kind]].
function list(kind, name) {
    if (!((kind, name) in listed)) names[kind, listed[kind, name] = ++count[kind]] = name
}

# A Markdown table's head: `first`, then each name of a kind between `before` and `after`.
function print_head(first, kind, before, after,    i, line, rule) {
    line = "| " first " |"
    rule = line
    gsub(/[^|]+/, " --- ", rule)
    for (i = 1; i <= count[kind]; i++) {
        line = line " " before names[kind, i] after " |"
        rule = rule " ---: |"
    }
    print line "\n" rule
}
