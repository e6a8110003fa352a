# Reads a --perfetto file, holds it to the Trace Event format, and prints its events as lines of
#     X|process|track|category|name|begin|end|args
#     flow|request's number|process|track|name|begin|end
# with times in ns. The rules, from the format's specification and Perfetto's page on it: every
# event has ph, pid and tid; a complete event (X) has a name, and ts and dur in microseconds; those
# of a thread must not partly overlap; metadata (M) names processes and threads; a flow is an s and
# a later f with one id, name and cat, each inside a slice of its thread, the f having bp = e.
function refuse(why) {
    print "FAILED: line " NR ": " why >"/dev/stderr"
    failed = 1
    exit 1
}

function text(key) {
    if (!match($0, "\"" key "\":\"[^\"]*\"")) refuse("no " key)
    return substr($0, RSTART + length(key) + 4, RLENGTH - length(key) - 5)
}

function number(key) {
    if (!match($0, "\"" key "\":[0-9.]+")) refuse("no " key)
    return substr($0, RSTART + length(key) + 3, RLENGTH - length(key) - 3)
}

function ns(key,    digits) {
    digits = number(key)
    if (digits !~ /\.[0-9][0-9][0-9]$/) refuse(key " is not to the ns")
    sub(/\./, "", digits)
    return digits + 0
}

function add_slice(thread,    n, args) {
    if (!(thread in track)) refuse("a slice on a thread with no name")
    n = ++count[thread]
    from[thread, n] = ns("ts")
    to[thread, n] = from[thread, n] + ns("dur")
    if (n > 1 && from[thread, n] < to[thread, n - 1]) refuse("slices overlap on " track[thread])
    name[thread, n] = text("name")
    if (text("cat") == "requests") request[thread, n] = number("number")
    args = substr($0, index($0, "\"args\":") + 8)
    gsub(/["}]|,$/, "", args)
    printf "X|%s|%s|%s|%.0f|%.0f|%s\n", track[thread], text("cat"), text("name"), from[thread, n],
        to[thread, n], args
}

function enclosing(thread, time,    low, high, middle) {
    low = 1
    for (high = count[thread]; low < high; ) {
        middle = int((low + high) / 2)
        if (to[thread, middle] <= time) low = middle + 1
        else high = middle
    }
    if (!(from[thread, low] < time && time < to[thread, low])) refuse("a flow ends outside any slice")
    return thread SUBSEP low
}

NR == 1 { if ($0 != "{\"traceEvents\":[") refuse("not the object form"); next }
is_over { if (/^"displayTimeUnit"/ && text("displayTimeUnit") !~ /^[mn]s$/) refuse("unit"); next }
/^\],$/ { if (last ~ /,$/) refuse("a comma after the last event"); is_over = 1; next }
{
    if (NR > 2 && last !~ /,$/) refuse("no comma between events")
    last = $0
    phase = text("ph")
    thread = number("pid") ":" number("tid")
    if (phase == "M") {
        kind = text("name")
        $0 = substr($0, index($0, "\"args\":"))
        if (kind == "process_name") process[thread + 0] = text("name")
        else if (kind == "thread_name") track[thread] = process[thread + 0] "|" text("name")
        else if (kind != "thread_sort_index" || number("sort_index") == "") refuse("metadata " kind)
    } else if (phase == "X") {
        add_slice(thread)
    } else if (phase == "s" || (phase == "f" && text("bp") == "e")) {
        id = text("cat") text("name") number("id")
        if ((id, phase) in flow_time) refuse("a flow's id is used twice")
        flows[id]
        flow_thread[id, phase] = thread
        flow_time[id, phase] = ns("ts")
    } else refuse("phase " phase)
}

END {
    if (failed) exit 1
    if (!is_over) refuse("the events do not end")
    for (id in flows) {
        if (!((id, "s") in flow_time && (id, "f") in flow_time)) refuse("a flow lacks an end")
        if (flow_time[id, "s"] >= flow_time[id, "f"]) refuse("a flow runs backwards")
        source = enclosing(flow_thread[id, "s"], flow_time[id, "s"])
        step = enclosing(flow_thread[id, "f"], flow_time[id, "f"])
        if (!(source in request)) refuse("a flow does not start at a request")
        printf "flow|%s|%s|%s|%.0f|%.0f\n", request[source], track[flow_thread[id, "f"]], name[step],
            from[step], to[step]
    }
}
