# render.sh NAME: plot/NAME.gp must draw its sample in every format, without a warning.
. "$ROOT/test/lib.sh"
command -v gnuplot >/dev/null || { echo "SKIPPED: gnuplot is not installed" && exit 0; }
script_name=$1
[ -f "$ROOT/test/plot/$script_name.sample" ] ||
    fail "plot/$script_name.gp has no test/plot/$script_name.sample; see plot/README.md"
. "$ROOT/test/plot/$script_name.sample"

for format in svg png pdf; do
    "$ROOT/plot/draw" "$script_name" sample.csv "figure.$format" 2>err || fail "$format: $(cat err)"
    grep -v '^Fontconfig' err >warnings && fail "$format: $(cat warnings)"
done
contains figure.svg '</svg>'
contains figure.svg 'id="gnuplot_plot_1'
awk -f "$ROOT/test/plot/overlap.awk" figure.svg || fail "text overlaps"
contains figure.png IEND
contains figure.pdf '%%EOF'
