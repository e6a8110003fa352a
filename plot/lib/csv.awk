# Reads ssdsim's CSV by column name, and writes gnuplot's syntax. gnuplot's own reader cuts a text
# field at its first comma or quote, so whatever has labels comes through here.

# Splits a line into field[1..] and returns how many there are.
function split_csv(line, field,    piece, pieces, i, count, text) {
    sub(/\r$/, "", line)
    if (line !~ /["']/) return split(line, field, ",")
    split("", field)
    pieces = split(line, piece, ",")
    for (i = 1; i <= pieces; i++) {
        text = piece[i]
        while (gsub(/"/, "\"", text) % 2 && i < pieces) text = text "," piece[++i]
        if (text ~ /^"/) {
            text = substr(text, 2, length(text) - 2)
            gsub(/""/, "\"", text)
        }
        sub(/^'/, "", text) # what keeps a spreadsheet from running the text
        field[++count] = text
    }
    return count
}

# Sets column_name[1..column_count] and column[NAME].
function read_header(line,    i) {
    split("", column)
    column_count = split_csv(line, column_name)
    for (i = column_count; i > 0; i--) column[column_name[i]] = i
}

# Sets setting[NAME] from draw's NAME=VALUE arguments.
function read_settings(    word, i, at) {
    for (i = split(ENVIRON["PLOT_SETTINGS"], word, "\n"); i > 0; i--) {
        at = index(word[i], "=")
        if (at && !(substr(word[i], 1, at - 1) in setting))
            setting[substr(word[i], 1, at - 1)] = substr(word[i], at + 1)
    }
}

# Whether a setting is about the drawing, and not a key that picks rows.
function is_style(name) {
    return name ~ /^(title|subtitle|width|height|column|font_size|log|share_y|subject|[xy]_(label|range)|name\..*)$/
}

# 8MiB, 200us and 40% as numbers; "" for other text.
function amount(text,    unit) {
    if (!match(text, /^[0-9.]+([eE][-+]?[0-9]+)? */)) return ""
    unit = toupper(substr(text, RLENGTH + 1))
    if (unit ~ /^B?$/) return text + 0
    if (unit ~ /^[KMGT](I?B)?$/) return text * 1024 ^ index("KMGT", substr(unit, 1, 1))
    if (unit ~ /^[NUM]?S$/) return text * 1000 ^ (index("NUMS", substr(unit, 1, 1)) - 1)
    if (unit == "MIN" || unit == "H") return text * (unit == "H" ? 3600e9 : 60e9)
    return unit == "%" ? text / 100 : ""
}

function same(a, b) {
    return a "" == b "" || (amount(a) != "" && amount(a) == amount(b))
}

function joining(text, separator, more) {
    return text == "" || more == "" ? text more : text separator more
}

# The length of the character of UTF-8 that starts a text, past ASCII; 0 if there is none.
function sequence_length(text,    first, size, i, byte, low, high) {
    first = code[substr(text, 1, 1)]
    size = first < 194 || first > 244 ? 0 : first < 224 ? 2 : first < 240 ? 3 : 4
    for (i = 2; i <= size; i++) {
        byte = code[substr(text, i, 1)]
        low = i > 2 ? 128 : first == 224 ? 160 : first == 240 ? 144 : 128
        high = i > 2 ? 191 : first == 237 ? 159 : first == 244 ? 143 : 191
        if (byte < low || byte > high) return 0
    }
    return size
}

# A gnuplot string in UTF-8, whatever the bytes: one that is not UTF-8 is read as Latin-1. Quotes and
# what gnuplot substitutes are written in octal, each at the end of a string, where no digit follows.
function quoted(text,    i, c, size, out) {
    if (!("a" in code)) for (i = 1; i < 256; i++) code[sprintf("%c", i)] = i
    for (i = 1; i <= length(text); i += size ? size : 1) {
        c = code[substr(text, i, 1)]
        size = sequence_length(substr(text, i, 4))
        if (length("µ") == 1 && (c == "" || c > 127)) size = 1 # this awk reads characters
        if (size) out = out substr(text, i, size)
        else if (c < 32 || (c >= 127 && c < 160)) out = out "?"
        else if (c >= 160) out = out sprintf("%c%c", 192 + int(c / 64), 128 + c % 64)
        else if (index("\"'`\\@#", substr(text, i, 1))) out = out sprintf("\\%03o\".\"", c)
        else out = out substr(text, i, 1)
    }
    return "\"" out "\""
}

# What the setting name.NAME= calls it.
function renamed(name) {
    return ("name." name) in setting ? setting["name." name] : name
}

function print_array(name, items, count,    i) {
    print "array " name "[" count "]"
    for (i = 1; i <= count; i++) print name "[" i "] = " quoted(items[i])
}

function base_name(path) {
    sub(/.*\//, "", path)
    return path
}

# Ends awk, and the gnuplot that loads its output.
function refuse(message) {
    print "draw: " message | "cat >&2"
    print "exit status 2"
    refused = 1
    exit 2
}
