# The style of every figure. A script loads it once, after setting `width` and `height` if it wants.
load "lib/base.gp"
csv = environment("PLOT_CSV")

if (!exists("width")) { width = 640 }
if (!exists("height")) { height = 380 }
if (!exists("framed")) { width = int(number_setting("width", width) / zoom) }
if (!exists("framed")) { height = int(number_setting("height", height) / zoom) }

# Labels come from file names, so no character in them may mean anything: noenhanced.
output_format = environment("PLOT_FORMAT")
if (output_format eq "svg") {
    set terminal svg size width, height dynamic noenhanced font "DejaVu Sans,12" background "white"
}
if (output_format eq "png") {
    set terminal pngcairo size int(2 * zoom * width), int(2 * zoom * height) noenhanced \
        font "DejaVu Sans,9" fontscale 2 * zoom linewidth 2 * zoom pointscale 2 * zoom
}
if (output_format eq "pdf") {
    set terminal pdfcairo size zoom * width / 100, zoom * height / 100 noenhanced \
        font "DejaVu Sans,9" fontscale 0.72 * zoom linewidth 1.3 * zoom pointscale 0.72 * zoom
}
set output environment("PLOT_DRAFT")

do for [i = 1:32] {
    set linetype i linecolor rgb colour(i) linewidth 1.8 \
        pointtype int(word(marks, (i - 1) % 8 + 1)) pointsize 0.7 dashtype 1 + (i - 1) / 8
}

set border 3 linecolor rgb "#555555"
set tics nomirror out scale 0.6 textcolor rgb "black"
set grid ytics linetype 1 linecolor rgb "#E2E2E2" linewidth 0.8
set key top left Left reverse samplen 2 width 1
set style fill solid 1 noborder
set datafile separator comma
