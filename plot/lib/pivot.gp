# Loads a sweep's points through pivot.awk, and defines what lines.gp, bars.gp and their like share.
if (!exists("y")) { y = "latency_ns.all.mean" }
if (!exists("series")) { series = "buffer_policy" }
if (!exists("panel")) { panel = "trace" }
if (!exists("x_unit")) { x_unit = "" }
if (!exists("relative")) { relative = 0 }
if (!exists("even")) { even = 0 }
if (!exists("bars")) { bars = 0 }
if (!exists("subject")) { subject = "pc-lru tl trend informed dynamic" }

load "lib/base.gp"
load sprintf("< LC_ALL=C awk -v x='%s' -v y='%s' -v series='%s' -v panel='%s' -v x_unit='%s'", \
             x, y, series, panel, x_unit) . \
     sprintf(" -v relative=%d -v even=%d -v bars=%d -v subject='%s'", relative, even, bars, subject) . \
     ' -f lib/csv.awk -f lib/words.awk -f lib/pivot.awk -f lib/points.awk <"$PLOT_CSV"'
if (!exists("x_label") || given("x") ne "") { x_label = x_words }

# A row of $points: panel, series, x, mean, lowest, highest, sum of the series before it, place.
at(p, s, value) = $1 == p && $2 == s ? value : NaN
titled(title) = title eq "" ? note : note eq "" ? title : title . " (" . note . ")"
