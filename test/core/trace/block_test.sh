# shellcheck shell=sh
# Linux's block events, from each tool. Expected lines are worked out from the inputs.
# shellcheck source=test/core/trace/gives.sh
. "$ROOT/test/core/trace/gives.sh"

sda=8388608 sdb=8388624 dm=265289728 nvme=271581184

# Each device has its own stage, however late in the file it shows.
gives "0 $dm 1000 8 0/210000 $sdb 5000 8 1/400000 $dm 2000 8 0/" "$cases/two.blkparse"
gives "0 $sdb 5000 8 1/" "$cases/two.blkparse" --set devices=8,16
awk 'BEGIN { for (i = 0; i < 2000; i++) print "8,0 0", i, "0.0 7 Q W", 8 * i, "+ 8 [db]"
    print "8,0 0 1 1.0 7 D W 0 + 16000 [db]" }' >t
gives "0 $sda 0 16000 0/" t

# A volume's requests that are remapped, through a partition, to a traced drive count once.
holding '253,0 0 1 0.1 7 Q W 0 + 8 [db]' '8,17 0 1 0.2 7 A W 8 + 8 <- (253,0) 0' \
    '8,16 0 2 0.3 7 A W 2056 + 8 <- (8,17) 8' '8,16 0 3 0.4 7 D W 2056 + 8 [db]'
gives "0 $sdb 2056 8 0/" t
gives "0 $dm 0 8 0/" t --set blkparse_action=Q
# So do those of a multipath device, which issues them itself, and those in raw fields.
holding 'db-7 [000] 0.1: block_rq_issue: 253,0 W 4096 () 8 + 8 [db]' \
    'db-7 [000] 0.2: block_rq_remap: 8,16 W 8 + 8 <- (253,0) 8 1' \
    'db-7 [000] 0.3: block_rq_issue: 8,16 W 4096 () 8 + 8 [db]'
gives "0 $sdb 8 8 0/" t
holding "db-7 [000] 0.1: block_bio_queue: dev=$dm sector=0 nr_sector=8 rwbs=W comm=db" \
    "db-7 [000] 0.2: block_bio_remap: dev=$sdb sector=8 nr_sector=8 old_dev=$dm old_sector=0 rwbs=W" \
    "db-7 [000] 0.3: block_rq_issue: dev=$sdb sector=8 nr_sector=8 bytes=4096 rwbs=W comm=db cmd="
gives "0 $sdb 8 8 0/" t

# Requeues: before the first issue, twice over, and of what a partial completion left.
gives "0 $sda 1000 8 0/271000 $sda 2000 8 0/" "$cases/requeue.blkparse"
for action in D R D R R D C R D; do echo "8,0 0 1 0.0 7 $action W 8 + 8 [0]"; done >t
gives "0 $sda 8 8 0/0 $sda 8 8 0/" t
holding '8,0 0 1 0.0 7 D R 0 + 16 [a]' '8,0 0 2 0.1 7 C R 0 + 8 [0]' \
    '8,0 0 3 0.2 7 R R 8 + 8 [0]' '8,0 0 4 0.3 7 D R 8 + 8 [a]'
gives "0 $sda 0 16 1/" t

early="0 $sda 200 8 0/1000000 $sda 300 8 0/10000000 $sda 100 8 0/15000000 $sda 400 8 0/"
gives "$early" "$cases/early.blkparse"
sed s/1266874889/18446744073/ "$cases/early.blkparse" >t
gives "$early" t
# blkparse prints such an event last, however long the trace. That is no jump of the clock.
holding '8,0 0 1 0.0 7 D W 8 + 8 [a]' '8,0 0 2 100.0 7 D W 16 + 8 [a]' \
    '8,0 1 1 1266874889.708551616 7 D W 0 + 8 [a]'
gives "0 $sda 0 8 0/1000000 $sda 8 8 0/100001000000 $sda 16 8 0/" t --set clock_jumps=error

gives "0 $nvme 8 8 0/40000 $nvme 8 8 1/" "$cases/zoned.blkparse"
contains err 'skipped 4 lines, this being the first: a zone command'
contains err 'zone commands are not simulated'

# F before the op is a flush, and after it FUA.
holding '8,0 0 1 0 7 Q FWS [db]' '8,0 0 2 1 7 Q FWFS 8 + 8 [jbd2]' '8,0 0 3 2 7 Q RA 0 + 8 [db]'
gives "0 $sda 0 0 F/1000000000 $sda 0 0 F/1000000000 $sda 8 8 WF/2000000000 $sda 0 8 1/" t
echo '8,0 0 4 3 7 Q W 12' >>t
refused 2 't:4: the event ends before' convert t

