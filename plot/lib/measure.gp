# The lengths of frame.gp's layout.
heading_lines = lines_in(heading, text_room)
subheading_lines = lines_in(subheading, text_room)

legend_room = text_room - 48
legend_width = 0
legend_lines = 1
do for [i = 1:legend_count] {
    legend_width = larger(legend_width, 48 + smaller(text_width(legend_name(i)), legend_room))
    legend_lines = larger(legend_lines, lines_in(legend_name(i), legend_room))
}
legend_rows = legend_count ? ceil(1.0 * legend_count / floor(text_room / legend_width + 1e-6)) : 0
legend_columns = legend_count ? (legend_count + legend_rows - 1) / legend_rows : 1
legend_height = legend_rows * (legend_lines * line_height + 2)

# A panel repeats its neighbour's label only at the start of a row.
has_y_label(p) = (p - 1) % across == 0 || y_label_of(p) ne y_label_of(p - 1)
y_label_room = panel_height + 12
y_tic_room = 0
outer_lines = 0
inner_lines = 0
do for [p = 1:panel_count] {
    eval set_y_axis
    y_tic_room = larger(y_tic_room, widest_tic + 18)
    lines_ = has_y_label(p) ? lines_in(y_label_of(p), y_label_room) : 0
    outer_lines = larger(outer_lines, lines_)
    inner_lines = larger(inner_lines, (p - 1) % across ? lines_ : 0)
}
left_room = 6 + outer_lines * line_height + y_tic_room
column_gap = 14 + inner_lines * line_height + y_tic_room
panel_width = (width - left_room - right_room - (across - 1.0) * column_gap) / across
title_room = larger(panel_width + 16, 40)

title_lines = 0
do for [p = 1:panel_count] { title_lines = larger(title_lines, lines_in(panel_title(p), title_room)) }
x_tic_room = 8 + line_height
if (named_x) { load "lib/x_names.gp" }
x_label_room = larger(smaller(text_room - 2 * abs(left_room - right_room) / 2.0, width - left_room + 10), 40)
x_label_lines = lines_in(x_label, x_label_room)

title_height = 10 + title_lines * line_height
row_gap = stacked ? 20 : x_tic_room + 4 + title_height
top_room = 6 + (heading_lines + subheading_lines) * line_height + title_height + 2
around = top_room + (down - 1) * row_gap + x_tic_room + 4 + x_label_lines * line_height + 10 + legend_height
height = given("height") eq "" ? ceil(around + down * panel_height) : int(given("height") / zoom)
panel_height = larger((height - around) / (1.0 * down), 1)
