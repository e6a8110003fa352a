# The README's example: what PC-LRU does for a recorded file server on a QLC drive
# shellcheck shell=sh source=plot/lib/experiment.sh
. "$PLOT/lib/experiment.sh"

sweep qlc_16k.par fileserver.trace.xz --set buffer_flush=demand \
    --vary buffer_policy=lru,pc-lru,pc-lru:adaptive --vary dram_capacity=256KiB,1MiB,4MiB,16MiB \
    --show ssd.flash.rmw_reads,latency_ns.write.mean --out example
figure pc_lru_example line example/results.csv x=dram_capacity panel= log=0 \
    y=ssd.flash.rmw_reads,latency_ns.write.mean 'title=PC-LRU against LRU in the write buffer' \
    'subtitle=A recorded file server on a QLC drive with 16 KiB units'
