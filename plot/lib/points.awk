# Prints what pivot.awk read as gnuplot's definitions of points, in series and panels. Needs
# words.awk too. A panel, or a group of bars, without a point is left out.

function short_key(at,    key) {
    key = column_name[at]
    sub(/^config\./, "", key)
    return key
}

function names_file(at) {
    return at && column_name[at] ~ /^(trace|parameters|include)$/
}

# A file's name loses its folder, unless two would then be the same. "40%" means nothing in a legend
# without its key.
function shown_name(name, at, with_key,    i, other) {
    if (("name." name) in setting) return renamed(name)
    if (!names_file(at)) return (at && with_key && amount(name) != "" ? capitalised(noun(short_key(at))) " " : "") name
    for (i in place) {
        split(i, other, SUBSEP)
        if (other[2] != name && base_name(other[2]) == base_name(name)) return name
    }
    return renamed(base_name(name))
}

function print_names(kind, shown, total,    i, tics) {
    print_array(kind "_name", shown, total)
    for (i = 1; i <= total; i++) {
        tics[i] = shown[i]
        gsub(/%/, "%%", tics[i]) # a tic's label is a format
    }
    print_array(kind "_tic", tics, total)
    print kind "_count = " total
}

# Sets mean, low and high over the seeds; false if there is none. A change pairs seed with seed.
function summarize(p, s, i,    base, seed, value, n, sum, base_sum) {
    base = relative_to_x ? p SUBSEP s SUBSEP 1 : p SUBSEP 1 SUBSEP i
    for (seed = 1; seed <= count["seed"]; seed++) {
        if (!((p, s, i, seed) in values)) continue
        if (relative && !((base, seed) in values && values[base, seed])) continue
        sum += value = values[p, s, i, seed]
        if (relative) base_sum += values[base, seed]
        value = relative ? 100 * (value / values[base, seed] - 1) : value / y_divisor[result_of[p]]
        if (!n++) low = high = value
        if (value < low) low = value
        if (value > high) high = value
    }
    if (n) mean = relative ? 100 * (sum / base_sum - 1) : sum / n / y_divisor[result_of[p]]
    return n
}

# Sets panel_at[1..panels], result by result, and x_of[1..xs]. A bar of no change from itself would
# be an empty slot.
function choose_drawn(    result, p, s, i, has_point, has_x) {
    for (p = 1; p <= count["panel"]; p++)
        for (s = first_series; s <= count["series"]; s++)
            for (i = 1 + (bars && relative && relative_to_x && count["x"] > 1); i <= count["x"]; i++)
                if (summarize(p, s, i)) has_point[p] = has_x[i] = ++present[p, i]
    for (result = 1; result <= y_count; result++)
        for (p = 1; p <= count["panel"]; p++)
            if (result_of[p] == result && p in has_point) panel_at[++panels] = p
    for (i = 1; i <= count["x"]; i++) if (i in has_x || !bars) x_of[++xs] = i
    if (!panels) refuse(ENVIRON["PLOT_CSV"] ": no cell has a baseline that is not 0; draw it without relative=1")
}

function unit_of_x(    j, text, unit) {
    for (j = 1; j <= xs; j++) {
        text = toupper(names["x", x_of[j]])
        if (text ~ /%$/) unit = "share"
        else if (text ~ /[0-9] *([NUM]?S|MIN|H)$/) unit = "time"
        else if (text ~ /[BKMGT]$/) unit = "bytes"
    }
    return unit != "" ? unit : x ~ /^t_|_cost$/ ? "time" : x ~ /capacity$|^bs$/ ? "bytes" : "number"
}

function amount_text(value, unit,    power) {
    if (unit == "share") return value * 100 "%"
    if (unit == "time") {
        for (power = 0; value >= 1000 && power < 3; power++) value /= 1000
        return value " " (power == 0 ? "ns" : power == 1 ? "µs" : power == 2 ? "ms" : "s")
    }
    if (unit != "bytes") return value
    for (power = 0; value >= 1024 && power < 4; power++) value /= 1024
    return value " " (power ? substr("KMGT", power, 1) "iB" : "B")
}

# Whether the values of x lie more evenly on a logarithmic axis, as 1, 4 and 16 do.
function x_is_geometric(    j, a, b, first, last, gap, log_gap) {
    first = position[x_of[1]]
    last = position[x_of[xs]]
    if (first <= 0 || last < 8 * first) return 0
    for (j = 2; j <= xs; j++) {
        a = position[x_of[j - 1]]
        b = position[x_of[j]]
        if ((b - a) / (last - first) > gap) gap = (b - a) / (last - first)
        if (log(b / a) / log(last / first) > log_gap) log_gap = log(b / a) / log(last / first)
    }
    return log_gap < gap
}

