# Where a request's time at the SSD goes, as a stacked bar for each cell of a sweep's results.csv
x = "*"
y = "ssd.breakdown_ns.*"
load "lib/pivot.gp"
# Paul Tol's muted scheme, which has nine colour-blind safe colours, and two greys.
fills = "332288 88CCEE DDCC77 CC6677 44AA99 117733 AA4499 999933 882255 BBBBBB 555555"
fill(i) = "#" . word(fills, (i - 1) % words(fills) + 1)

array total[panel_count * x_count]
array part_used[series_count]
do for [i = 1:|total|] { total[i] = 0.0 }
do for [s = 1:series_count] { part_used[s] = 0 }
bar_of(p, i) = int((p - 1) * x_count + i)
tally(n) = (total[n] = total[n] + $4, part_used[int($2)] = part_used[int($2)] || $4 > 0, 0)
set datafile separator comma
stats $points using (tally(bar_of($1, $3))) nooutput
parts = ""
do for [s = 1:series_count] { if (part_used[s]) { parts = parts . sprintf(" %d", s) } }
longest = 0
shortest = 1e300
do for [i = 1:|total|] { if (total[i] > 0) { longest = larger(longest, total[i]); shortest = smaller(shortest, total[i]) } }

# One long bar would leave the others too short to read, so each is then drawn as 100%.
as_shares = longest > 8 * shortest
length_of(value) = as_shares ? 100 * value / total[bar_of($1, $3)] : value
total_text(value) = sprintf(value < 100 ? "%.3g " : "%.0f ", value) . y_unit[3:strlen(y_unit) - 1]

heading = "Where a request's time at the SSD goes" . (x_noun eq "" ? "" : ", by " . x_noun)
subheading = note
if (gaps ne "") {
    subheading = joining(note, "Not drawn, for lack of SSD results: " . gaps)
    print "draw: not drawn, for lack of SSD results: " . gaps
}
x_label = as_shares ? "Share of the mean time at the SSD (%), with that time at the right" : "Mean time at the SSD" . y_unit
widest_name = 0
right_room = 22
do for [i = 1:x_count] { widest_name = larger(widest_name, text_width(x_name[i])) }
do for [i = 1:|total|] { right_room = larger(right_room, 14 + text_width(total_text(total[i]))) }
width = larger(820, widest_name + 500)
across = 1
panel_height = 10 + 20 * x_count
least_panel_height = 14 * x_count + 3
panel_title(p) = panel_name[p]
y_label_of(p) = ""
set_y_axis = 'widest_tic = widest_name; set yrange [x_count + 0.6:0.4]'
set_x_axis = 'eval ranged_axis("x", 0, as_shares ? 100 : longest, 0)'
legend_count = words(parts)
legend_name(i) = series_name[int(word(parts, i))]
look(i) = sprintf("fillcolor rgb '%s' fillstyle solid 1 noborder", fill(i))
legend_sample = box_sample
load "lib/frame.gp"

set ytics () scale 0
do for [i = 1:x_count] { set ytics add (x_tic[i] x_at[i]) }
set grid xtics noytics
do for [p = 1:panel_count] {
    eval open_panel
    do for [i = 1:x_count] {
        if (total[bar_of(p, i)] > 0) {
            set label total_text(total[bar_of(p, i)]) at screen screen_x(width - 6), first i right
        }
    }
    plot for [i = 1:words(parts)] $points \
        using (at(p, int(word(parts, i)), length_of($7))):3:(length_of($7)):(length_of($7 + $4)):($3 - 0.38):($3 + 0.38) \
        with boxxyerror linewidth 0.1 linecolor rgb fill(i)
}
unset multiplot
