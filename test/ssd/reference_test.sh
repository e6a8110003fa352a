# Against SSDSim 2.x and an independent model, on the public Financial1 trace.
. "$ROOT/test/lib.sh"
need_data
stock=$SSDSIM_DATA/parameters/huaicheng+ssdsim.parameters
trace=$SSDSIM_DATA/block/financial1.ascii

while read -r buffer programs rmw read_ns write_ns; do
    run "$stock" "$trace" --set dram_capacity="$buffer" --set advanced_command=0 --verify --json -
    expect ssd.flash.host_programs "$programs"
    expect ssd.flash.rmw_reads "$rmw"
    expect ssd.initial_pages.valid 7477
    near "$(figure latency_ns.read.mean)" "$read_ns" 0.075
    near "$(figure latency_ns.write.mean)" "$write_ns" 0.05
done <<END
131072 12003 758 133172 132945
1048576 9641 162 130086 100939
8388608 2920 10 127819 32442
END

while read -r buffer page policy full partial; do
    run "$stock" "$trace" --set dram_capacity="$buffer" --set page_capacity="$page" \
        --set buffer_policy="$policy" --json -
    expect ssd.buffer.full_evictions "$full"
    expect ssd.buffer.partial_evictions "$partial"
done <<END
128KiB 2KiB lru 9937 2066
128KiB 2KiB pc-lru 10154 1572
128KiB 4KiB lru 4608 2136
128KiB 4KiB pc-lru 4717 1706
8MiB 4KiB lru 1368 147
8MiB 4KiB pc-lru 1388 71
END

for case in msnfs:149999 dtrs:127043 financial1:10000; do
    run "$ROOT/parameters/8mb_4k.par" "$SSDSIM_DATA/block/${case%:*}.ascii" --verify --json -
    expect requests.completed "${case#*:}"
    expect trace.wrapped 0
done

# The preset is SSDSim's own drive.
run "$stock" "$trace" --json -
flatten | grep -E '^(latency_ns|ssd\.flash)' >stock
run "$ROOT/parameters/ssdsim.par" "$trace" --json -
flatten | grep -E '^(latency_ns|ssd\.flash)' | diff stock - >&2 || fail "ssdsim.par differs from the stock file"
