# shellcheck shell=sh
# What a seed does to a recording, and how the experiments' tables print its interval.
# shellcheck source=test/lib.sh
. "$ROOT/test/lib.sh"
PLOT=$ROOT/plot
# shellcheck source=plot/experiments/hybrid.lib
. "$PLOT/experiments/hybrid.lib"

# gives TEXT: the input's lines, joined by commas.
gives() {
    got=$(paste -sd , -)
    [ "$got" = "$1" ] || fail "'$got', not '$1'"
}

# The mean gap is 20 ns, so the first request comes round again at 90 ns.
printf '%s\n' '10 0 8 8 0' '20 0 16 8 1' '40 0 24 8 1' '70 0 32 8 0' >four.whole
cut_four() {
    awk -v lines=4 -v start="$1" -v wanted="$2" -v place="$3" -f "$PLOT/experiments/excerpt.awk" four.whole
}
cut_four 0.5 9 0 | gives '0 0 24 8 1,30 0 32 8 0,50 0 8 8 0,60 0 16 8 1'
cut_four 0.25 2 8589934592 | gives '0 0 8589934608 8 1,20 0 8589934616 8 1'

# Four seeds start in four different quarters, each at a place of its own in whole MiBs.
for seed in 1 2 3 4; do excerpt four $seed 4 0 third; done | cut -d ' ' -f 3 | sort -n | gives 8,16,24,32
for seed in 1 2 3 4; do lots four $seed 4 1048576; done |
    awk '$2 % 2048 == 0 && $2 < 2 ^ 31 && !seen[$2]++ { n++ } END { print n }' | gives 4

# Of 1, 2 and 3 the margin is 4.303 / sqrt(3). Equal values get none, and a small one is not zero.
printf 'r\t%s\t%s\t%s\n' wide 1 1 wide 2 2 wide 3 3 equal 1 0.7 equal 2 0.7 equal 3 0.7 \
    narrow 1 5 narrow 2 5.001 narrow 3 5 alone 1 4 | table Title Corner 1 | tail -n 1 |
    gives '| r | 2.0 ± 2.5 | 0.7 (every seed) | 5.0 ± <0.1 | 4.0 |'