# Among completions, a flush is an empty write, unless the kernel shows the flush itself.
holding 'db-7 [000] 1.0: block_rq_insert: 8,0 FWS 0 () 0 + 0 [db]' \
    'db-7 [000] 2.0: block_rq_complete: 8,0 WS () 0 + 0 [0]' \
    'db-7 [000] 3.0: block_rq_complete: 8,0 W (15 10 00) 0 + 0 [0]' \
    'db-7 [000] 4.0: block_rq_complete: 8,0 W () 8 + 8 [0]'
gives "0 $sda 0 0 F/2000000000 $sda 8 8 0/" t
echo 'db-7 [000] 5.0: block_rq_complete: 8,0 FF () 18446744073709551615 + 0 [0]' >>t
gives "0 $sda 8 8 0/1000000000 $sda 0 0 F/" t

is ftrace "$cases/ftrace.txt"
gives '0 187695104 7380712 8 1/' "$cases/ftrace.txt"
gives "0 $sdb 2048 8 1/150000 $sdb 4096 16 WF/190000 $sdb 0 0 F/900000 $sdb 4096 16 2/" \
    "$seeds/ftrace.txt"
lacks err overran
gives "0 $sdb 2048 8 1/150000 $sdb 4096 16 0/900000 $sdb 4096 16 2/" "$seeds/ftrace.other.txt"
contains err 'events were lost'
sed 's|9/9|9/90|' "$seeds/ftrace.txt" >t
is ftrace t
contains err 'kept 9 of 90 events'
holding 'db-7 [000] d... 1234567: block_rq_issue: 8,0 R 0 () 8 + 8 [db]'
refused 2 'trace_clock' convert t
holding 'db-7 [000] 1.5: tracing_mark_write: block_rq_issue: 8,0 R 0 () 0 + 8 [db]' \
    'db-7 [000] 1.5: block_rq_insert: 8,0 R 0 () 8 + 8 [db]'
gives "0 $sda 8 8 1/" t

is perf "$cases/perf.txt"
{ echo '[ perf record: Woken up 1 times to write data ]'; cat "$cases/perf.txt"; } >t
is perf t
gives "0 $nvme 123456 8 0/1000000 $nvme 23456 8 1/" "$cases/perf.txt"
gives "0 $nvme 2048 8 1/150000 $nvme 4096 16 0/200000 $nvme 0 0 F/" "$seeds/perf.txt"

# biosnoop stamps completions: the first request left 740 - 4 us before 0, the next 610 - 178.
is biosnoop "$cases/biosnoop.txt"
rows='0 0 13092560 8 0/304000 0 13092432 8 1/965000 0 13092440 8 0/1965000 1 0 1 1/'
gives "$rows" "$cases/biosnoop.txt"
sed 1d "$cases/biosnoop.txt" >t
gives "$rows" t
gives '0 0 2048 8 1/150000 0 4096 2048 0/900000 1 100 3 0/' "$seeds/biosnoop.txt"
gives '0 0 2048 8 1/150000 0 4096 16 WF/200000 0 0 0 F/900000 0 4096 16 2/' \
    "$seeds/biosnoop.libbpf.txt"
holding 'TIME(ms) DISK COMM PID LAT(ms)' '611 sda bash 4179 10'
refused 2 'no SECTOR column' convert t

# blktrace: version 7, and version 8 from a big-endian machine.
all="0 $sdb 2048 8 1/150000 $sdb 4096 16 WF/200000 $sdb 0 0 F/900000 $sdb 4096 16 2/"
binary=$seeds/blktrace.v1.bin
is blktrace "$binary"
gives "$all" "$binary"
gives "$all" "$seeds/blktrace.v2.bin"
dd if="$binary" 2>/dev/null | gives "$all" -

# The seed has two records of 64 bytes and five of 48. CPU 0 is idle, and CPU 2 has the write.
: >sdb.blktrace.0
{ head -c 176 "$binary"; tail -c 144 "$binary"; } >sdb.blktrace.1
head -c 224 "$binary" | tail -c 48 >sdb.blktrace.2
echo 'a note' >sdb.blktrace.2.txt
for name in sdb sdb.blktrace sdb.blktrace.0 ./sdb.blktrace.2; do
    gives "$all" $name
    lacks err 'out of time order'
done
refused 2 sdb.blktrace.2 inspect sdb.blktrace.1 --json sdb.blktrace.2
gives "$all" sdb
rm sdb.blktrace.0
gives "$all" sdb
contains err 'the file of CPU 0 is not beside it'
head -c 20 "$binary" >>sdb.blktrace.2
refused 2 'sdb.blktrace.2: the record at byte 48 is cut short' convert sdb
refused 2 "is not blktrace's" convert "$cases/perf.txt" --format blktrace
