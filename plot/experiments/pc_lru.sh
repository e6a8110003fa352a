# PC-LRU's verdict, first part: the poster's grid on synthetic stand-ins for its traces
# shellcheck shell=sh source=plot/experiments/pc_lru.lib
. "$PLOT/experiments/pc_lru.lib"

run_grid 'msn.gen msn_cfs.gen dtrs.gen' --set requests=25000 --vary seed=1..3
show_grid pc_lru_grid
set -- grid/results.csv "subtitle=Synthetic traces on ssdsim.par"
figure pc_lru_buffer latency_by_buffer "$@" page_capacity=8KiB aged_ratio=70%
figure pc_lru_page latency_by_page "$@" aged_ratio=70%
figure pc_lru_aging latency_by_aging "$@" page_capacity=8KiB
figure pc_lru_scaling latency_by_scaling "$@" page_capacity=8KiB aged_ratio=70%
