# A group of bars for each x of a sweep, in a panel for each trace.
even = 1
bars = 1
load "lib/pivot.gp"
x_numeric = 0
x_from = 0.45
x_to = x_count + 0.55
shade(s) = s > 8 ? 0.45 : 1
look(i) = sprintf("fillcolor rgb '%s' fillstyle solid %g noborder", colour(first_series + i - 1), \
                  shade(first_series + i - 1))
legend_sample = box_sample
load "lib/panels.gp"
bar = 0.8 / shown
centre(n) = $3 + bar * $8
# A ring stands for a bar of no height, which would pass for an empty slot.
is_flat(value) = !is_log(p) ? abs(value) < (top_of(p) - bottom_of(p)) / panel_height : value == 0
do for [p = 1:panel_count] {
    eval open_panel
    foot = larger(0, number_setting("y_range.low", bottom_of(p)))
    plot for [s = first_series:series_count] $points \
             using (centre(0)):(at(p, s, $4)):(centre(0) - 0.43 * bar):(centre(0) + 0.43 * bar):(foot):4 \
             with boxxyerror linecolor rgb colour(s) linewidth 1 fillstyle solid shade(s) border, \
         for [s = first_series:series_count] $points using (centre(0)):(at(p, s, is_flat($4) ? $4 : NaN)) \
             with points linecolor rgb colour(s) pointtype 6 pointsize 0.7, \
         for [s = first_series:(seeds > 1 ? series_count : 0)] \
             $points using (centre(0)):(at(p, s, $5)):(0):($6 - $5) \
             with vectors nohead linecolor "black" linewidth 1
}
unset multiplot
