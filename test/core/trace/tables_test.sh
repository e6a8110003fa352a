# shellcheck shell=sh
# Tables of users' own, and the published tables that have no test elsewhere.
# shellcheck source=test/core/trace/gives.sh
. "$ROOT/test/core/trace/gives.sh"

gives '0 0 0 8 0/50000 0 0 0 F/90000 0 8 8 1/' "$cases/flush.csv"
holding time_us,op,sector,bytes 0,fua,0,4096 1,FSYNC,, 2,sync,-1,-1 3,barrier,0,0
gives '0 0 0 8 WF/1000 0 0 0 F/2000 0 0 0 F/3000 0 0 0 F/' t --set csv_flush=fsync,sync,barrier

# A row for each stage: one counts.
gives '0 0 0 8 0/200000 0 16 8 1/' "$cases/events.csv"
gives '0 0 0 8 0/170000 0 16 8 1/' "$cases/events.csv" --set blkparse_action=C
holding time_us,what,op,sector,bytes 0,queue,W,8,512 4,submit,W,8,512 9,done,W,8,512
gives '0 0 8 1 0/' t
holding time_us,ph,op,sector,bytes 0,B,W,8,512 4,B,R,9,512 9,E,W,8,512 11,E,R,9,512
gives '0 0 8 1 0/4000 0 9 1 1/' t
holding time_us,drive,op,sector,bytes 0,D,W,8,512 4,C,W,9,512
gives '0 0 8 1 0/4000 0 9 1 0/' t
holding time_us,action,rwbs,sector,sectors 0,Q,WS,0,8 1,G,WS,0,8 2,D,FWFS,0,8 3,U,N,, 9,C,WS,0,8 \
    11,D,FWS,0,0 12,D,FN,, 13,D,RA,8,8
gives '0 0 0 0 F/0 0 0 8 WF/9000 0 0 0 F/10000 0 0 0 F/11000 0 8 8 1/' t

# Dates: 2024 has a leap day, 2100 has none, and a zone counts.
gives '0 0 0 8 0/800000 0 8 8 1/' "$cases/dated.csv"
gives '0 0 2048 8 1/150000 0 4096 16 WF/' "$seeds/csv.events.csv"
holding time,op,sector,bytes '2100/02/28 23:59:59,R,0,512' '2100/03/01 00:00:01,R,0,512'
gives '0 0 0 1 1/2000000000 0 0 1 1/' t
holding date,time,op,sector,bytes 2024-03-02,09:00:00,R,0,512 2024-03-04,09:00:01,R,0,512
gives '0 0 0 1 1/172801000000000 0 0 1 1/' t
holding time,op,sector,bytes 23:59:59.5,R,0,512 00:00:00.25,R,0,512
gives '0 0 0 1 1/750000000 0 0 1 1/' t
holding time,op,sector,bytes,fua '2024-03-02 09:00:01,W,n/a,512,0' '2024-03-02 09:00:01,W,8,512,1.0'
refused 2 't:2: the address "n/a"' convert t
sed 2d t | gives '0 0 8 1 WF/' -
for date in '03/02/2024 09:00:01' '2023-02-29 09:00:01'; do
    holding time,op,sector,bytes "$date,R,0,512"
    refused 2 'with the year first' convert t
done

is fiu "$cases/fiu.txt"
gives '0 8388608 4096 8 0/1000 8388608 8192 8 1/' "$cases/fiu.txt"
gives '0 6291456 2048 8 1/150000 6291456 4096 16 0/900000 8388624 100 3 0/' "$seeds/fiu.txt"
cut -d ' ' -f 1-8 "$cases/fiu.txt" >t
is fiu t

is cloudphysics "$seeds/cloudphysics.csv"
gives '0 0 2048 8 1/150000 0 4096 16 0/200000 0 0 0 F/900000 0 100 3 0/' "$seeds/cloudphysics.csv"
holding 1,5633898,2a,512,7 1,5633898,28,512,8 1,5633899,28,1024,9
gives '0 0 7 1 0/0 0 8 1 1/1000000000 0 9 2 1/' t
contains err 'whole seconds'
holding lbn,size,op,time,version 7.0,512.0,28.0,5633898.0,1.0
gives '0 0 7 1 1/' t

