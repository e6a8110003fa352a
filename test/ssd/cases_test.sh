# shellcheck shell=sh
# Faults that showed only at full size or at the edges, and the presets of today's drives.
. "$ROOT/test/lib.sh"
cases=$ROOT/test/ssd/cases

# A full drive under random writes never freezes. A superblock is erased after about 200,000.
echo 'requests = 260000; read_share = 0; size = 4KiB; footprint = 3TiB;' >writes.gen
run nvme_4t.par writes.gen --set replay=closed --set queue_length=32 --set aged_ratio=1 \
    --set timeline_interval=20ms --timeline rows.csv --json -
holds "$(figure ssd.flash.erases) >= 256 && $(figure latency_ns.all.max) < 20e6"
awk -F, 'NR > 1 && !$2 { exit 1 } END { exit NR < 20 }' rows.csv || fail "nothing completes in a row"

# The summary keeps to 100 columns with every part of a request's time. A dynamic SLC cache fills,
# and dense writes then lower its limit, which the summary must not give as "6 MiB of 4 MiB in use".
echo 'requests = 140; read_share = 0; size = 128KiB; sequential = 100%; footprint = 24MiB;' >fill.gen
run "$ROOT/test/options/ssd.par" fill.gen --set replay=closed --set aged_ratio=0 \
    --set initial_data=none --set host_link_rate=2e9 --set map_cache=64KiB --set cell_type=tlc \
    --set slc_cache_dynamic=1GiB
holds "$(awk 'length > 100' out | wc -l) == 0"
contains out '  + link '
contains out 'full at the end: its limit is'

# Partial pages show in the bytes, which come first.
echo 'requests = 20000; read_share = 0; size = 4KiB; footprint = 3TiB;' >few.gen
run nvme_4t.par few.gen --set mapping_unit=page --set parity=0 --set dram_capacity=0
grep -i -m1 amplification out >first
contains first "Amplification 4.00 bytes"

# Aging leaves no work behind, at any threshold and under any model.
for setting in aging_model=invalid aging_model=steady aging_model=sequential aged_ratio=1 \
    gc_hard_threshold=90% mapping_unit=1KiB; do
    run "$cases/debt.par" "$cases/debt.ascii" --set "$setting" --set idle_gc=off --json -
    expect ssd.flash.erases 0
    expect ssd.flash.gc_reads 0
    expect ssd.wear.lifetime_ns null
done
run "$cases/debt.par" "$cases/debt.ascii" --json -
expect latency_ns.all.max 122575

for setting in gc_write_point=off gc_write_point=on mapping_unit=2KiB superblock=on; do
    run "$cases/wear.par" "$cases/wear.gen" --set replay=closed --set wear_leveling=static \
        --set aging_model=steady --set aged_ratio=1 --set "$setting" --json -
    holds "$(figure ssd.wear.max_erases) - $(figure ssd.wear.min_erases) <= 16 + 4"
done

# A trim creates no data. This one discards 200 GiB.
run 8mb_4k.par "$cases/mkfs.blkparse" --json -
expect ssd.initial_pages.valid 1
for model in steady sequential; do
    run nvme_4t.par "$cases/mkfs.blkparse" --set aged_ratio=1 --set aging_model="$model" --json -
    expect ssd.flash.trimmed_pages $((200 * 65536))
done

# The overrides that the preset took when it was page-mapped.
echo 'requests = 300; rate = 1000; size = 12KiB; footprint = 1GiB;' >small.gen
for setting in capacity=16TiB capacity=32TiB capacity=64GiB page_capacity=4KiB page_capacity=64KiB \
    page_number=256 overprovide=1% allocation=static dynamic_allocation=1 advanced_command=0 \
    plane_number=2 chip_number=8 dram_capacity=0; do
    run nvme_4t.par small.gen --set "$setting" --json -
    expect requests.completed 300
done

# 32 TiB is 2^32 units of 8 KiB: too many, unless some are parity.
run nvme_4t.par small.gen --set capacity=32TiB --json -
expect ssd.unit_bytes 8192
run nvme_4t.par small.gen --set capacity=32TiB --set parity=0 --json -
expect ssd.unit_bytes 16384

# A 61 TB drive, at its far end.
echo 'requests = 3000; iodepth = 32; size = 64KiB; offset = 55TiB; footprint = 512GiB;' >far.gen
run qlc_16k.par far.gen --set capacity=64TiB --set aged_ratio=1 --verify --json -
expect ssd.unit_bytes 16384
expect requests.completed 3000

for case in qlc_16k:16384 qlc_64k:65536; do
    run "${case%:*}.par" small.gen --verify --json -
    expect ssd.unit_bytes "${case#*:}"
    [ ! -s err ] || fail "$(cat err)"
done
