# Reads a sweep's results.csv into values[panel, series, x, seed], for points.awk to print.
# Needs csv.awk. Variables: x, y, series, panel, x_unit and relative, as README.md describes them.

function add_name(kind, name) {
    if (!((kind, name) in place)) names[kind, place[kind, name] = ++count[kind]] = name
    return place[kind, name]
}

# A varied key has a column of its own; any other option is under config.
function column_of(key) {
    if (key in column) return column[key]
    return ("config." key) in column ? column["config." key] : 0
}

function need(key) {
    if (!column_of(key)) refuse(ENVIRON["PLOT_CSV"] ": no column " key "; is this the right CSV?")
    return column_of(key)
}

function take_settings(    name) {
    read_settings()
    if ("x" in setting) { x = setting["x"]; x_unit = even ? "" : "auto" }
    if ("y" in setting) y = setting["y"]
    if ("series" in setting) series = setting["series"]
    if ("panel" in setting) panel = setting["panel"]
    if ("relative" in setting) relative = setting["relative"] + 0
    for (name in setting)
        if (name !~ /^(x|y|series|panel|relative)$/ && !is_style(name)) picked[need(name)] = setting[name]
}

# Results between commas get panels of their own; between spaces, or by PREFIX.*, they are the series.
function plan_results(    i) {
    if (y ~ /\.\*$/) {
        for (i = 1; i <= column_count; i++)
            if (index(column_name[i], substr(y, 1, length(y) - 1)) == 1 && column_name[i] !~ /\.ci95$/)
                y_name[++y_count] = column_name[i]
        if (!y_count) need(y)
    } else y_count = split(y, y_name, y ~ /,/ ? " *, *" : " ")
    y_as_series = y_count > 1 && y !~ /,/
    for (i = 1; i <= y_count; i++) y_column[i] = need(y_name[i])
}

function first_varied(    i) {
    for (i = 2; i <= varied; i++)
        if (column_name[i] != "seed" && !("series" in setting && column_name[i] == series) &&
            column_name[i] != panel &&
            !(i in picked)) return column_name[i]
    refuse(ENVIRON["PLOT_CSV"] ": no varied key to draw along; give x=KEY")
}

# The varied keys stand before the results. One that the figure does not show is held at its first
# value, but for the seed, which is averaged, and a file that may be what sets x.
function plan_columns(    i, key) {
    varied = "schema" in column ? column["schema"] - 1 : "seeds" in column ? column["seeds"] - 1 : 0
    plan_results()
    if (x == "?") x = first_varied()
    x_column = x == "*" ? 0 : need(x)
    series_column = y_as_series ? 0 : column_of(series)
    panel_column = column_of(panel)
    if ("series" in setting && series != "") need(series)
    if ("panel" in setting && panel != "") need(panel)
    if (panel_column == x_column || panel_column == series_column) panel_column = 0
    if (!y_as_series && !("series" in setting) && series != "" && varied &&
        (!series_column || series_column == x_column || series_column > varied))
        series_column = spare_column()
    for (i = 1; i <= varied; i++) {
        key = column_name[i]
        if (i == x_column || i == series_column || i == panel_column) continue
        if (key == "seed") { seed_column = i; continue }
        if (i in picked) continue
        if (x == "*") joined[++joined_count] = i
        else if (key !~ /^(parameters|include)$/ || x_column <= varied) held[i] = ""
    }
}

# When the script's own series was not varied, the first key that is free takes its place.
function spare_column(    i) {
    for (i = 2; i <= varied; i++)
        if (i != x_column && i != panel_column && !(i in picked) &&
            column_name[i] !~ /^(seed|parameters|include)$/) return i
    return series_column == x_column ? 0 : series_column
}

function is_wanted(    i) {
    for (i in picked) if (!same(field[i], picked[i])) return 0
    for (i in held) if (held[i] == "") held[i] = field[i]
    for (i in held) if (field[i] "" != held[i] "") return 0
    return 1
}

function x_text(    i, text) {
    if (x_column) return field[x_column]
    for (i = 1; i <= joined_count; i++) text = joining(text, ", ", field[joined[i]])
    return text
}

function add_value(result, series_name, value,    point, seed, p) {
    if (value == "") return
    if (value !~ /^[-+]?[0-9.]+([eE][-+]?[0-9]+)?$/)
        refuse(ENVIRON["PLOT_CSV"] ":" NR ": " y_name[result] " is " value ", not a number; give another y")
    p = add_name("panel", (panel_column ? field[panel_column] : "") SUBSEP result)
    result_of[p] = result
    panel_value[p] = panel_column ? field[panel_column] : ""
    point = p SUBSEP add_name("series", series_name) SUBSEP add_name("x", x_text())
    seed = add_name("seed", seed_column ? field[seed_column] : "")
    if ((point, seed) in values)
        refuse("several rows give the point " x "=" x_text() "; choose among them with KEY=VALUE")
    values[point, seed] = value + 0
    if (value + 0 > largest[result]) largest[result] = value + 0
}

NR == 1 {
    read_header($0)
    take_settings()
    plan_columns()
    next
}

{
    split_csv($0, field)
    if (!is_wanted()) next
    if (field[y_column[1]] == "") add_name("gap", x_text())
    for (k = 1; k <= y_count; k++) {
        if (y_as_series) add_value(1, y_name[k], field[y_column[k]])
        else add_value(k, series_column ? field[series_column] : "", field[y_column[k]])
    }
}
