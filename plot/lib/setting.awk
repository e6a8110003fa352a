# Checks draw's NAME=VALUE arguments, and turns them into gnuplot's definitions. Needs csv.awk.

function is_number(text) {
    return text ~ /^[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?$/
}

function insist(name, good, remedy) {
    if (!good) refuse(name "=" setting[name] ": give " remedy)
}

# To hundredths of an inch.
function take_length(name,    value, unit, scale) {
    if (setting[name] == "") return
    value = unit = setting[name]
    sub(/ *[a-z]*$/, "", value)
    sub(/^[^a-z]*/, "", unit)
    scale = unit == "" ? 1 : unit == "in" ? 100 : unit == "cm" ? 100 / 2.54 : \
            unit == "mm" ? 100 / 25.4 : unit == "pt" ? 100 / 72.27 : 0
    insist(name, is_number(value) && value * scale >= 50 && value * scale <= 10000,
           "a length from 0.5in to 100in, such as 3.3in, 85mm or 240pt")
    setting[name] = int(value * scale + 0.5)
}

# An end may have a unit, for a key that is drawn along x.
function range_end(text) {
    return is_number(text) ? text + 0 : amount(text)
}

function take_range(axis,    name, end, ends, low, high) {
    if (setting[name = axis "_range"] == "") return
    ends = split(setting[name], end, ":")
    low = range_end(end[1])
    high = range_end(end[2])
    insist(name, ends == 2 && (end[1] == "" || low != "") && (end[2] == "" || high != "") &&
           (low == "" || high == "" || low < high) && (axis == "x" || setting[name] !~ /[A-DF-Za-df-z%]/),
           "LOW:HIGH as numbers in the axis's unit; either may be left out")
    if (low != "") setting[name ".low"] = sprintf("%e", low)
    if (high != "") setting[name ".high"] = sprintf("%e", high)
}

BEGIN {
    read_settings()
    take_length("width")
    take_length("height")
    take_range("x")
    take_range("y")
    if ("column" in setting) {
        insist("column", setting["column"] ~ /^(single|double)$/, "single or double, or set width")
        if (setting["width"] == "") setting["width"] = setting["column"] == "single" ? 333 : 700
    }
    if ("font_size" in setting) {
        sub(/ *pt$/, "", setting["font_size"])
        size = setting["font_size"]
        insist("font_size", is_number(size) && size + 0 >= 4 && size + 0 <= 40, "points, from 4 to 40")
    }
    split("log share_y relative", switches, " ")
    for (i in switches)
        if (switches[i] in setting) insist(switches[i], setting[switches[i]] ~ /^[01]?$/, "0 or 1")
    names[total = 1] = ""
    for (name in setting) {
        names[++total] = name
        values[total] = setting[name]
    }
    print_array("setting_names", names, total)
    print_array("setting_values", values, total)
}
