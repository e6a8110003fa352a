# What aging does to an SSD's latency: its parts, its distribution and its course over time
. "$PLOT/lib/experiment.sh"

title="subtitle=128kb_8k.par, synthetic msn.ascii at 5 times its rate"
set -- 128kb_8k.par msn.ascii --set time_scale=5
sweep "$@" --vary buffer_policy=lru,pc-lru --vary aged_ratio=0,40%,70%,90% --out grid
figure ssd_breakdown breakdown grid/results.csv "$title" name.msn.ascii=

ssdsim "$@" --requests fresh.csv >fresh.txt
ssdsim "$@" --set aged_ratio=90% --set timeline_interval=100ms --requests "aged 90%.csv" \
    --timeline timeline.csv >aged.txt
figure ssd_latency_cdf latency_cdf fresh.csv "aged 90%.csv" "$title"
figure ssd_timeline timeline timeline.csv "$title, aged 90%"
