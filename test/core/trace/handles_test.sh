# shellcheck shell=sh
# A table's column of placement handles, followed to the SSD's results.
# shellcheck source=test/core/trace/gives.sh
. "$ROOT/test/core/trace/gives.sh"

# written 'BYTES...' FLAGS...: what each handle gets of the file t.
written() {
    want=$1
    shift
    run "$ROOT/parameters/8mb_4k.par" t --set dram_capacity=0 --json - "$@"
    got=$(flatten | awk '$1 ~ /^ssd\.handles.*written_bytes$/ { printf "%s%s", gap, $2; gap = " " }')
    [ "$got" = "$want" ] || fail "the handles got '$got', not '$want': $(cat err)"
}

# A blank is handle 0, and a read's field may hold anything.
headed() {
    holding "$1" 0,W,0,4096,2 1,R,0,4096,-1 2,W,8,8192,2 3,W,64,4096, 4,W,80,16384,1
}

for name in plid 'Placement Handle' RUH; do
    headed "time_us,op,sector,bytes,$name"
    written '4096 16384 12288'
done
written '' --set csv_handle=none
run convert t
contains err 'placement handles are left out'
refused 2 'also the column of csv_size' inspect t --set csv_handle=bytes
refused 2 'no such column' inspect t --set csv_handle=stream

headed time_us,op,sector,bytes,handle
written ''
contains err 'csv_handle=5'
written '4096 16384 12288' --set csv_handle=handle
sed 1d t >rows
mv rows t
written '4096 16384 12288' --set csv_columns=time_us,op,sector,bytes,handle

# The other columns fit Alibaba's, which has no handles.
holding device,op,offset_bytes,bytes,time_us,plid 0,W,0,4096,1577808000000000,1 0,W,4096,8192,1577808000001000,0
written '8192 4096'

for bad in 120 hot 1.5; do
    holding time_us,op,sector,bytes,plid 0,W,0,4096,119 "1,W,8,4096,$bad"
    refused 2 "t:3: the placement handle \"$bad\" in column 5" inspect t
done
