# The PC-LRU poster's grid on the shipped traces: 729 runs, a minute or two
. "$PLOT/lib/experiment.sh"
. "$PLOT/lib/pc_lru.sh"

run_grid "$PLOT/experiments/pc_lru.sweep" pc_lru_grid
set -- grid/results.csv "title=Synthetic traces"
figure pc_lru_buffer latency_by_buffer "$@" page_capacity=8KiB aged_ratio=70%
figure pc_lru_page latency_by_page "$@" aged_ratio=70%
figure pc_lru_aging latency_by_aging "$@" page_capacity=8KiB
figure pc_lru_scaling latency_by_scaling "$@" page_capacity=8KiB aged_ratio=70%
