# The dies of an aged SSD around its slowest request
# shellcheck shell=sh
# shellcheck source=plot/lib/experiment.sh
. "$PLOT/lib/experiment.sh"

set -- 8mb_4k.par msn.ascii --set aged_ratio=0.7 --set time_scale=5
ssdsim "$@" --explain >summary.txt
sed -n '/^Causes/,$p' summary.txt
# shellcheck disable=SC2046
ssdsim "$@" --perfetto window.json $(sed -n 's/^See the first --perfetto FILE//p' summary.txt) >/dev/null
figure activity activity window.json "title=The slowest request waits for an erase" \
    "subtitle=8mb_4k.par aged to 70%, synthetic msn.ascii at 5 times its rate"
