# The PC-LRU poster's grid on four public block traces
# shellcheck shell=sh source=plot/experiments/pc_lru.lib
. "$PLOT/experiments/pc_lru.lib"
need_data

traces='msnfs.ascii dtrs.ascii financial1.ascii systor.ascii'
for trace in $traces; do ln -sf "$SSDSIM_DATA/block/$trace" .; done
run_grid pc_lru_grid_public "$traces" --vary seed=1
