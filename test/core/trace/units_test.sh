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
gives '0 0 16 8 0/9 0 4096 4096 1/' - --set size_unit=bytes --set address_unit=bytes <<END
0 0 8192 4096 0
9 0 2097152 2097152 1
END

# rows GAP STEP SIZE...: 24 requests, GAP ns apart, at scattered multiples of STEP, of the sizes in turn.
rows() {
    awk -v gap="$1" -v step="$2" -v sizes="$3" 'BEGIN { n = split(sizes, size)
        for (i = 0; i < 24; i++) printf "%.0f 0 %.0f %d %d\n", i * gap, i * i * 7 % 101 * step, size[1 + i % n], i % 2 }' >t
}

# As sectors, each of these is what no host asks of a drive.
while IFS='|' read -r gap step sizes why; do
    rows "$gap" "$step" "$sizes"
    refused 2 "seem to be in bytes, where ssdsim has sectors (in which $why" convert t
done <<END
1e9|4096|4096 65536|a request would be 32 MiB or more
1e9|4096|4096 4096 4096 65536 1000|a request would be 32 MiB or more
1e9|1073741824|4096|addresses would lie past 16 TiB
1e9|68719476736|8|addresses would lie past 256 TiB
1e5|4096|4096|the trace would move data faster
1e9|4096|4096 8192 16384|even the smallest request
1e6|8192|4096 8192|even the smallest request
1e6|4096|4096|even the smallest request
0|4096|4096|even the smallest request
END
holding '0 0 7 4096 0' '9 0 15 8192 1'
refused 2 'requests would overlap' convert t
gives '0 0 7 8 0/9 0 15 16 1/' t --set size_unit=bytes
holding '0.0 0 8192 4096 0' '0.5 0 4096 4096 1'
refused 2 'faster than a drive can' convert t

# These may be bytes, but a drive could take them as sectors, so they are read so, with a warning.
while IFS='|' read -r gap step sizes; do
    rows "$gap" "$step" "$sizes"
    run convert t
    cmp -s out t || fail "sizes $sizes were not read as sectors"
    contains err 'read as sectors, but'
done <<END
1e6|2048|2048
1e6|8192|8192
1e6|2048|512 1024 2048 4096 8192
1e7|16384|8192 16384 32768
1e3|4096|4096 4096 4096 8
END
holding '0 0 8192 4096 0' '9 0 4096 4096 1'
gives '0 0 8192 4096 0/9 0 4096 4096 1/' t
holding '0 0 0 8 0' '9 0 1099511627776 8 1' '20 0 8192 8 1'
gives '0 0 0 8 0/9 0 1099511627776 8 1/20 0 8192 8 1/' t

# Small sizes where the format has bytes are sectors only if they are whole pages.
holding 0,W,0,100,1577808000000000 0,W,100,37,1577808000000001 0,R,0,137,1577808000000002
gives '0 0 0 1 0/1000 0 0 1 0/2000 0 0 1 1/' t
contains err 'read as bytes, but'
holding 0,W,100,8,1577808000000000 0,R,108,8,1577808000000001 0,R,7,16,1577808000000002
refused 2 'seem to be in sectors, where alibaba has bytes' convert t
gives '0 0 100 8 0/1000 0 108 8 1/2000 0 7 16 1/' t --set size_unit=sectors

# An even fill is read as ever, and one small request, however late, rules out a refusal.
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
awk 'BEGIN { for (i = 0; i < 9; i++) print 1e8 * i, 0, 131072 * i, 131072, 0 }' >t
is ssdsim t

# Unix dates in another unit than the format's.
holding '1700000000.000100 0 100 8 1'
is disksim t
contains err '--set time_unit=s reads'
holding '1700000000000100 0 100 8 1'
is ssdsim t
contains err '--set time_unit=us reads'
holding '1700000000000100000 0 100 8 1'
is ssdsim t
quiet

# A word after the columns shows that the number before it is no op, or has the other sense.
holding '0.1 8 0 100 8 W' '0.2 8 0 200 8 R'
refused 2 'no known format fits' convert t
holding '1 0 100 8 0 W' '2 0 200 8 1 R'
gives '0 0 100 8 0/1 0 200 8 1/' t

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
# writes are 1|write_code=1|0 0 1024 8 0/2 0 2048 16 1/
# microsecond timestamps|time_unit=us|0 0 1024 8 1/2000 0 2048 16 0/
# clock: microseconds since start|time_unit=us|0 0 1024 8 1/2000 0 2048 16 0/
# converted from blktrace, times converted to us|time_unit=us|0 0 1024 8 1/2000 0 2048 16 0/
# byte offsets|address_unit=bytes|0 0 2 8 1/2 0 4 16 0/
# addresses are 4KB pages|address_unit=4096|0 0 8192 8 1/2 0 16384 16 0/
END
for remark in '# time device sector sectors op' '# recorded for 60 seconds, 1 write and 1 read' \
    '# page size in bytes: 4096; response time in ms' '# size in sectors (512 bytes), 1 = read' \
    '# time_ns dev lba size(blocks) type' '# times converted from ms' '; 0 0 0 8 1' \
    '# block size = 4096 bytes' '# request size in KB: 4' '# size in bytes = sectors * 512' \
    '# read: 0 write: 2000' '# write = 1.0, read = 0.0' '# 512-byte blocks' '# all requests are 4KB'; do
    holding "$remark" '1 0 100 8 1' '3 0 200 16 0'
    gives '0 0 100 8 1/2 0 200 16 0/' t
    quiet
done
# A remark that may be about something else is a warning.
for remark in '# converted from MSR (time in 100ns, offset in bytes)' '# sector size: 4096' \
    '# original times in us' '# offsets in bytes divided by 512'; do
    holding "$remark" '1 0 100 8 1' '3 0 200 16 0'
    gives '0 0 100 8 1/2 0 200 16 0/' t
    contains err 't:1: a remark names other units'
done
holding '# all values in bytes' '1 0 1024 512 1'
refused 2 '--set address_unit=bytes --set size_unit=bytes follows' convert t
holding '# time_us device sector sectors op' '1 0 100 8 1' '3 0 200 16 0'
refused 2 'say so with --set time_unit=us' convert t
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

# Under another header, the rows must show the publisher's clock and units.
holding ts,offset,size,op,vol 1538323200,100,8,1,1063 1538323201,200,8,0,1063
gives '0 1063 100 8 0/1000000000 1063 200 8 1/' t
contains err "though its header is not the publisher's"
holding device,block,size,op,time 0,303567,3584,w,0 1,55590,3072,r,0.002000
gives '0 0 303567 7 0/2000000 1 55590 6 1/' t
contains err "though its header is not the publisher's"
for row in 1538323200,4096,4096,1,1063 5,100,8,1,1063; do
    holding ts,offset,size,op,vol $row
    refused 2 'say so with --format tencent' convert t
done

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
