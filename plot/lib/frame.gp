# Lays out panels under a title and over a legend, with room for every text, and opens the output.
# README.md lists the variables that it takes. Then `eval open_panel` before the plot of each panel `p`.
heading = given("title") eq "none" ? "" : setting("title", heading)
x_label = setting("x_label", x_label)
if (!exists("subheading")) { subheading = "" }
subheading = joining(given("subtitle"), given("title") eq "none" ? "" : subheading)
if (!exists("across")) { across = panel_count }
if (!exists("stacked")) { stacked = 0 }
if (!exists("named_x")) { named_x = 0 }
if (!exists("right_room")) { right_room = 22 }
if (!exists("legend_count")) { legend_count = 0 }
if (!exists("least_panel_width")) { least_panel_width = 70 }
if (!exists("least_panel_height")) { least_panel_height = 45 }
width = int(number_setting("width", width) / zoom)
down = (panel_count + across - 1) / across
text_room = width - 16
axis_bare = 0
panel_width = width / across

# The room for the y axes' text depends on the panels' height, and a given height decides that.
load "lib/measure.gp"
if (given("height") ne "") { load "lib/measure.gp" }
if (given("height") ne "") { load "lib/measure.gp" }
too_small = panel_width < least_panel_width ? "width" : panel_height < least_panel_height ? "height" : ""
if (too_small ne "") { print "draw: the figure is too small for its text; raise " . too_small . ", or lower font_size" }
if (panel_width < 10 || panel_height < 10) { exit status 2 }
framed = 1
load "lib/style.gp"
unset key
set clip two
set xtics offset 0, 0.3

# From the left and from the top.
screen_x(x) = 1.0 * x / width
screen_y(y) = 1 - 1.0 * y / height
line_at(top, k) = screen_y(top + (k - 0.5) * line_height)

do for [k_ = 1:heading_lines] {
    set label line_of(heading, text_room, k_) at screen 0.5, line_at(6, k_) center
}
do for [k_ = 1:subheading_lines] {
    set label line_of(subheading, text_room, k_) at screen 0.5, line_at(6, heading_lines + k_) \
        center textcolor rgb "#555555"
}

# The rows of the legend are centred. `legend_sample` draws entry `i` from sample_x, at sample_y.
do for [i = 1:legend_count] {
    in_row = smaller(legend_columns, legend_count - (i - 1) / legend_columns * legend_columns)
    sample_x = (width - (legend_rows > 1 ? legend_columns : in_row) * legend_width) / 2.0 + 8 + \
               (i - 1) % legend_columns * legend_width
    entry_top = height - legend_height - 4 + (i - 1) / legend_columns * (legend_lines * line_height + 2)
    sample_y = line_at(entry_top, 1)
    eval legend_sample
    do for [k_ = 1:legend_lines] {
        set label line_of(legend_name(i), legend_room, k_) \
            at screen screen_x(sample_x + 32), line_at(entry_top, k_) left
    }
}
open_panel = 'load "lib/open_panel.gp"'
set multiplot
