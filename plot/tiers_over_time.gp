# Each application's latency and shares over time, from the results.csv of a sweep of tier_sizing
load "lib/base.gp"
load '< LC_ALL=C awk -f lib/csv.awk -f lib/tiers.awk <"$PLOT_CSV"'
set datafile separator comma
array quantity[4] = ["Mean latency (ms)", "Cache (MiB)", "Level 1 (MiB)", "Level 2 (MiB)"]
array source[4] = [4, 6, 7, 8]
array top[4]

# A level that holds nothing gets no row.
rows = ""
do for [row = 1:4] {
    stats $points using (0):(row == 1 ? larger($4, $5) : column(source[row])) nooutput
    top[row] = STATS_max_y
    if (row == 1 || top[row] > 0) { rows = rows . sprintf(" %d", row) }
}
stats $points using (0):($4 > 0 ? smaller($4, $5) : $5) nooutput
fastest = STATS_min_y
log_latency = fastest > 0 && int(number_setting("log", top[1] > 30 * fastest))

unit = last_s > 7200 ? 3600. : 1.
heading = "Each application's latency and its share of each level, over time"
subheading = joining(all_apps > app_count ? sprintf("the %d busiest of %d", app_count, all_apps) : "", \
                     held eq "" ? "" : "at " . held)
x_label = unit > 1 ? "Time (h)" : "Time (s)"
width = 120 + 280 * larger(cell_count, 2)
across = cell_count
panel_count = cell_count * words(rows)
stacked = 1
panel_height = 135
row_of(p) = int(word(rows, (p - 1) / across + 1))
panel_title(p) = p <= across ? cell_name[p] : ""
y_label_of(p) = quantity[row_of(p)]
set_x_axis = 'eval ranged_axis("x", 0, last_s / unit, 0)'
set_y_axis = 'eval p > across ? axis("y", 0, 1.05 * top[row_of(p)], 0) : ' . \
             'ranged_axis("y", log_latency ? fastest / 1.3 : 0, (log_latency ? 1.3 : 1.05) * top[1], log_latency)'
legend_count = app_count + 1
legend_name(i) = i > app_count ? "Target" : app_name[i]
look(i) = i > app_count ? "linecolor 'black' linewidth 0.8 dashtype 2" : sprintf("linetype %d", i)
legend_sample = line_sample
load "lib/frame.gp"

# An interval without requests has no latency.
of(app, value) = $1 == (p - 1) % across + 1 && $2 == app && (p > across || value > 0) ? value : NaN
do for [p = 1:panel_count] {
    eval open_panel
    plot for [app = 1:app_count] $points using ($3 / unit):(of(app, column(source[row_of(p)]))) \
             with steps linetype app linewidth 1.2, \
         for [app = 1:(p <= across ? app_count : 0)] $points using ($3 / unit):(of(app, $5)) \
             with lines linecolor "black" linewidth 0.8 dashtype 2
}
unset multiplot
