# shellcheck shell=sh
# The controller's rounds and the buffer's segments, in cases that can be worked out.
. "$ROOT/test/lib.sh"

cat >drive.par <<END
channel_number = 1; chip_number = 1; die_number = 1; plane_number = 1; page_capacity = 4KiB;
block_number = 4096; t_bers = 0; t_r = 0; t_prog = 100us; t_wc = 0; t_rc = 0;
END

# latencies: of the requests in ./requests.csv, in us and in order of size.
latencies() {
    awk -F, 'NR > 1 { print $7 / 1000 }' requests.csv | sort -n | tr '\n' ' '
}

# Four reads come at once. The first has a round to itself, 10 + 2 us, and the other three share the
# next: they end at 12 + 10 + 2 us, and 2 and 4 us later.
printf '0 0 %d 8 1\n' 0 8 16 24 >four.ascii
run drive.par four.ascii --requests requests.csv --set t_controller_round=10us --set t_controller_read=2us
[ "$(latencies)" = '12 24 26 28 ' ] || fail "the reads end at $(latencies)"

# Half of the buffer, 32 pages, is room for data on its way to flash. Once that is full, each write
# waits for one program. With segments of 8 pages, one write in 8 waits for 8, at the same rate.
printf '[job]\nrw=write\nbs=4k\nnumber_ios=20000\n' >job.fio
set -- drive.par job.fio --json - --set dram_capacity=256KiB --set buffer_flush=background
run "$@"
near "$(figure latency_ns.write.mean)" 100000 0.01
near "$(figure latency_ns.write.p99)" 100000 0.01
run "$@" --set buffer_segment=32KiB
near "$(figure latency_ns.write.mean)" 100000 0.01
near "$(figure latency_ns.write.p50)" 1000 0.01
near "$(figure latency_ns.write.p99)" 793000 0.01

# With exponential sizes, one write in 8 still waits, and 1% of all for over 8 ln(100 / 8) = 20 programs.
run "$@" --set buffer_segment=32KiB --set buffer_segment_spread=1
near "$(figure latency_ns.write.mean)" 100000 0.01
near "$(figure latency_ns.write.p99)" 2000000 0.07

# A segment is at most the room.
run "$@" --set buffer_segment=1MiB
near "$(figure latency_ns.write.p99)" 3169000 0.04
