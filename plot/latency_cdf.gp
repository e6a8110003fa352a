# The latency CDF and its tail, from one or more --requests files
load "lib/base.gp"
load "< LC_ALL=C awk -f lib/csv.awk -f lib/distribution.awk"
set datafile separator comma
stats $points using 2 nooutput

heading = "The distribution of latency, and its tail"
x_label = "Latency (µs)"
width = 860
panel_count = 2
across = number_setting("width", width) / zoom < 500 ? 1 : 2
panel_height = across == 1 ? 170 : 250
panel_title(p) = ""
y_label_of(p) = p == 1 ? "Requests done within (%)" : "Requests that take longer (%)"
set_x_axis = 'eval ranged_axis("x", STATS_min / 1.5, STATS_max * 1.5, STATS_max >= 10 * STATS_min)'
set_y_axis = 'eval p == 1 ? ranged_axis("y", 0, 100, 0) : axis("y", 50.0 / most_requests, 100, 1)'
legend_count = curve_count
legend_name(i) = curve_name[i]
dashes(c) = 1 + (c - 1) % 4
look(i) = sprintf("linetype %d dashtype %d", i, dashes(i))
legend_sample = line_sample
load "lib/frame.gp"

set grid xtics
do for [p = 1:2] {
    eval open_panel
    plot for [c = 1:curve_count] $points using 2:($1 == c ? 100 * column(2 + p) : NaN) \
        with lines linetype c dashtype dashes(c)
}
unset multiplot
