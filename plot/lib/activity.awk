# Turns a --perfetto file, which has one event to a line, into activity.gp's rows and bars.
# Needs csv.awk.
BEGIN {
    # The name in the legend, and the colour; 0 is light grey.
    split("Request|Transfer|Read|Program|GC copying|Erase|Seek|Rotation|Other", kind_name, "|")
    split("8 6 1 3 2 7 4 5 0", kind_colour, " ")
    COLUMNS = 1500 # bars of one kind that are closer than one of these are joined
}

function value_of(key,    at, text) {
    if (!(at = index($0, "\"" key "\":"))) return ""
    text = substr($0, at + length(key) + 3)
    if (text ~ /^"/) return substr(text, 2, index(substr(text, 2), "\"") - 1)
    return text + 0
}

function given_name(    text) {
    text = substr($0, index($0, "\"args\":{\"name\":\"") + 16)
    text = substr(text, 1, index(text, "\"") - 1)
    gsub(/[^A-Za-z0-9 .]/, "", text)
    return text
}

function kind_of(category, name) {
    if (category == "requests") return 1
    if (name ~ /erase$/) return 6
    if (name ~ /^(GC|fold) /) {
        copies[substr(name, 1, 1)]
        kind_name[5] = !("f" in copies) ? "GC copying" : "G" in copies ? "GC and folding" : "Folding"
        return 5
    }
    if (category == "dies" && name ~ /^(map )?read$/) return 3
    if (name ~ /program$/) return 4
    if (name ~ /seek$/) return 7
    if (name ~ /rotation$/) return 8
    return category ~ /^(channels|bus|link)/ || name ~ /(command|data in|data out|transfer)$/ ? 2 : 9
}

/"name":"process_name"/ { process[value_of("pid")] = given_name(); drives += (value_of("pid") > 1) }
/"name":"thread_name"/ {
    tid = value_of("tid")
    if (value_of("pid") == 1) lane[tid] = lanes++
    else { track[tid] = ++tracks; track_name[tracks] = given_name(); track_drive[tracks] = value_of("pid") }
}
/^\{"ph":"X"/ {
    slice_tid[++slices] = value_of("tid")
    slice_from[slices] = value_of("ts")
    slice_to[slices] = slice_from[slices] + value_of("dur")
    slice_kind[slices] = kind_of(value_of("cat"), value_of("name"))
    is_used[slice_kind[slices]] = is_busy[value_of("pid")] = 1
}
/^"otherData"/ { start = value_of("start_ns") / 1000; length_us = value_of("end_ns") / 1000 - start; is_whole = 1 }

function add_name(text, at, group) {
    row_name[++names] = text
    name_at[names] = at
    name_group[names] = group
}

# The requests' lanes share a band on top. Each kind of track is a group, with a gap before it. A
# drive that did nothing is left out.
function lay_out(    t, group, last) {
    rows = lanes > 4 + tracks / 6 ? 4 + tracks / 6 : lanes
    lane_height = lanes ? rows / lanes : 0
    if (lanes) add_name("requests", rows / 2, "")
    for (t = 1; t <= tracks; t++) {
        if (!(track_drive[t] in is_busy)) {
            if (track_drive[t] != track_drive[t - 1]) idle = idle (idle ? ", " : "") process[track_drive[t]]
            continue
        }
        group = track_name[t]
        sub(/ .*/, "", group)
        group = track_drive[t] group
        if (group != last) rows += 0.3 + tracks / 60
        last = group
        track_top[t] = rows++
        add_name((drives > 1 ? process[track_drive[t]] " " : "") track_name[t], rows - 0.5, group)
    }
}

function print_names(    i, next_at) {
    printf "row_count = %f; name_count = %d\n", rows + 0.2, names
    printf "array row_name[%d]; array name_at[%d]; array next_group_at[%d]\n", names, names, names
    next_at = 1e9
    for (i = names; i >= 1; i--) {
        is_first = i == 1 || name_group[i - 1] != name_group[i]
        printf "row_name[%d] = '%s'; name_at[%d] = %f; next_group_at[%d] = %f\n",
            i, row_name[i], i, name_at[i], i, is_first ? 1e9 : next_at
        if (is_first) next_at = name_at[i]
    }
}

function print_kinds(    k, count) {
    print "array kind_name[9]; array kind_colour[9]"
    for (k = 1; k <= 9; k++) {
        if (!(k in is_used)) continue
        place[k] = ++count
        printf "kind_name[%d] = '%s'; kind_colour[%d] = %d\n", count, kind_name[k], count, kind_colour[k]
    }
    print "kind_count = " count
}

function print_bar(key,    part, top, height) {
    split(key, part, SUBSEP)
    height = part[1] in lane ? lane_height : 1
    top = part[1] in lane ? lane[part[1]] * height : track_top[track[part[1]]]
    printf "%d,%.9g,%.9g,%.4f,%.4f\n", place[part[2]], (bar_from[key] - start) / unit,
        (bar_to[key] - start) / unit, top + 0.1 * height, top + 0.9 * height
}

# A track's slices are in order of time. A step is joined to the last of its kind only if nothing
# that could be seen lies between them.
function print_bars(    i, key) {
    print "$bars << END"
    for (i = 1; i <= slices; i++) {
        key = slice_tid[i] SUBSEP slice_kind[i]
        if (slice_kind[i] == 1 && slice_to[i] - slice_from[i] > 12 * length_us / COLUMNS)
            slice_to[i] -= 3 * length_us / COLUMNS # so that it is told from the next in its lane
        if (key in bar_to && slice_from[i] - bar_to[key] < length_us / COLUMNS) {
            if (slice_to[i] > bar_to[key]) bar_to[key] = slice_to[i]
            continue
        }
        if (key in bar_to) print_bar(key)
        bar_from[key] = slice_from[i]
        bar_to[key] = slice_to[i]
    }
    for (key in bar_to) print_bar(key)
    print "END"
}

END {
    if (!is_whole) refuse(ENVIRON["PLOT_CSV"] ": no window here; give a file that --perfetto wrote")
    if (!slices || length_us <= 0)
        refuse(ENVIRON["PLOT_CSV"] ": nothing happened in its window; move it with perfetto_start")
    unit = length_us >= 3e6 ? 1e6 : length_us >= 3e3 ? 1e3 : 1
    printf "window = %.9e\n", length_us / unit
    printf "time_label = 'Time%s (%s)'\n", start ? sprintf(" after %.6f s", start / 1e6) : "",
        unit == 1 ? "µs" : unit == 1e3 ? "ms" : "s"
    lay_out()
    printf "subheading = '%s'\n", idle ? "Idle throughout: " idle : ""
    printf "heading = 'What the %s doing'\n", (drives > 1 ? "drives were" : "drive was")
    print_names()
    print_kinds()
    print_bars()
}
