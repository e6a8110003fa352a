# A line for each series of a sweep, in a panel for each trace.
load "lib/pivot.gp"
remark = hidden_lines
if (x_count == 1) {
    remark = "only one value of " . x_key
    print sprintf("draw: these cells have one value of %s, so each line is a point; sweep with --vary %s=A,B", \
                  x_key, x_key)
}
x_pad = x_max > x_min ? (x_numeric ? 0.07 * (x_max - x_min) : 0.5) : 1
x_from = x_min - x_pad
x_to = x_max + x_pad

# The subject is drawn last and thickest, with smaller marks, so that those under it show too.
weight(s) = s == subject_series ? 2.8 : 1.6
mark_size(s) = s == subject_series ? 0.65 : 0.85
look(i) = sprintf("linetype %d linewidth %g", first_series + i - 1, weight(first_series + i - 1))
legend_sample = line_sample . '; set label "" at screen screen_x(sample_x + 13), sample_y ' . \
                'point linetype first_series + i - 1 pointtype int(word(marks, (first_series + i - 2) % 8 + 1)) ' . \
                'pointsize mark_size(first_series + i - 1)'
load "lib/panels.gp"
in_turn(k) = !subject_series || k < subject_series ? k : k == series_count ? subject_series : k + 1
do for [p = 1:panel_count] {
    eval open_panel
    plot for [s = first_series:(seeds > 1 ? series_count : 0)] \
             $points using 3:(at(p, s, $5)):(0):($6 - $5) with vectors nohead linetype s linewidth 1, \
         for [k = first_series:series_count] $points using 3:(at(p, in_turn(k), $4)) with linespoints \
             linetype in_turn(k) linewidth weight(in_turn(k)) pointsize mark_size(in_turn(k))
}
unset multiplot
