# What lines.gp and bars.gp share: a sweep's panels, title, y axes and legend.
shown = series_count - first_series + 1
across = result_count > 1 && panels_of_a_result > 1 ? panels_of_a_result : panel_count == 4 ? 2 : 3
across = smaller(across, panel_count)
if (!exists("width")) { width = across == 1 ? 600 : 60 + 300 * across }
across = larger(1, smaller(across, int(number_setting("width", width) / zoom / 190)))
panel_height = smaller(220, 0.62 * number_setting("width", width) / zoom / across)
if (exists("height") && given("height") eq "") { panel_height = larger(120, height / ceil(1.0 * panel_count / across) - 130) }

own_y = given("y") eq ""
if (exists("y_title") && own_y && !relative) { results_noun = y_title; panel_noun[1] = y_title }
if (!exists("y_label") || !own_y || given("relative") ne "") { y_label = "" }
y_label = setting("y_label", y_label)
y_label_of(p) = (y_label ne "" ? y_label : panel_noun[result_count > 1 ? p : 1] . panel_unit[p]) . \
                (is_log(p) && !all_log ? ", log scale" : "")

if (!exists("title")) { title = results_noun . (relative ? " (" . against . ")" : "") . " by " . x_noun; against = "" }
heading = title
subheading = joining(given("title") eq "" && against eq "" ? conditions : note, \
                     exists("remark") ? remark : "")
if (seeds > 1) { subheading = joining(subheading, "whiskers span the seeds") }
panel_title(p) = panel_name[p]

# A linear axis always shows zero.
is_log(p) = int(number_setting("log", exists("log_y") ? log_y : y_wide[p]))
is_bent(p) = is_log(p) && (relative || y_low[p] <= 0)
stretch(p) = is_log(p) ? 1.4 : 1.08
bottom_of(p) = is_log(p) && !is_bent(p) ? y_low[p] / 1.6 : smaller(0, stretch(p) * y_low[p])
top_of(p) = y_high[p] > 0 ? stretch(p) * y_high[p] : y_low[p] < 0 ? -0.08 * y_low[p] : 1
set_y_axis = 'axis_knee = y_knee[p]; eval ranged_axis("y", bottom_of(p), top_of(p), is_log(p))'
all_log = (sum [p_ = 1:panel_count] is_log(p_)) == panel_count
if (all_log) {
    subheading = joining(subheading, is_bent(1) ? "logarithmic scale, but linear near 0" : "logarithmic scale")
}
if (given("share_y") eq "0" && panel_count > 1) { subheading = joining(subheading, "scales differ") }

named_x = 1
legend_count = has_legend ? shown : 0
legend_name(i) = series_name[first_series + i - 1]
load "lib/frame.gp"
if (relative) { set xzeroaxis linetype -1 }
