# A simulated drive against a real one, a panel a figure, from one or more compare --csv files
load "lib/base.gp"
load "< LC_ALL=C awk -f lib/csv.awk -f lib/fit.awk"
set datafile separator comma

heading = "Simulated against measured"
subheading = "The band is within 10%"
x_label = "Measured"
width = 60 + 290 * smaller(3, panel_count)
across = larger(1, smaller(smaller(3, panel_count), int(number_setting("width", width) / zoom / 200)))
panel_height = 220
panel_title(p) = panel_name[p]
y_label_of(p) = "Simulated"
set_x_axis = 'eval axis("x", panel_low[p], panel_high[p], 1)'
set_y_axis = 'eval axis("y", panel_low[p], panel_high[p], 1)'
legend_count = series_count > 1 ? series_count : 0
legend_name(i) = series_name[i]
legend_sample = 'set label "" at screen screen_x(sample_x + 20), sample_y point linetype i pointsize 0.7'
load "lib/frame.gp"

set grid xtics
do for [p = 1:panel_count] {
    eval open_panel
    plot "+" using 1:($1 * 0.9):($1 * 1.1) with filledcurves fillcolor rgb "#E2E2E2", \
         x with lines linecolor rgb "#999999" linewidth 0.6, \
         for [s = 1:series_count] $points using 3:($1 == p && $2 == s ? $4 : NaN) \
             with points linetype s pointsize 0.55
}
unset multiplot
