# What is particular to each format. The expected lines are worked out by hand from the seeds.
. "$ROOT/test/lib.sh"
seeds=$ROOT/test/fuzz/seeds

# gives 'LINE/LINE/' ARGS...
gives() {
    want=$1
    shift
    run convert "$@"
    [ "$(tr '\n' / <out)" = "$want" ] || fail "convert $* gave $(cat out)"
}

# ETW: the write completes first but arrived second; the header may order the columns otherwise.
gives '0 0 2048 8 1/150000 0 4096 16 0/' "$seeds/etw.csv"
contains err '1 flushes'
printf 'DiskRead,DiskNum,IOSize,ByteOffset,ElapsedTime,TimeStamp\nDiskRead,3,0x200,0x400,9,5\n' >etw
gives '0 3 2 1 1/' etw
contains err 'before tracing began'
printf '%s, 0xfe10, 0x0400, 0x1000, 20, 3, 0x43, 20\n' 'DiskRead, 50, a.exe (4), 7' \
    'DiskRead, 51, a.exe (4), 7, 1' 'DiskWrite, 52, b, c.exe (4), 7, 1' >etw
gives '0 3 2 8 1/1000 3 2 8 1/2000 3 2 8 0/' etw
echo 'DiskRead, 50, a.exe (4), 7, 0xfe10, 0x0400, 0x1000, 0x20, 3, 4' >etw
refused 2 'ElapsedTime "0x20"' convert etw

# blkparse: one stage; a requeued request counts once; a SCSI command not at all.
sdb=8388624
gives "0 $sdb 2048 8 1/150000 $sdb 4096 16 0/900000 $sdb 4096 16 2/" "$seeds/blkparse.txt"
run inspect "$seeds/blkparse.txt" --json -
expect skipped_lines 7
gives "0 $sdb 2048 8 1/" "$seeds/blkparse.txt" --set blkparse_action=C
grep -v ' D ' "$seeds/blkparse.txt" >queued
gives "0 $sdb 2048 8 1/" queued
contains err 'not a Q'
awk 'BEGIN { for (cpu = 0; cpu < 256; cpu++) print "Input file sdb.blktrace." cpu " added" }' |
    cat - queued >many
gives "0 $sdb 2048 8 1/" many

# fio: the version 3 log is fio 3.33's own, of a run that reported 5 reads and 3 writes.
run inspect "$seeds/fio.3.log" --json -
expect requests.reads 5
expect requests.writes 3
expect span_ns 83140000
expect 'devices[1].name' b.dat
cat "$seeds/fio.3.log" "$seeds/fio.3.log" >twice
run inspect twice --json -
expect span_ns $((83140000 + 96030000))
gives '0 0 2048 8 1/150000 0 4096 16 0/900000 0 4096 16 2/' "$seeds/fio.2.log"
grep -v wait "$seeds/fio.2.log" >untimed
run inspect untimed --json -
expect time_unit null
echo '/dev/sdb erase 0 512' >>untimed
refused 2 'untimed:9: "erase" is not an action' convert untimed

gives '0 0 2048 8 1/150000 0 4096 16 0/' "$seeds/systor.csv"
contains err 'systor.csv:4: skipped 1 line: a request whose op was not recorded'

gives '0 0 2048 8 1/9150000 0 4096 16 0/' "$seeds/validate.txt"

gives '0 0 56 8 1/0 0 24 8 0/0 0 56 8 1/0 0 96 8 1/' "$seeds/pages.txt"
gives '0 0 112 16 1/0 0 48 16 0/0 0 112 16 1/0 0 192 16 1/' "$seeds/pages.txt" --set host_page=8KiB
run inspect "$seeds/pages.txt" --set time_unit=ms
contains err 'no effect'

# csv: a header says what it can, the options the rest, and no unit is guessed.
gives '0 0 2048 8 1/150000 0 4096 16 0/900000 1 100 32 2/' "$seeds/csv.named.csv"
grep -v @ "$seeds/csv.mapped.txt" >mapped
gives '0 0 2048 8 1/150000 0 4096 16 0/' mapped $(sed -n 's/^@/--set /p' "$seeds/csv.mapped.txt")
printf 'timestamp,op,offset,size\n5,R,1024,1\n7,W,4096,2\n' >vague
refused 2 'vague:1: the file does not say what unit the time is in' convert vague
refused 2 '--set csv_address_unit=' convert vague --set time_unit=us
units='--set time_unit=us --set csv_address_unit=bytes --set csv_size_unit=sectors'
gives '0 0 2 1 1/2000 0 8 2 0/' vague $units
gives '0 0 2 1 1/0 0 8 1 1/' vague $units --set csv_time=none --set csv_op=none --set csv_size=none
refused 2 'no such column' convert vague $units --set csv_size=length
refused 2 'also the column of csv_address' convert vague $units --set csv_size=3
refused 2 'vague:3: the op "W" in column 2' convert vague $units --set csv_write=put

# A header that contradicts the format that the rows would fit is believed.
printf 'time_us device sectors sector op\n0 0 8 100 R\n5 0 16 200 W\n' >swapped
gives '0 0 100 8 1/5000 0 200 16 0/' swapped
