# PC-LRU's verdict, second part: recorded workloads on drives of today, and where it pays
# shellcheck shell=sh source=plot/experiments/study.lib
. "$PLOT/experiments/study.lib"

# With 4 KiB units, the partition starts at sector 63, as old tools put it.
printf 'include = %s;\naddress_shift = 31.5KiB;\n' "$ROOT/parameters/nvme_4t.par" >shifted.par

# race NAME ARGS...: under $seed. Each varies the buffer and the flush, if only over one value.
race() {
    name=$1$seed
    shift
    quiet_sweep "$name" shifted.par oltp.ascii kv.ascii build.ascii fileserver.ascii --set aged_ratio=90% \
        --vary parameters=shifted.par,qlc_16k.par,qlc_64k.par --vary "seed=$seed" "$@" \
        --vary buffer_policy=lru,pc-lru,pc-lru:adaptive,bplru
    columns "$name/results.csv" trace parameters buffer_flush dram_capacity seed buffer_policy \
        latency_ns.write.mean ssd.flash.rmw_reads
}

# A seed ages the drive, and gives each recording its starting point and its place in the first TiB.
seeds=3
unpack_recordings '0|1|F'
for seed in $(seq $seeds); do
    for name in $recordings; do excerpt "$name" "$seed" $seeds 1048576 whole >"$name.ascii"; done
    race background --vary buffer_flush=background --vary dram_capacity=1MiB,64MiB
    race demand --vary buffer_flush=demand --vary dram_capacity=256KiB,1MiB,4MiB,16MiB
done >cells.tsv
rm ./*.ascii ./*.whole
tabulate pc_lru_recorded cells.tsv
figure pc_lru_pays line changes.csv x=dram_capacity y=change series=unit log=0 'x_label=Write buffer' \
    'y_label=Change in write latency (%)' 'title=Where PC-LRU pays: its change in mean write latency from LRU' \
    'subtitle=Recorded workloads; writes wait for their evictions'
