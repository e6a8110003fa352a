# Settings, and the measuring of text. style.gp and the layouts load it.
set encoding utf8
environment(name) = system('printf %s "$' . name . '"')
larger(a, b) = a > b ? a : b
smaller(a, b) = a < b ? a : b
joining(text, more) = text eq "" || more eq "" ? text . more : text . "; " . more

# The NAME=VALUE arguments of draw.
if (!exists("setting_names")) { load "< LC_ALL=C awk -f lib/csv.awk -f lib/setting.awk" }
setting_at(name) = int(sum [n_ = 2:|setting_names|] (setting_names[n_] eq name ? n_ : 0))
given(name) = setting_values[larger(1, setting_at(name))]
setting(name, fallback) = given(name) eq "" ? fallback : given(name)
number_setting(name, fallback) = setting(name, fallback) + 0.0
renamed(name) = setting("name." . name, name)

# Lengths are in units of a twelfth of the font size: hundredths of an inch at 8.64 points. So a
# larger font is a smaller canvas, magnified, and every layout holds at every size.
zoom = number_setting("font_size", given("column") eq "" ? 8.64 : 7) / 8.64
line_height = 16

# No less than DejaVu Sans takes. gnuplot's own guess, for SVG, is far off.
letter_width(c) = strstrt(" ',.:;Iijl|/", c) ? 4.1 : strstrt("!()-[]frt", c) ? 5 : \
                  strstrt("_cksvxyz", c) ? 7.2 : strstrt("0123456789abdeghnopquµ", c) ? 7.7 : \
                  strstrt("ABCEFJKLPRSTVXYZ", c) ? 8.4 : strstrt("DGHNOQUw&=+<>#~×", c) ? 10.1 : 12
text_width(text) = sum [c_ = 1:strlen(text)] letter_width(text[c_:c_])

# Line `k` of a text that is wrapped to `room`, at spaces if it has any; and the number of lines.
fitting(text, room, n) = n >= strlen(text) || n >= 200 || letter_width(text[n + 1:n + 1]) > room ? n : \
                         fitting(text, room - letter_width(text[n + 1:n + 1]), n + 1)
last_of(marks, text, n) = n < 2 ? 0 : strstrt(marks, text[n:n]) ? n : last_of(marks, text, n - 1)
break_at(text, n) = n >= strlen(text) ? n : last_of(" ", text, n + 1) ? last_of(" ", text, n + 1) : \
                    last_of("_-/", text, n) ? last_of("_-/", text, n) : larger(n, 1)
line_length(text, room) = break_at(text, fitting(text, room, 0))
trimmed(text) = text[strlen(text):] eq " " ? text[1:strlen(text) - 1] : text
line_of(text, room, k) = text eq "" ? "" : k == 1 ? trimmed(text[1:line_length(text, room)]) : \
                         line_of(text[line_length(text, room) + 1:], room, k - 1)
lines_in(text, room) = text eq "" ? 0 : 1 + lines_in(text[line_length(text, room) + 1:], room)

# Samples for frame.gp's legend. The script defines look(i), which gives entry i's style as text.
line_sample = 'eval "set arrow from screen screen_x(sample_x), sample_y to screen screen_x(sample_x + 26), ' . \
              'sample_y nohead " . look(i)'
box_sample = 'eval "set object rectangle from screen screen_x(sample_x + 8), sample_y - 5.0 / height ' . \
             'to screen screen_x(sample_x + 26), sample_y + 5.0 / height noclip " . look(i)'

# Sets an axis for frame.gp, where the settings x_range and y_range may override its ends.
axis(name, low, high, logarithmic) = \
    sprintf('axis_low = %e; axis_high = %e; axis_log = %d; call "lib/axis.gp" "%s"', \
            1.0 * low, 1.0 * high, logarithmic, name)
ranged_axis(name, low, high, logarithmic) = axis(name, number_setting(name . "_range.low", low), \
                                                 number_setting(name . "_range.high", high), logarithmic)
axis_knee = 1.0

# Okabe and Ito's colours, which colour-blind readers can tell apart. Marks differ too, for print.
colours = "0072B2 D55E00 009E73 CC79A7 E69F00 56B4E9 000000 999999"
marks = "7 5 9 13 11 6 4 8"
colour(i) = "#" . word(colours, (i - 1) % 8 + 1)
