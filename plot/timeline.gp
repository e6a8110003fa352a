# Latency, garbage collection and free space over time, from a --timeline file
load "lib/base.gp"
call "lib/need.gp" "time_ns mean_latency_ns max_latency_ns host_programs gc_programs free_share"
csv = environment("PLOT_CSV")
set datafile separator comma
seconds(x) = column("time_ns") / 1e9
micros(name) = column(name) / 1e3
fastest = 1e300
slowest = 1
busiest = 1
most_free = 0
last_s = 0
survey(mean) = (fastest = mean > 0 ? smaller(fastest, mean) : fastest, last_s = seconds(0), \
                slowest = larger(micros("max_latency_ns"), slowest), \
                busiest = larger(column("gc_programs"), larger(column("host_programs"), busiest)), \
                most_free = larger(100 * column("free_share"), most_free), 0)
stats csv using "time_ns":(survey(micros("mean_latency_ns"))) nooutput

# A device without flash has only the first panel.
has_flash = most_free > 0
heading = has_flash ? "Latency, flash programs and free space over time" : "Latency over time"
x_label = "Time (s)"
width = 760
panel_count = has_flash ? 3 : 1
across = 1
stacked = 1
panel_height = has_flash ? 140 : 240
panel_title(p) = ""
y_label_of(p) = word("'Latency (µs)' 'Pages per interval' 'Free flash (%)'", p)
set_x_axis = 'eval ranged_axis("x", 0, last_s, 0)'
set_y_axis = 'eval p == 1 ? ranged_axis("y", smaller(fastest, slowest) / 1.5, 1.5 * slowest, 1) : ' . \
             'axis("y", 0, 1.08 * (p == 2 ? busiest : most_free), 0)'
legend_count = has_flash ? 4 : 2
legend_name(i) = renamed(word("'Maximum latency' 'Mean latency' 'Programmed for the host' 'Programmed by GC'", i))
look(i) = "linetype " . word("6 1 3 2", i)
legend_sample = line_sample
load "lib/frame.gp"

set key autotitle columnheader
unset key
p = 1
eval open_panel
plot csv using (seconds(0)):(micros("max_latency_ns")) with lines linetype 6, \
     csv using (seconds(0)):(micros("mean_latency_ns")) with lines linetype 1
do for [p = 2:panel_count] {
    eval open_panel
    if (p == 2) {
        plot csv using (seconds(0)):"host_programs" with lines linetype 3, \
             csv using (seconds(0)):"gc_programs" with lines linetype 2
    } else {
        plot csv using (seconds(0)):(100 * column("free_share")) with lines linetype 7
    }
}
unset multiplot
