# Any result as a grid of coloured numbers, by two keys: give x=KEY, series=KEY and y=RESULT
x = "dram_capacity"
even = 1
load "lib/pivot.gp"
rows = series_count - first_series + 1
widest_name = 0
do for [s = first_series:series_count] { widest_name = larger(widest_name, text_width(series_name[s])) }
extent = 0
do for [p = 1:panel_count] { extent = larger(extent, larger(y_high[p], -y_low[p])) }
extent = extent > 0 ? extent : 1
digits = extent < 10 ? "%.2f" : extent < 1000 ? "%.1f" : "%.0f"
cell_text(value) = sprintf(digits, sprintf(digits, value) + 0 == 0 ? 0 : value)

heading = y_noun . y_unit . " by " . x_noun
subheading = note
across = 1
least_panel_width = x_count * (text_width(cell_text(-extent)) + 2)
width = widest_name + 50 + larger(400, larger(66 * x_count, 1.2 * least_panel_width))
panel_height = 22 * rows
least_panel_height = 14 * rows
panel_title(p) = panel_name[p]
y_label_of(p) = ""
set_y_axis = 'widest_tic = widest_name; set yrange [series_count + 0.5:first_series - 0.5]'
named_x = 1
x_numeric = 0
x_from = 0.5
x_to = x_count + 0.5
load "lib/frame.gp"

# Blue below zero and orange above, light enough for black digits.
set palette defined (-1 "#56A0D3", 0 "#FFFFFF", 1 "#EE8844")
set cbrange [-extent:extent]
unset colorbox
unset grid
unset border
set tics scale 0
set ytics ()
do for [s = first_series:series_count] { set ytics add (series_tic[s] s) }
row(p) = $1 == p && $2 >= first_series ? $2 : NaN
do for [p = 1:panel_count] {
    eval open_panel
    plot $points using 3:(row(p)):(0.48):(0.46):4 with boxxyerror linecolor palette, \
         $points using 3:(row(p)):(cell_text($4)) with labels
}
unset multiplot