# Sets position[] and sorts x_of[]: by value if they are amounts, else evenly and as listed.
function place_x(    i, j, k, numeric, shown, geometric) {
    if (x_unit == "auto" || x_unit == "share") k = unit_of_x()
    if (x_unit == "auto" || k == "bytes") x_unit = k
    numeric = x_unit != ""
    for (j = 1; j <= xs; j++) if ((position[x_of[j]] = amount(names["x", x_of[j]])) == "") numeric = 0
    for (k = 2; numeric && k <= xs; k++)
        for (j = k; j > 1 && position[x_of[j - 1]] > position[x_of[j]]; j--) {
            i = x_of[j]; x_of[j] = x_of[j - 1]; x_of[j - 1] = i
        }
    if (numeric) crop_x()
    geometric = numeric && x_is_geometric()
    print "array x_at[" xs "]"
    for (j = 1; j <= xs; j++) {
        i = x_of[j]
        shown[j] = numeric ? renamed(amount_text(position[i], x_unit)) : shown_name(names["x", i], x_column)
        if (!numeric || even || x_unit == "bytes") position[i] = j
        else if (geometric) position[i] = log(position[i])
        printf "x_at[%d] = %.9g\n", j, position[i]
    }
    printf "x_min = %.9g; x_max = %.9g; x_numeric = %d\n", position[x_of[1]], position[x_of[xs]], numeric
    print_names("x", shown, xs)
}

function crop_x(    end, j, kept) {
    if (!("x_range" in setting)) return
    split(setting["x_range"], end, ":")
    for (j = 1; j <= xs; j++)
        if ((end[1] == "" || position[x_of[j]] >= amount(end[1])) &&
            (end[2] == "" || position[x_of[j]] <= amount(end[2]))) x_of[++kept] = x_of[j]
    if (!(xs = kept)) refuse("x_range=" setting["x_range"] ": no value of " x " lies there; widen it")
}

# Rows of: panel, series, position, mean, lowest, highest, sum of the series before it, and its
# place among the series that have this point, counted from their middle.
function print_points(    n, p, s, j, i, below, rank, scale) {
    print "$points << END"
    for (n = 1; n <= panels; n++) {
        p = panel_at[n]
        scale = scale_of(n)
        for (s = 1; s <= count["series"]; s++) {
            for (j = 1; j <= xs; j++) {
                if (!summarize(p, s, i = x_of[j])) continue
                print n "," s "," sprintf("%.9g", position[i]) "," mean "," low "," high "," below[p, i] + 0 "," \
                    (s < first_series ? 0 : rank[p, i]++ - (present[p, i] - 1) / 2)
                below[p, i] += mean
                if (s < first_series) continue
                drawn[n, s, j] = mean
                magnitude[scale, ++points[scale]] = mean < 0 ? -mean : mean
                if (!(scale in least) || low < least[scale]) least[scale] = low
                if (!(scale in most) || high > most[scale]) most[scale] = high
                if (high > top[n]) top[n] = high
            }
        }
    }
    print "END"
}

# Panels of one result share a scale, or a panel of noise would look like an effect.
function scale_of(n) {
    return "share_y" in setting && setting["share_y"] == "0" ? n : result_of[panel_at[n]]
}

# The largest power of ten that a quarter of a scale's points reach, or 0.
function usual_size(scale,    size, i, reach) {
    for (size = 1e15; size > 1e-9; size /= 10) {
        reach = 0
        for (i = 1; i <= points[scale]; i++) reach += magnitude[scale, i] >= size
        if (reach > points[scale] / 4) return size
    }
    return 0
}

# Whether a linear axis would flatten most points, or a whole panel, against zero.
function is_flattened(scale,    extent, i, small, n) {
    extent = most[scale] > -least[scale] ? most[scale] : -least[scale]
    if (relative && extent < 30) return 0
    if (least[scale] > 0 && extent > 30 * least[scale] && !relative) return 1
    for (n = 1; n <= panels && !relative; n++)
        if (scale_of(n) == scale && top[n] > 0 && extent > 8 * top[n]) return 1
    for (i = 1; i <= points[scale]; i++) small += magnitude[scale, i] < extent / 8 && magnitude[scale, i] > 0
    return small >= 0.7 * points[scale]
}

function print_panels(    n, p, scale, result, shown, nouns, units, wide, knee, any_wide, first_row) {
    print "array y_low[" panels "]; array y_high[" panels "]; array y_wide[" panels "]; array y_knee[" panels "]"
    for (n = 1; n <= panels; n++) {
        scale = scale_of(n)
        wide = is_flattened(scale)
        any_wide = any_wide || (wide && least[scale] > 0)
        knee = usual_size(scale)
        printf "y_low[%d] = %e; y_high[%d] = %e; y_wide[%d] = %d; y_knee[%d] = %e\n", n, least[scale], n,
            most[scale], n, wide, n, (relative && knee < 1) || !knee ? 1 : knee
        result = result_of[p = panel_at[n]]
        shown[n] = shown_name(panel_value[p], panel_column, 1)
        nouns[n] = y_words(result)
        units[n] = y_unit[result] == "" ? "" : " (" y_unit[result] ")"
        if (result == result_of[panel_at[1]]) first_row = n
    }
    print_names("panel", shown, panels)
    print_array("panel_noun", nouns, panels)
    print_array("panel_unit", units, panels)
    print "y_noun = panel_noun[1]; y_unit = panel_unit[1]; wide_range = " any_wide + 0
    print "result_count = " (y_as_series ? 1 : y_count) "; panels_of_a_result = " first_row
}

