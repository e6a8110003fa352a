# Tri-List's verdict: against its rivals on PostgreSQL's pool, in I/O cost and on a drive of today
# shellcheck shell=sh source=plot/experiments/study.lib
. "$PLOT/experiments/study.lib"

# race NAME PARAMS ARGS...: the warm-up fills the cache, so dirty pages left at the end are no gift.
race() {
    name=$1 parameters=$2
    shift 2
    quiet_sweep "$name" "$parameters" "$ROOT"/traces/pool/tpcc_*.pages.xz --set host_page=8KiB \
        --set warmup=300000 "$@"
}

# flat_race NAME WRITE_COST POLICIES
flat_race() {
    race "$1" flat.par --set ssd_write_cost="$2"us --vary host_cache=1%,5%,10%,20%,40% \
        --vary host_policy="$3"
    columns "$1/results.csv" trace host_cache host_policy host_cache.reads host_cache.writebacks \
        host_cache.cost_ratio
}

# Only CASA looks at the costs, so the others' counts serve for any.
printf '%s;\n' 'device_model = flat' 'ssd_read_cost = 1us' >flat.par
flat_race cheap 2 lru,tl,cflru,cfdc,casa,lirs,arc,s3-fifo >counts.tsv
flat_race dear 10 casa >>counts.tsv
tabulate tri_list counts.tsv
figure tri_list cost_by_cache costs.csv y=cost relative=1 'y_label=Change in I/O cost from LRU (%)' \
    'title=I/O cost of replacement policies' subject=tl \
    "subtitle=PostgreSQL's pool, TPC-C-like load"

# The pool's pages are the drive's only data, and its write buffer is as shipped.
race drive nvme_4t.par --set host_cache=10% --set queue_length=32 --set aged_ratio=90% \
    --vary host_policy=lru,tl,lirs,s3-fifo
columns drive/results.csv trace host_policy elapsed_ns ssd.flash.host_programs >drive.tsv
tabulate tri_list_drive drive.tsv
