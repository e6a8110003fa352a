# What each die, channel and disk was doing, from a --perfetto file
load "lib/base.gp"
load "< LC_ALL=C awk -f lib/csv.awk -f lib/activity.awk <\"$PLOT_CSV\""

x_label = time_label
width = 860
panel_count = 1
panel_height = smaller(640, larger(110, 18 * row_count))
panel_title(p) = ""
y_label_of(p) = ""
set_x_axis = 'eval ranged_axis("x", 0, window, 0)'

# Where rows are too close for every name, a group's first row keeps its own.
name_rows = 'set yrange [row_count:0]; set ytics (); widest_tic = 0; named_at = -1e9; ' . \
            'do for [r_ = 1:name_count] { ' . \
            'gap_ = 15.0 * row_count / panel_height; ' . \
            'if (name_at[r_] - named_at >= gap_ && next_group_at[r_] - name_at[r_] >= gap_) { ' . \
            'named_at = name_at[r_]; set ytics add (row_name[r_] named_at); ' . \
            'widest_tic = larger(widest_tic, text_width(row_name[r_])) } }'
set_y_axis = name_rows
legend_count = kind_count
legend_name(i) = renamed(kind_name[i])
look(i) = sprintf('fillcolor rgb "%s" fillstyle solid 1 noborder', kind_colour[i] ? colour(kind_colour[i]) : "#CCCCCC")
legend_sample = box_sample
load "lib/frame.gp"

unset grid
set grid xtics linetype 1 linecolor rgb "#E2E2E2" linewidth 0.8
p = 1
eval open_panel
plot for [i = 1:kind_count] $bars using ($1 == i ? $2 : NaN):4:2:3:4:5 with boxxyerror \
    fillcolor rgb (kind_colour[i] ? colour(kind_colour[i]) : "#CCCCCC")
unset multiplot
