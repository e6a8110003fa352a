# The sweep behind the default cap on Tri-List's third list
# shellcheck shell=sh source=plot/experiments/study.lib
. "$PLOT/experiments/study.lib"

quiet_sweep caps 8mb_8k.par pgbench.pages tpcc.gen tatp.gen --set host_page=8KiB --set replay=closed \
    --set warmup=80000 --set device_model=flat --vary host_cache=1%,2%,5%,10%,20% \
    --vary host_policy=tl:0%,tl:10%,tl:20%,tl:30%,tl:40%,tl:50%,tl:60%,tl:70%,tl:80%,tl:90%

# Tri-List does not look at costs, so one run's counts serve for any ratio.
columns caps/results.csv trace host_cache host_policy host_cache.reads host_cache.writebacks |
    awk -F '\t' '
    function note(row, ratio) {
        logs[row, $3] += log(($4 + ratio * $5) / (reads[$1, $2] + ratio * writes[$1, $2]))
        cells[row, $3]++
    }
    function show(row,    line, i) {
        line = "| " row " |"
        for (i = 1; i <= caps; i++)
            line = line sprintf(" %+.1f%% |", 100 * (exp(logs[row, cap[i]] / cells[row, cap[i]]) - 1))
        print line
    }
    BEGIN { ratios = split("1.8 4 10", ratio, " ") }
    $3 == "tl:0%" { reads[$1, $2] = $4; writes[$1, $2] = $5; next }
    !seen[$3]++ { cap[++caps] = $3; head = head " " substr($3, 4) " |"; rule = rule " --- |" }
    { for (r = 1; r <= ratios; r++) { note(ratio[r], ratio[r]); note("All", ratio[r]) } }
    END {
        print "| Write / read cost |" head "\n| --- |" rule
        for (r = 1; r <= ratios; r++) show(ratio[r])
        show("All")
    }'
