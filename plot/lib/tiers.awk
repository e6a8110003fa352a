# Turns the intervals in a sweep's results.csv into gnuplot data, for each tier_sizing and the
# busiest applications. A row of $points is: cell, application, time, latency in ms, target in ms,
# and the shares of levels 0 to 2 in MiB. Needs csv.awk.
function figure(key) {
    return key in column ? field[column[key]] : ""
}

function of_app(app, key) {
    return figure("tiers.apps[" app "]." key)
}

function choose_apps(    app, best, taken, other) {
    for (; app_count < most_apps; taken[best]) {
        best = -1
        for (app = 0; of_app(app, "device") != ""; app++) {
            if (!(app in taken) && (best < 0 || of_app(app, "requests") + 0 > of_app(best, "requests") + 0))
                best = app
        }
        if (best < 0) break
        app_count++
    }
    for (app = 0; of_app(app, "device") != ""; app++) {
        if (app in taken) {
            apps[++other] = app
            app_name[other] = renamed("Device " of_app(app, "device"))
        }
    }
    all_apps = app
}

function keep_intervals(number, app,    i, at, time, level) {
    for (i = 0; (time = of_app(app, (at = "intervals[" i "].") "start_ns")) != ""; i++) {
        row[++rows] = sprintf("%d,%d,%.9g,%g,%g", cell_count, number, time / 1e9,
                              of_app(app, at "mean_ns") / 1e6, of_app(app, "target_ns") / 1e6)
        for (level = 0; level < 3; level++)
            row[rows] = row[rows] "," of_app(app, at "share_bytes[" level "]") / 1048576
        if (time / 1e9 > last_s) last_s = time / 1e9
    }
    row[++rows] = ""
}

# Every varied key but tier_sizing is held: at the value given to draw, or else at its first.
function plan_held(    i, name) {
    read_settings()
    for (name in setting) {
        if (is_style(name)) continue
        if (!(name in column)) refuse(ENVIRON["PLOT_CSV"] ": no column " name "; name a varied key")
        held[column[name]] = setting[name]
    }
    varied = "schema" in column ? column["schema"] - 1 : 0
}

function is_wanted(    i, wanted) {
    for (i = 1; i <= varied; i++)
        if (!(i in held) && column_name[i] != "tier_sizing") held[i] = field[i]
    wanted = 1
    for (i in held) if (!same(field[i], held[i])) { wanted = 0; excludes[i] }
    return wanted
}

function held_text(    i, text) {
    for (i = 1; i <= column_count; i++)
        if (i in excludes) text = joining(text, ", ", column_name[i] "=" base_name(held[i]))
    return text
}

BEGIN { most_apps = 6 }

NR == 1 { read_header($0); plan_held(); next }

{
    split_csv($0, field)
    if (!is_wanted()) next
    if (!cell_count++) choose_apps()
    cell_name[cell_count] = sprintf("%s: Q = %.2f", renamed(figure("config.tier_sizing") != "" ? \
                                    figure("config.tier_sizing") : figure("tier_sizing")), figure("tiers.q"))
    for (i = 1; i <= app_count; i++) keep_intervals(i, apps[i])
}

END {
    if (refused) exit 2
    if (NR > 1 && !cell_count) refuse(ENVIRON["PLOT_CSV"] ": no row has these settings")
    if (!last_s) refuse("no run has two intervals of tiers; give the results.csv of a sweep with storage = tiers, and shorten tier_epoch")
    printf "cell_count = %d\napp_count = %d\nall_apps = %d\nlast_s = %.9g\n", cell_count, app_count, all_apps, last_s
    print "held = " quoted(held_text())
    print_array("cell_name", cell_name, cell_count)
    print_array("app_name", app_name, app_count)
    print "$points << END"
    for (i = 1; i <= rows; i++) print row[i]
    print "END"
}
