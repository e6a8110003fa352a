# Turns the tables of `ssdsim compare --csv` into gnuplot's definitions: a panel for each figure that
# they hold, and a series for each file. Needs csv.awk.

function add(series, figure, measured, simulated) {
    rows[++row_count] = series "," measured "," simulated
    row_figure[row_count] = figure
    if (!(figure in low)) low[figure] = high[figure] = measured
    if (measured < low[figure]) low[figure] = measured
    if (simulated < low[figure]) low[figure] = simulated
    if (measured > high[figure]) high[figure] = measured
    if (simulated > high[figure]) high[figure] = simulated
}

function read_file(path, series,    line, measured, simulated) {
    if ((getline line < path) > 0) read_header(line)
    else split("", column)
    if (!("figure" in column && "measured" in column && "simulated" in column))
        refuse(path ": no columns figure, measured and simulated; give a file that compare --csv wrote")
    while ((getline line < path) > 0) {
        split_csv(line, field)
        measured = field[column["measured"]] + 0
        simulated = field[column["simulated"]] + 0
        if (measured > 0 && simulated > 0) add(series, field[column["figure"]], measured, simulated)
    }
    close(path)
}

BEGIN {
    read_settings()
    files = split(ENVIRON["PLOT_FILES"], path, "\n") - 1
    for (i = 1; i <= files; i++) {
        name = base_name(path[i])
        sub(/\.csv$/, "", name)
        series_name[i] = renamed(name)
        read_file(path[i], i)
    }
    figures = split("iops read_mean_us read_p99_us write_amplification write_mean_us write_p99_us", key, " ")
    split("IOPS|Mean read (µs)|Read p99 (µs)|Write amplification|Mean write (µs)|Write p99 (µs)", title, "|")
    for (i = 1; i <= figures; i++) {
        if (!(key[i] in low)) continue
        panel[key[i]] = ++panels
        panel_name[panels] = renamed(title[i])
        panel_low[panels] = low[key[i]] / 1.25
        panel_high[panels] = high[key[i]] * 1.25
    }
    if (!panels) refuse(path[1] ": no figures to draw")
    print "series_count = " files "; panel_count = " panels
    print_array("series_name", series_name, files)
    print_array("panel_name", panel_name, panels)
    print_array("panel_low", panel_low, panels)
    print_array("panel_high", panel_high, panels)
    print "$points << END"
    for (i = 1; i <= row_count; i++) if (row_figure[i] in panel) print panel[row_figure[i]] "," rows[i]
    print "END"
}
