# Keeping data apart on the recorded database and key-value traces: hints, SepBIT and GC's choice
# shellcheck shell=sh source=plot/experiments/study.lib
. "$PLOT/experiments/study.lib"

# Erases are shortened with the blocks, so that they take the same share of the time.
cat >small.par <<END
include = $ROOT/parameters/nvme_4t.par;
channel number = 2; chip number = 2; page number = 6; t_BERS = 18us;
parity = 0; dram capacity = 4MiB;
aging model = sequential; aged ratio = 100%;
END

# pack TRACE LOGS: closes up the MiBs that the trace never touches, and drops its trims. Leaves
# packed.trace and the ranges of the logs, and prints the packed MiBs and the requests.
pack() {
    ssdsim convert "$ROOT/traces/$1.trace.xz" >whole.trace 2>convert.log || { cat convert.log >&2 && exit 1; }
    awk -v logs="$2" '
        $5 != 0 && $5 != 1 { next }
        NR == FNR {
            for (mib = int($3 / 2048); mib * 2048 < $3 + $4; mib++) touched[mib] = 1
            last = mib > last ? mib : last
            next
        }
        !size { for (mib = 0; mib <= last; mib++) { packed[mib] = size + 0; size += mib in touched } }
        {
            $3 = packed[int($3 / 2048)] * 2048 + $3 % 2048
            print >"packed.trace"
            requests++
        }
        END {
            for (i = split(logs, edges, "[ -]"); i > 0; i -= 2) {
                range = packed[edges[i - 1]] "MiB, " packed[edges[i]] "MiB, "
                print range 1 >"together.ranges"
                print range (i / 2) >"apart.ranges"
            }
            print size, requests
        }' whole.trace whole.trace
}

scheme() {
    printf 'include = drive.par;\n%s\n' "$2" >"$1.par"
    schemes=$schemes${schemes:+,}$1.par
}

# compare TRACE WARM_PASSES PAGES LOGS: measures the two passes that follow the warm ones.
compare() (
    mkdir "$1"
    cd "$1" || exit
    pack "$1" "$4" >packed
    read -r mib requests <packed
    # The raw size, at 12.7% spare, in whole superblocks of 1.5 MiB.
    printf 'include = ../small.par;\ncapacity = %sKiB;\nrepeat = %s;\nwarmup = %s;\n' \
        $(((mib * 2000 / 873 / 3 + 1) * 1536)) $(($2 + 2)) $(($2 * requests)) >drive.par
    schemes=''
    scheme one_point 'gc_write_point = off;'
    for policy in greedy marginal; do
        scheme "gc_point_$policy" "gc_policy = $policy;"
        scheme "sepbit_$policy" "gc_policy = $policy; separation = sepbit;"
        scheme "logs_together_$policy" "gc_policy = $policy; handle_ranges = together.ranges;"
        scheme "logs_apart_$policy" "gc_policy = $policy; handle_ranges = apart.ranges;"
    done
    quiet_sweep grid one_point.par packed.trace --vary page_number="$3" --vary parameters="$schemes"
    printf '\n%s, %s MiB\n\n' "$1" "$mib"
    echo '| Scheme | Pages a block | Byte amplification | Read p99 (us) |'
    echo '| --- | ---: | ---: | ---: |'
    columns grid/results.csv parameters page_number ssd.byte_amplification latency_ns.read.p99 |
        awk -F '\t' '{ sub(/\.par$/, "", $1); printf "| %s | %d | %.2f | %.0f |\n", $1, $2, $3, $4 / 1000 }'
)

# The logs, in MiB, are where the first 30 s show them, with the sizes that their owners give them.
# ext4's journal, InnoDB's doublewrite area and its redo log:
compare oltp 4 6,3 '1920-1984 2081-2083 2178-2274'
# ext4's journal, and RocksDB's first write-ahead log:
compare kv 8 6 '1920-1984 2289-2295'
