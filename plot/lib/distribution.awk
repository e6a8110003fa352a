# Turns --requests files into gnuplot's definitions of latency distributions: of the reads and the
# writes of one file, or of each of several. Needs csv.awk. Memory follows the range of the
# latencies, not their number, as they are counted in bins 1% wide.

function add(name, latency,    bin) {
    if (!(name in curve)) curve_name[curve[name] = ++curves] = renamed(name)
    bin = latency < 1 ? 0 : int(log(latency) / log(1.01))
    counts[curve[name], bin]++
    if (++totals[curve[name]] > most_requests) most_requests = totals[curve[name]]
    if (latency > largest[curve[name], bin]) largest[curve[name], bin] = latency
    if (bin > last_bin) last_bin = bin
}

function read_file(path, name,    line, op) {
    if ((getline line < path) > 0) read_header(line)
    else split("", column)
    if (!("latency_ns" in column && "op" in column))
        refuse(path ": no columns op and latency_ns; give a file that --requests wrote")
    while ((getline line < path) > 0) {
        split_csv(line, field)
        op = field[column["op"]]
        if (setting["op"] == "" || setting["op"] == op)
            add(name != "" ? name : op == "R" ? "Reads" : op == "W" ? "Writes" : "Trims",
                field[column["latency_ns"]] + 0)
    }
    close(path)
}

# Curve, latency in µs, share done by then, share that took longer.
function print_corner(c, latency, share) {
    print c "," latency "," share "," (share < 1 ? 1 - share : "NaN")
}

function print_curve(c,    bin, done, latency) {
    for (bin = 0; bin <= last_bin; bin++) {
        if (!((c, bin) in counts)) continue
        latency = (bin ? largest[c, bin] : 1) / 1000
        print_corner(c, latency, done / totals[c])
        done += counts[c, bin]
        print_corner(c, latency, done / totals[c])
    }
}

BEGIN {
    read_settings()
    files = split(ENVIRON["PLOT_FILES"], path, "\n") - 1
    for (i = 1; i <= files; i++) if (taken[base_name(path[i])]++) same_names = 1
    for (i = 1; i <= files; i++) {
        name = same_names ? path[i] : base_name(path[i])
        sub(/\.csv$/, "", name)
        read_file(path[i], files > 1 ? name : "")
    }
    if (!curves) refuse(path[1] ": no requests to draw")
    print "curve_count = " curves "; most_requests = " most_requests
    print_array("curve_name", curve_name, curves)
    print "$points << END"
    for (i = 1; i <= curves; i++) print_curve(i)
    print "END"
}
