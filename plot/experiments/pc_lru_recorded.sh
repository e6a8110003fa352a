# PC-LRU's verdict, second part: recorded workloads on drives of today, and where it pays
# shellcheck shell=sh source=plot/experiments/study.lib
. "$PLOT/experiments/study.lib"

# With 4 KiB units, the partition starts at sector 63, as old tools put it.
printf 'include = %s;\naddress_shift = 31.5KiB;\n' "$ROOT/parameters/nvme_4t.par" >shifted.par

# race NAME ARGS...: each varies the seed, the buffer and the flush, if only over one value.
race() {
    name=$1
    shift
    quiet_sweep "$name" shifted.par oltp.trace.xz kv.trace.xz build.trace.xz fileserver.trace.xz \
        --vary parameters=shifted.par,qlc_16k.par,qlc_64k.par "$@" \
        --vary buffer_policy=lru,pc-lru,pc-lru:adaptive,bplru
    columns "$name/results.csv" trace parameters buffer_flush dram_capacity seed buffer_policy \
        latency_ns.write.mean ssd.flash.rmw_reads
}

# A seed moves only the aging, so the fresh drives need just one.
{
    race shipped --vary buffer_flush=background --vary dram_capacity=64MiB --set aged_ratio=90% \
        --vary seed=1..3
    race background --vary buffer_flush=background --vary dram_capacity=1MiB --vary seed=1
    race demand --vary buffer_flush=demand --vary dram_capacity=256KiB,1MiB,4MiB,16MiB --vary seed=1
} >cells.tsv
tabulate pc_lru_recorded cells.tsv
figure pc_lru_pays line changes.csv x=dram_capacity y=change series=unit log=0 'x_label=Write buffer' \
    'y_label=Change in write latency (%)' 'title=Where PC-LRU pays: its change in mean write latency from LRU' \
    'subtitle=Recorded workloads; writes wait for their evictions'
