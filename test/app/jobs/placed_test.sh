# shellcheck shell=sh
# A job's handles reach the SSD's write points. Each job writes 60 pages of 4 KiB.
. "$ROOT/test/lib.sh"
printf '%s\n' '[global]' rw=write size=240k '[a]' fdp=1 plids=1,2,1 '[b]' write_hint=long >placed.fio
echo 'requests = 60; rate = 100; read_share = 0; sequential = 1; handle = 2;' >placed.gen
drive=$ROOT/parameters/8mb_4k.par

run "$drive" placed.fio --set dram_capacity=0 --verify --json -
expect 'ssd.handles[1].written_bytes' $((40 * 4096))
expect 'ssd.handles[2].written_bytes' $((20 * 4096))
expect 'ssd.handles[3].written_bytes' $((60 * 4096))

run "$drive" placed.gen placed.fio --set dram_capacity=0 --verify --json -
expect 'ssd.handles[2].written_bytes' $((80 * 4096))
