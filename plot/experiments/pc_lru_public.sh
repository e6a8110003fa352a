# The PC-LRU poster's grid on four public block traces
# shellcheck shell=sh source=plot/experiments/pc_lru.lib
. "$PLOT/experiments/pc_lru.lib"
need_data

# A seed ages the drive and picks as many requests as the stand-ins have. Financial1 has fewer, and runs whole.
names='msnfs dtrs financial1 systor'
seeds=4
for name in $names; do unpack "$name" "$SSDSIM_DATA/block/$name.ascii" '0|1'; done
for seed in $(seq $seeds); do
    for name in $names; do excerpt "$name" "$seed" $seeds 0 25000 >"$name.ascii"; done
    run_grid 'msnfs.ascii dtrs.ascii financial1.ascii systor.ascii' --vary "seed=$seed"
done
rm ./*.ascii ./*.whole
show_grid pc_lru_grid_public
