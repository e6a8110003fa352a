# Places panel `p` of frame.gp with its texts. A last row that is not full is centred.
if (p > 1) { unset label; unset object; unset arrow }
row_ = (p - 1) / across
missing_ = row_ == down - 1 ? down * across - panel_count : 0
panel_left = left_room + ((p - 1) % across + missing_ / 2.0) * (panel_width + column_gap)
panel_top = top_room + row_ * (panel_height + row_gap)
panel_bottom = panel_top + panel_height
set lmargin at screen screen_x(panel_left)
set rmargin at screen screen_x(panel_left + panel_width)
set tmargin at screen screen_y(panel_top)
set bmargin at screen screen_y(panel_bottom)

axis_bare = 0
eval set_y_axis
axis_bare = stacked && row_ < down - 1
if (!named_x) { eval set_x_axis }

lines_ = lines_in(panel_title(p), title_room)
do for [k_ = 1:lines_] {
    set label line_of(panel_title(p), title_room, k_) center \
        at screen screen_x(panel_left + panel_width / 2), line_at(panel_top - 7 - lines_ * line_height, k_)
}
lines_ = has_y_label(p) ? lines_in(y_label_of(p), y_label_room) : 0
do for [k_ = 1:lines_] {
    set label line_of(y_label_of(p), y_label_room, k_) center rotate by 90 \
        at screen screen_x(panel_left - y_tic_room - (lines_ - k_ + 0.5) * line_height), \
                  screen_y(panel_top + panel_height / 2)
}
do for [k_ = 1:(p == panel_count ? x_label_lines : 0)] {
    set label line_of(x_label, x_label_room, k_) center \
        at screen screen_x((left_room + width - right_room) / 2.0), line_at(panel_bottom + x_tic_room + 4, k_)
}

if (named_x) { set xrange [x_from:x_to]; set xtics () }
taken_to = -1e9
do for [i_ = 1:(named_x ? x_count : 0)] {
    name_x = panel_left + x_scale * (x_at[i_] - x_from)
    set xtics add ("" x_at[i_])
    if ((i_ - 1) % x_stride == 0 && name_x - x_half(i_) >= taken_to && name_x + x_half(i_) <= width) {
        taken_to = name_x + x_half(i_)
        do for [k_ = 1:(x_angle ? 0 : x_lines)] {
            set label (x_numeric ? x_name[i_] : line_of(x_name[i_], x_room, k_)) center \
                at screen screen_x(name_x), line_at(panel_bottom + 7, k_)
        }
        if (x_angle) {
            set label x_name[i_] right rotate by x_angle at screen screen_x(name_x), screen_y(panel_bottom + 10)
        }
    }
}
