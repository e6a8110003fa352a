# How the names along x fit: level, on up to three lines; else slanted or upright. Numbers are thinned.
x_scale = panel_width / (1.0 * x_to - x_from)
x_slot = x_count > 1 ? x_scale * (x_at[2] - x_at[1]) : panel_width
x_room = larger(x_slot - 6, 12)
x_widest = 0
x_lines = 1
x_splits = 0
do for [i = 1:x_count] {
    x_widest = larger(x_widest, text_width(x_name[i]))
    if (!x_numeric) {
        x_lines = larger(x_lines, lines_in(x_name[i], x_room))
        do for [k_ = 1:words(x_name[i])] { x_splits = x_splits || text_width(word(x_name[i], k_)) > x_room }
    }
}
x_overhang = 0
do for [i = 1:x_count] {
    x_overhang = larger(x_overhang, 0.71 * text_width(x_name[i]) - x_scale * (x_at[i] - x_from))
}
x_angle = !x_splits && x_lines <= 3 ? 0 : x_slot >= 19 && x_overhang < left_room - 12 ? 45 : 90
x_tic_room = x_angle == 0 ? 8 + x_lines * line_height : x_angle == 45 ? 18 + 0.71 * x_widest : 12 + x_widest
x_half(i) = x_angle ? 6.5 : x_numeric ? text_width(x_name[i]) / 2 + 3 : 0
x_crowd = sum [i_ = 2:x_count] (x_half(i_ - 1) + x_half(i_) > x_scale * (x_at[i_] - x_at[i_ - 1]))
x_is_even = abs(x_slot * (x_count - 1) - x_scale * (x_max - x_min)) < 1
x_stride = x_crowd && x_is_even ? ceil((x_angle ? 13 : x_widest + 6) / x_slot) : 1
