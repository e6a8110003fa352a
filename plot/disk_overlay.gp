# Measured and simulated service times, a panel a drive, from drive,share,measured_ms,simulated_ms
load "lib/base.gp"
call "lib/need.gp" "drive share measured_ms simulated_ms"

# A drive's rows are together, and its name holds no comma or quote. The axis ends where 99.5% of
# every drive's requests are done.
drives = ""
last = ""
slowest = 0
done = 0
note(name) = (drives = name eq last ? drives : drives . ' "' . name . '"', last = name, \
              slowest = done > 0.995 && column("share") >= done ? slowest : larger(slowest, column("measured_ms")), \
              done = column("share"), 0)
set datafile separator comma
csv = environment("PLOT_CSV")
stats csv using "share":(note(strcol("drive"))) nooutput

heading = "Measured and simulated service times"
subheading = "The axis ends past the 99.5th percentile"
x_label = "Service time (ms)"
panel_count = words(drives)
width = 60 + 300 * panel_count
across = larger(1, smaller(panel_count, int(number_setting("width", width) / zoom / 190)))
panel_height = 200
panel_title(p) = renamed(word(drives, p))
y_label_of(p) = "Requests done within (%)"
set_x_axis = 'eval ranged_axis("x", 0, 1.05 * slowest, 0)'
set_y_axis = 'eval ranged_axis("y", 0, 100, 0)'
legend_count = 2
legend_name(i) = renamed(word("Measured Simulated", i))
look(i) = i == 1 ? "linetype 6 linewidth 4" : "linetype 2 linewidth 1.4"
legend_sample = line_sample
load "lib/frame.gp"

percent(name) = name eq word(drives, p) ? 100 * column("share") : NaN
do for [p = 1:panel_count] {
    eval open_panel
    eval 'plot csv using "measured_ms":(percent(strcol("drive"))) with lines ' . look(1) . \
         ', csv using "simulated_ms":(percent(strcol("drive"))) with lines ' . look(2)
}
unset multiplot
