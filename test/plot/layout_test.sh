# shellcheck shell=sh disable=SC2016
# Figures that are hard to lay out, the settings for a paper, and the check for overlap itself.
# shellcheck source=test/lib.sh
. "$ROOT/test/lib.sh"

overlaps() {
    awk -f "$ROOT/test/plot/overlap.awk" "$1" >found
}

# "Latency" at size 10 is 39.8 wide, so from x = 10 it ends at 49.8; it spans y = 42.4 to 52.
second_text() {
    for text in 'translate(10,50)" text-anchor="start|Latency' "$1"; do
        printf '<g transform="%s" font-size="10">\n<text>%s</text>\n</g>\n' "${text%|*}" "${text#*|}"
    done | sed '1i\
<svg viewBox="0 0 100 100">' >two.svg
    overlaps two.svg
}
second_text 'translate(51,50)" text-anchor="start|lru' || fail "$(cat found)"
second_text 'translate(30,60)" text-anchor="middle|lru' || fail "$(cat found)"
second_text 'translate(60,60) rotate(-90)" text-anchor="start|lru' || fail "$(cat found)"
for place in 'translate(49,50)" text-anchor="start' 'translate(30,59)" text-anchor="middle' \
    'translate(60,50)" text-anchor="end' 'translate(30,63) rotate(-90)" text-anchor="start'; do
    second_text "$place|lru" && fail "no overlap found at $place"
    contains found '"Latency" overlaps "lru"'
done
second_text 'translate(90,80)" text-anchor="start|lru' && fail "a text outside passed"
contains found 'leaves the picture'

have gnuplot || exit 0
draw() {
    script=$1 csv=$2
    shift 2
    run draw "$script" "$csv" figure.svg "$@"
    grep -v '^Fontconfig' err && fail "$script $*: a warning"
    overlaps figure.svg || fail "$script $*: $(cat found)"
    [ -z "${KEEP:-}" ] || cp figure.svg "$KEEP/$((kept = ${kept:-10} + 1)).svg"
}
has_text() {
    for text; do contains figure.svg "<text>$text</text>"; done
}

# Five traces, nine policies with long names, and twelve depths. One policy lacks the last trace.
awk 'BEGIN {
    print "trace,policy,iodepth,schema,throughput.iops,latency_ns.all.p99,ssd.flash.erases"
    for (t = 1; t <= 5; t++) for (p = 1; p <= 9; p++) for (d = 1; d <= 2048; d *= 2)
        if (t < 5 || p != 2)
            printf "a_rather_long_name_of_a_trace_%d.ascii,policy-with-a-long-name:%d,%d,1,%d,%d,%d\n",
                t, p, d, 1e5 * t * d / (d + 4 * p), 5e4 * (d + 4 * p) / t, (p - 1) * (d == 64 ? 900 : 3)
}' >big.csv
draw line big.csv x=iodepth y=throughput.iops share_y=0
has_text 'Throughput by queue depth' 'Throughput (IOPS)' 'Queue depth (requests)'
draw line big.csv x=iodepth y=latency_ns.all.p99 column=single
draw line big.csv x=iodepth y=throughput.iops relative=1 font_size=12
draw compare big.csv x=policy y=throughput.iops series=trace panel=
draw heatmap big.csv x=iodepth series=policy y=ssd.flash.erases panel=

# One outlier among zeros and small counts does not flatten them.
draw line big.csv x=iodepth y=ssd.flash.erases panel=
has_text 0 10 100 1000

# Two results side by side, each with its own axis; then a paper's settings.
set -- x=iodepth y=throughput.iops,latency_ns.all.p99 panel=
draw line big.csv "$@"
has_text 'Throughput (IOPS)' 'p99 latency (ms)'
draw line big.csv x=iodepth y=throughput.iops panel= x_range=4:64 y_range=0:3e5 title=none \
    'name.policy-with-a-long-name:3=Ours' subject=Ours width=85mm height=3in font_size=7
has_text Ours 300k 64
lacks figure.svg '<text>128<'
lacks figure.svg 'Throughput by'
# 85 mm are 335 hundredths of an inch, and 7 points are 12 units: 335 * 8.64 / 7 = 413.
contains figure.svg 'viewBox="0 0 413 370"'
# The third colour is the subject's, and is drawn last.
grep -o "stroke='rgb([ 0-9,]*)'" figure.svg | grep -v '85,  85\|226' | tail -n 1 >last
contains last '0, 158, 115'

for bad in width=wide width=1mm font_size=0 column=triple y_range=5:1 y_range=1us:5us log=yes \
    subject=nobody x_range=5000: y=trace; do
    refused 2 "draw: " draw line big.csv figure.svg x=iodepth y=throughput.iops "$bad"
done
refused 2 'too small for its text' draw line big.csv figure.svg "$@" height=1in

# A panel that has only the baseline is left out, and so is the baseline's own bar.
printf 'trace,policy,schema,elapsed_ns\na,base,1,10\na,new,1,5\na,other,1,8\nb,base,1,7\n' >few.csv
draw compare few.csv x=policy y=elapsed_ns relative=1
has_text a new other
lacks figure.svg '<text>b<'
lacks figure.svg '<text>base<'

# Names that mean something to gnuplot, the shell or XML, and one in Latin-1.
set -- "'a.t" "o''p.t" 'q"1`x`@y#\1%s.t' 'a<b&c.t' "$(printf 'caf\351.t')" 'né.t'
for name; do echo '0 0 0 8 1' >"$name"; done
run sweep 8mb_4k "$@" --vary t_r=20us,1ms --out odd
for script in line compare breakdown; do
    draw $script odd/results.csv
    has_text "'a.t" "o''p.t" 'q"1`x`@y#\1%s.t' 'a&lt;b&amp;c.t' 'café.t' 'né.t'
done
draw line odd/results.csv
has_text '20 µs' '1 ms' 'Page read time'
