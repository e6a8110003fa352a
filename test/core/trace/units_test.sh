# shellcheck shell=sh
# A unit, a column or an op code is taken only on evidence. Expected lines are worked out.
# shellcheck source=test/core/trace/gives.sh
. "$ROOT/test/core/trace/gives.sh"

# The numbers speak against the format: one option settles it, either way.
refused 2 'bytes.trace:1: every address and size is a multiple of 512' convert "$cases/bytes.trace"
contains err '--set size_unit=bytes'
for option in size_unit address_unit; do
    is disksim "$cases/bytes.trace" --set $option=bytes
    expect bytes.written 73728
    expect bytes.read 16384
    expect smallest_drive_bytes $((8388608 + 16384))
    quiet
    is disksim "$cases/bytes.trace" --set $option=sectors
    expect bytes.read 8388608
    quiet
done
is disksim "$cases/bytes.trace" --format disksim
contains err 'read as sectors, but'
holding '0 0 8192 4096 0' '9 0 4096 4096 1'
refused 2 'seem to be in bytes, where ssdsim has sectors' convert t
gives '0 0 16 8 0/9 0 4096 4096 1/' - --set size_unit=bytes --set address_unit=bytes <<END
0 0 8192 4096 0
9 0 2097152 2097152 1
END
holding '0 0 7 4096 0' '9 0 15 8192 1'
refused 2 'every size is a multiple of 512' convert t
gives '0 0 7 8 0/9 0 15 16 1/' t --set size_unit=bytes
holding '0 0 109951162777600 8 0' '9 0 4096 8 1' '20 0 8192 8 1'
refused 2 '--set address_unit=bytes' convert t
holding 0,W,100,8,1577808000000000 0,R,108,8,1577808000000001 0,R,7,16,1577808000000002
refused 2 'seem to be in sectors, where alibaba has bytes' convert t
gives '0 0 100 8 0/1000 0 108 8 1/2000 0 7 16 1/' t --set size_unit=sectors

# Large requests in sectors are read as ever; one small one, however late, ends all doubt.
awk 'BEGIN { for (i = 0; i < 9; i++) print 1000 * i, 0, 2048 * i, 2048, 0 }' >t
is ssdsim t
expect bytes.written $((9 * 1048576))
awk 'BEGIN { for (i = 0; i < 9; i++) print 5000000 * i, 0, 8192 * i, 8192, 0 }' >t
is ssdsim t
expect bytes.written $((9 * 4194304))
contains err 'read as sectors, but'
awk '{ $1 /= 1000; print }' t | refused 2 'seem to be in bytes' convert -
awk 'BEGIN { for (i = 0; i < 5000; i++) print 1000 * i, 0, 4096 * i, 4096, 0; print 5e6, 0, 1, 8, 1 }' >t
is ssdsim t
quiet

# A header, also behind a comment's mark, is followed, or refused with the option that follows it.
gives '0 0 8 8 0/1000000 0 16 8 1/2000000 0 16 8 0/' "$cases/commented.trace"
refused 2 '--set time_unit=' convert "$cases/headed.trace"
gives '0 0 4096 8 0/1000 0 8192 8 1/2000 0 8192 8 0/' "$cases/headed.trace" --set time_unit=ns
for header in '// time_us, device, lba, sectors, is_write' \
    '; Format: time (microseconds) dev sector sectors op (0 = read, 1 = write)' \
    '#<time_us> <dev> <lba> <size(512B)> <rw(0:R,1:W)>'; do
    holding "$header" '1 0 100 8 1' '3 0 200 16 0'
    gives '0 0 100 8 0/2000 0 200 16 1/' t
done
holding '# time_ns sector sectors device is_read' '1 100 8 2 1' '3 200 16 2 0'
gives '0 2 100 8 1/2 2 200 16 0/' t
while IFS='|' read -r remark option lines; do
    holding "$remark" '1 0 1024 8 1' '3 0 2048 16 0'
    refused 2 "t:1: the header states other units" convert t
    contains err "--set $option follows"
    gives "$lines" t --set "$option"
done <<END
# Timestamps are in microseconds.|time_unit=us|0 0 1024 8 1/2000 0 2048 16 0/
# time unit: ms|time_unit=ms|0 0 1024 8 1/2000000 0 2048 16 0/
# Units: us, sectors|time_unit=us|0 0 1024 8 1/2000 0 2048 16 0/
# offsets in bytes|address_unit=bytes|0 0 2 8 1/2 0 4 16 0/
# request size in KB|size_unit=1024|0 0 1024 16 1/2 0 2048 32 0/
# op: 0 read, 1 write|write_code=1|0 0 1024 8 0/2 0 2048 16 1/
# read = 0|write_code=1|0 0 1024 8 0/2 0 2048 16 1/
END
for remark in '# time device sector sectors op' '# recorded for 60 seconds, 1 write and 1 read' \
    '# page size in bytes: 4096; response time in ms' '# size in sectors (512 bytes), 1 = read' \
    '# time_ns dev lba size(blocks) type' '# times converted from ms' '; 0 0 0 8 1'; do
    holding "$remark" '1 0 100 8 1' '3 0 200 16 0'
    gives '0 0 100 8 1/2 0 200 16 0/' t
    quiet
done
holding '# time_us device sector sectors op' '1 0 100 8 1' '3 0 200 16 0'
gives '0 0 100 8 1/2000 0 200 16 0/' t --set time_unit=us
holding '# time device sector size op' '# op: 1=write' '1 0 100 8 1'
refused 2 '--set write_code=1 follows' convert t
holding '# time_ns device page pages is_read' '1 0 100 8 1'
refused 2 'what unit the address is in' convert t
holding '# page op (1 = read)' '7 1'
refused 2 'write_code=0' convert t

# A publisher's units go only with the publisher's layout.
refused 2 'does not say what unit the time is in' convert "$cases/no_units.csv"
contains err 'write_code'
is csv "$cases/no_units.csv" --set time_unit=ms --set address_unit=bytes --set size_unit=bytes \
    --set write_code=1
expect bytes.written 8192
expect span_ns 4000000
holding time,pid,op,disk,offset,size 0.5,7,R,0,4096,4096
refused 2 'say so with --format systor' convert t
holding time,proc,disk,op,offset,size 5,db,0,Read,4096,4096
refused 2 'say so with --format msr' convert t
holding dev,offset,size,op,time 0,4096,4096,R,0.5
refused 2 'say so with --format spc' convert t
holding 5,db,0,Read,4096,4096,9
is msr t
contains err 'by the order of its columns alone'
holding Timestamp,Offset,Size,IOType,VolumeID 0,100,8,1,0
is tencent t
expect requests.writes 1

# One option each, on any table.
gives '0 0 16384 8 0/150000 0 32768 16 1/900000 1 800 3 0/' "$seeds/disksim.txt" \
    --set address_unit=4KiB --set write_code=1
holding 0,100,4096,1,0.5
gives '0 0 100 8 0/' t --format spc --set write_code=1
refused 2 'not a unit' convert "$seeds/spc.csv" --set size_unit=furlongs

# When nothing fits, the options that the message shows read the file.
refused 2 'no known format fits' convert "$cases/four.trace"
lacks err 'ssdsim has'
contains err '--set csv_columns=time_us,sector,sectors,op'
gives '0 0 0 16 0/295000 0 64 8 0/8995000 0 64 8 1/' "$cases/four.trace" \
    --set csv_columns=time_us,sector,sectors,op
refused 2 '"opp" is not a name' convert "$cases/four.trace" --set csv_columns=time_us,lba,sectors,opp
