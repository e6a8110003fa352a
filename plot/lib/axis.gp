# call "lib/axis.gp" "y": the range and tics of a numeric axis, no more than fit along it.
# It takes axis_low, axis_high, axis_log and axis_knee, and gives widest_tic. A logarithmic axis that
# must reach zero or below is linear within axis_knee of zero.
axis_length = larger(40.0, ARG1 eq "x" ? panel_width : panel_height)
axis_bent = axis_log && axis_low <= 0
eval "unset logscale " . ARG1 . "; unset nonlinear " . ARG1 . "; unset m" . ARG1 . "tics"
if (axis_high <= axis_low) { axis_high = axis_low > 0 ? 2.0 * axis_low : axis_low + 1.0 }
eval sprintf("set %srange [%.9e:%.9e]", ARG1, axis_low, axis_high)
if (axis_log && !axis_bent) { eval "set logscale " . ARG1 }
if (axis_bent) { eval sprintf("set nonlinear %s via asinh(%s / %e) inverse %e * sinh(%s)", ARG1, ARG1, axis_knee, axis_knee, ARG1) }

along(v) = axis_bent ? asinh(v / axis_knee) : axis_log ? log10(v) : v
axis_scale = axis_length / (1.0 * along(axis_high) - along(axis_low))
axis_extent = larger(abs(axis_low), abs(axis_high))
axis_short(v) = axis_extent >= 1e5 && abs(v) >= 1e3
tic_text(v) = !axis_short(v) ? sprintf("%.6g", v) : abs(v) >= 1e9 ? sprintf("%.6gG", v / 1e9) : \
              abs(v) >= 1e6 ? sprintf("%.6gM", v / 1e6) : sprintf("%.6gk", v / 1e3)
tic_gap = ARG1 eq "x" ? 52 : 20

# Steps go 1, 2, 5, 10 and on. A logarithmic axis takes each, or only every few powers of ten.
rung(k) = (k - 3 * floor(k / 3.0) == 0 ? 1 : k - 3 * floor(k / 3.0) == 1 ? 2 : 5) * 10.0 ** floor(k / 3.0)
rung_over(v, k) = rung(k) >= v * 0.9999 ? k : rung_over(v, k + 1)
first_rung(v) = rung_over(v, 3 * floor(log10(v)))
axis_linear = !axis_log || (!axis_bent && axis_high < 6 * axis_low)
axis_step = rung(first_rung((axis_high - axis_low) * (axis_log ? 2.0 : 1.5) * tic_gap / axis_length))
if (axis_step > axis_high - axis_low) { axis_step = rung(first_rung(axis_step) - 1) }
decade = axis_scale * (axis_bent ? log(10) : 1)
axis_stride = decade * 0.3 >= tic_gap ? 1 : 3 * ceil(tic_gap / decade)
rung_tic(k) = k == 0 ? 0 : sgn(k) * rung(axis_first + (abs(k) - 1) * axis_stride)
axis_first = axis_linear ? 0 : axis_bent ? first_rung(axis_knee * sinh(tic_gap / axis_scale)) : first_rung(axis_low)
axis_first = axis_stride > 1 ? 3 * ceil(axis_first / 3.0) : axis_first

eval "set " . ARG1 . "tics ()"
widest_tic = 0
do for [tic_ = (axis_linear ? ceil(axis_low / axis_step - 1e-6) : (axis_bent ? -24 : 1)):(axis_linear ? floor(axis_high / axis_step + 1e-6) : 24)] {
    tic_at = axis_linear ? tic_ * axis_step : rung_tic(tic_)
    if (axis_linear || (tic_at >= axis_low && tic_at <= axis_high)) {
        eval sprintf("set %stics add ('%s' %.9e)", ARG1, axis_bare ? "" : tic_text(tic_at), tic_at)
        widest_tic = larger(widest_tic, text_width(tic_text(tic_at)))
    }
}