is arc "$seeds/arc.lis"
gives '0 0 2048 8 1/0 0 4096 16 1/0 0 100 3 1/' - <"$seeds/arc.lis"
holding '1 1 0 0' '2 1 0 0'
is arc t
holding '100 8 1 0' '200 8 0 1' '300 8 1 2'
refused 2 'no known format fits' convert t
mv t t.lis
is arc t.lis

is fio_lat "$cases/fio_lat.log"
expect requests.total 20
expect size_bytes.min 4096
expect size_bytes.max 4096
gives '0 0 2048 8 1/1000000 0 4096 16 0/9000000 0 4096 16 2/' "$seeds/fio_lat.log"
gives '0 0 2048 8 1/150000 0 4096 16 0/' "$seeds/fio_lat.issue.log"
holding '0, 91, 1, 4096, 8192' '2, 80, 0, 4096, 0'
gives '0 0 16 8 0/2000000 0 0 8 1/' t
refused 2 'log_offset=1' convert "$cases/fio_lat_no_offset.log"
tr -d ' ' <"$cases/fio_lat_no_offset.log" >t
refused 2 'log_offset=1' convert t
for row in '0, 91, 1, 4096' '0, 91, 1, 4096, 0x4004'; do
    holding "$row"
    refused 2 'has no offsets' convert t
done
holding '500, 9100, 1, 0, 0, 0' '1000, 9200, 1, 0, 0, 0'
refused 2 'log_avg_msec' convert t

is fio "$cases/space.iolog"
expect requests.reads 16
expect 'devices[0].name' 'my dir/f'
holding 'fio version 3 iolog' '1 to read #2 add' '2 to read #2 write 0 512' '3 to read #2 datasync 0 0'
gives '0 0 0 1 0/1000 0 0 0 F/' t
refused 2 'torn.iolog:8: the line is torn, because two jobs shared one log' convert "$cases/torn.iolog"
holding 'fio version 3 iolog' '1 f add' '4 f rea26 f read 0 4096'
refused 2 't:3: the line is torn' convert t

gives '0 0 2048 8 1/150000 0 4096 16 0/880000 0 0 0 F/' "$seeds/etw.csv"
holding 'DiskWrite, 50, a.exe (4), 7, 0xfe10, 0x0400, 0x1000, 20, 3' \
    'DiskFlush, 90, b, c.exe (4), 7, 0xfe10, 10, 3, 0x60000'
gives '0 3 2 8 0/50000 3 0 0 F/' t

holding Operation,Path,Result,Detail \
    'WriteFile,C:\a,SUCCESS,"Offset: 0, Length: 512, I/O Flags: Non-cached, Write Through"' \
    'FlushBuffersFile,C:\a,SUCCESS,'
gives '0 0 0 1 WF/0 0 0 0 F/' t

# The phases of a benchmark are no stages, and a lesser name gives way to a usual one.
holding time_us,phase,op,sector,bytes 0,start,W,0,512 1,steady,W,8,512 2,end,W,16,512
gives '0 0 0 1 0/1000 0 8 1 0/2000 0 16 1 0/' t
holding time_us,kind,op,sector,bytes 0,request,W,8,512 4,response,W,8,512
gives '0 0 8 1 0/' t
holding datetime,time_us,op,page,sector,blocks,bytes '2024-03-02 09:00:01,0,W,1,8,1,4096' \
    '2024-03-02 09:00:01,7,R,2,16,1,4096'
gives '0 0 8 8 0/7000 0 16 8 1/' t
holding 'usec dev off_bytes len_bytes w' '1 0 1024 512 1' '3 0 2048 512 0'
gives '0 0 2 1 0/2000 0 4 1 1/' t