function y_words(result,    text) {
    text = !y_as_series ? noun(y_name[result]) : y ~ /^latency_ns/ ? "latency" : y_name[1] ~ /_ns(\.|$)/ ? "time" : "value"
    return capitalised((relative ? "change in " : "") text)
}

function print_series(    s, shown, keys) {
    for (s = 1; s <= count["series"]; s++) {
        keys[s] = names["series", s]
        shown[s] = series_shown[s] = !y_as_series ? shown_name(keys[s], series_column, 1) : \
            ("name." keys[s]) in setting ? renamed(keys[s]) : capitalised(noun(keys[s]))
    }
    print_names("series", shown, count["series"])
    print "has_legend = " (count["series"] > 1 || (series_column && (!varied || series_column <= varied)))
    print "subject_series = " subject_series()
}

function subject_series(    wanted, total, i, s) {
    if ("subject" in setting) total = split(setting["subject"], wanted, "\n")
    else total = split(subject, wanted, " ")
    for (i = 1; i <= total; i++)
        for (s = first_series; s <= count["series"]; s++)
            if (same(names["series", s], wanted[i]) || series_shown[s] == wanted[i]) return s
    if (total && "subject" in setting) refuse("subject=" wanted[1] ": no such series; name one of the legend")
    return 0
}

# Whether two lines lie within half a percent of the axis of each other, all along.
function coincide(a, b,    n, j, gap, size) {
    for (n = 1; n <= panels; n++) {
        for (j = 1; j <= xs; j++) {
            if (((n, a, j) in drawn) != ((n, b, j) in drawn)) return 0
            if (!((n, a, j) in drawn)) continue
            gap = drawn[n, a, j] - drawn[n, b, j]
            size = relative ? most[scale_of(n)] - least[scale_of(n)] : drawn[n, a, j]
            if (gap * gap > 0.005 * 0.005 * size * size) return 0
        }
    }
    return 1
}

function hidden_lines(    a, b, text, group, told) {
    for (a = first_series; a < count["series"]; a++) {
        group = ""
        for (b = a + 1; b <= count["series"] && !(a in told); b++)
            if (coincide(a, b)) told[b] = group = group " and " series_shown[b]
        if (group != "") text = joining(text, "; ", series_shown[a] group " coincide")
    }
    return text
}

# What a reader must know and the axes do not say.
function print_notes(    i, text, against) {
    for (i = 1; i <= column_count; i++)
        if (i in held || i in picked)
            text = joining(text, ", ", short_key(i) "=" shown_name(i in held ? held[i] : picked[i], i))
    text = joining(text, "; ", count["seed"] > 1 ? count["seed"] " seeds" : "")
    if (relative) against = "against " (relative_to_x ? shown_name(names["x", 1], x_column) : series_shown[1])
    print "conditions = " quoted(text) "; against = " quoted(against)
    print "note = " quoted(joining(against, "; ", text))
    print "hidden_lines = " quoted(hidden_lines())
    print "gaps = " quoted(gaps())
}

# The first few values of x at which a row has no figure.
function gaps(    i, text) {
    for (i = 1; i <= count["gap"] && i <= 3; i++) text = joining(text, "; ", names["gap", i])
    return text (i <= count["gap"] ? " and " (count["gap"] - 3) " more" : "")
}

function print_subject_words(    i, results, keys) {
    for (i = 1; i <= y_count; i++)
        results = joining(results, i < y_count ? ", " : " and ", noun(y_name[i]))
    for (i = 1; i <= joined_count; i++)
        keys = joining(keys, i < joined_count ? ", " : " and ", noun(column_name[joined[i]]))
    print "results_noun = " quoted(capitalised((relative ? "change in " : "") results))
    print "x_key = " quoted(x) "; x_noun = " quoted(x_column ? noun(x) : keys)
    print "x_words = " quoted(capitalised(phrase(x)))
}

END {
    if (refused) exit 2
    if (!NR) refuse(ENVIRON["PLOT_CSV"] ": the file is empty")
    if (!count["x"]) refuse(ENVIRON["PLOT_CSV"] ": no row has " y_name[1] " with these settings")
    relative_to_x = count["series"] == 1 || series == x
    first_series = relative && !relative_to_x ? 2 : 1
    print "relative = " relative + 0 "; seeds = " count["seed"] "; first_series = " first_series
    for (k = 1; k <= y_count; k++) {
        y_unit[k] = unit_of(y_name[k], largest[k])
        y_divisor[k] = divisor
        if (relative) y_unit[k] = "%"
    }
    choose_drawn()
    place_x()
    print_series()
    print_points()
    print_panels()
    print_notes()
    print_subject_words()
}
