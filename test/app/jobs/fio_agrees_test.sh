# shellcheck shell=sh
# Real fio, on its null engine, issues the requests that we do.
. "$ROOT/test/lib.sh"
command -v fio >/dev/null || { echo "SKIPPED: fio is not installed"; exit 0; }
printf 'device_model = flat; ssd_read_cost = 1us; ssd_write_cost = 1us;\n' >flat.par

# Leaves "OP OFFSET BYTES" lines in theirs and ours, from job.fio. Our log has no flushes.
both() {
    rm -f log
    fio --minimal job.fio >terse 2>&1 || fail "fio refuses $(cat job.fio): $(cat terse)"
    awk 'NF >= 4 && $(NF - 2) ~ /^(read|write|trim|sync|datasync)$/ {
        op = $(NF - 2) ~ /sync/ ? "F" : toupper(substr($(NF - 2), 1, 1))
        print op, $(NF - 1), $NF }' log >theirs
    run flat.par job.fio --requests requests --json -
    awk -F, 'NR > 1 { printf "%s %.0f %d\n", $5, $3 * 512, $4 * 512 }' requests >ours
    [ -s ours ] || fail "no requests from $(cat job.fio)"
}

job() {
    printf '%s\n' '[global]' ioengine=null filename=f write_iolog=log '[job]' "$@" >job.fio
    both
}

# same VIEW KEY...: the two logs are equal once VIEW has been through them.
same() {
    view=$1
    shift
    job "$@"
    grep -v ^F theirs | "$view" >wanted
    "$view" <ours | cmp -s - wanted || fail "$view differs from fio's for $*"
    expect requests.flushes "$(grep -c ^F theirs || :)"
}
totals() { awk '{ n[$1]++; b[$1] += $3 } END { for (op in n) print op, n[op], b[op] }' | sort; }
offsets() { cut -d' ' -f2 | sort; }

same cat rw=read size=70k bs=8k offset=1m
same cat rw=write bs=4k,16k size=64k io_size=160k
same cat rw=write:4k size=32k
same cat rw=read:-8k size=32k
same cat rw=trim bs=,,8k size=64k io_size=16k loops=3
same cat rw=trimwrite size=64k number_ios=5
same cat rw=read filesize=1m size=25% io_size=50%
same cat rw=write size=64k fsync=4
same uniq rw=read size=64k iodepth=4 # fio logs a request again each time that it is put back
same cat rw=write size=64k fdatasync=3 end_fsync=1 kb_base=1000 bs=4KiB
same cat rw=write size=16k end_fsync=1 loops=2
same sort rw=read size=16k numjobs=3 offset=8k offset_increment=1m
same sort rw=randwrite size=1m offset=1g loops=2
same sort rw=randtrimwrite size=1m bs=64k
same sort rw=randtrim size=256k random_generator=lfsr
same offsets rw=randrw size=1m
same totals rw=randread size=64k io_size=1m norandommap
same totals rw=randread size=64k number_ios=5 loops=2
printf 'rw=write\nsize=64k\n' >part
export BLOCK=16k
# shellcheck disable=SC2016
same cat 'include part' 'bs=${BLOCK} ; a comment' '[next]' stonewall size=8k

# alike SCATTERED MIB KEY...: every share is within a point. Each hash scatters blocks its own way.
alike() {
    scattered=$1 mib=$2
    shift 2
    job "size=${mib}m" "$@"
    for side in theirs ours; do
        awk -v size=$((mib << 20)) -v scattered="$scattered" -f "$ROOT/test/app/jobs/shares.awk" \
            $side >$side.shares
    done
    awk -F= '{ gap[$1] += FILENAME ~ /ours/ ? $2 : -$2 }
        END { for (name in gap) if (gap[name] > 1 || gap[name] < -1) print name, gap[name] }' \
        ours.shares theirs.shares >gaps
    [ ! -s gaps ] || fail "shares differ from fio's for $*: $(cat gaps)"
}

alike 0 1024 rw=randrw rwmixread=70 bssplit=4k/50:8k/:64k/,4k/20:16k/80 norandommap
alike 0 512 rw=randwrite bsrange=4k-32k
alike 0 256 rw=randrw rwmixwrite=20 percentage_random=30,80
alike 0 256 rw=randread:4 rw_sequencer=identical random_distribution=zoned:60/10:30/20:10/
alike 0 256 rw=randread blockalign=1k random_distribution=zoned_abs:70/32m:30/128m
alike 1 16 rw=randread io_size=200m random_distribution=zipf:1.2
alike 1 16 rw=randread io_size=200m random_distribution=pareto:0.3
alike 1 16 rw=randread io_size=200m random_distribution=normal:20

# Keys of time. fio sleeps on a real clock, which a busy machine upsets, so each may try again.
# Jobs are told apart by their MiB of offset.
retry() {
    for _ in 1 2 3 4 5 6 7 8; do "$@" && return; done
    fail "$1 differs from fio's: $(cat gaps)"
}
counts() { awk '{ n[$1 int($2 / 1048576)]++ } END { for (k in n) print k, n[k] }' "$1" | sort; }

in_time() {
    printf '%s\n' '[global]' ioengine=null filename=f write_iolog=log size=1m time_based \
        runtime=450ms '[a]' rate_iops=10 '[b]' offset=1m rw=write rate=80k bs=8k \
        '[c]' offset=2m rw=rw rate_iops=5,10 \
        '[d]' offset=3m thinktime=100ms thinktime_blocks=3 >job.fio
    both
    counts theirs >wanted
    counts ours | diff wanted - >gaps
}

# fio's log has the ramp's requests too, but its report, whose sixth field is KiB read, does not.
after_ramp() {
    job size=1m time_based rate_iops=1000 ramp_time=300ms runtime=500ms
    awk -F';' -v ours="$(figure bytes.read)" '{ share = $6 * 1024 / ours }
        END { print share; exit !(share > 0.99 && share < 1.01) }' terse >gaps
}

# Each job adds its log to the file as it ends.
in_order() {
    printf '%s\n' '[global]' ioengine=null filename=f write_iolog=log size=8k '[a]' startdelay=300ms \
        '[b]' offset=1m '[c]' offset=2m wait_for=a '[d]' offset=3m stonewall >job.fio
    both
    diff theirs ours >gaps
}
retry in_time
retry after_ramp
retry in_order
