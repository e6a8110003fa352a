# One workload, written in every timed format and then as people save it, reads the same.
. "$ROOT/test/lib.sh"

# Whole seconds, because Tencent's format has nothing finer.
awk 'BEGIN { for (i = 0; i < 40; i++)
    printf "%d %d %d %d %d\n", i / 2, i % 3 == 2, i * 7919 % 5003, 1 + i * 5 % 23, i % 5 < 2 }' >work
write_as() {
    awk "BEGIN { ${3:-} }"' { s = $1; dev = $2; sector = $3; n = $4; r = $5
        at = sector * 512; bytes = n * 512; rw = r ? "R" : "W"; word = r ? "Read" : "Write"
        '"$2"' }' work >"$1"
}
write_as ssdsim 'printf "%.0f %d %d %d %d\n", s * 1e9, dev, sector, n, r'
write_as disksim 'printf "%.3f %d %d %d %x\n", s * 1000, dev, sector, n, 10 + r'
write_as spc 'printf "%d,%d,%d,%s,%.6f\n", dev, sector, bytes, rw, s'
write_as msr 'printf "128166372%09d,web,%d,%s,%d,%d,9\n", s * 1e7 + 1, dev, word, at, bytes'
write_as systor 'printf "%d.000001000,0.000800000,%s,%d,%d,%d\n", 1456000000 + s, rw, dev, at, bytes'
write_as alibaba 'printf "%d,%s,%d,%d,%d000626\n", dev, rw, at, bytes, 1577808000 + s'
write_as tencent 'printf "%d,%d,%d,%d,%d\n", 1538323200 + s, sector, n, !r, dev'
write_as etw 'printf " Disk%s, %d, db.exe (7), 9, 0xf0, 0x%x, 0x%x, %d, %d, 0x1\n",
    word, s * 1e6 + 500 + NR, at, bytes, NR, dev'
write_as blkparse 'for (i = 1; i <= 3; i++) printf "  0,%d  1 %d %.9f 7 %s %sS %d + %d [db]\n",
    dev, NR, s + i / 1000, substr("QDC", i, 1), rw, sector, n'
write_as fio 'printf "%d /dev/sd%d %s %d %d\n", s * 1e6 + 9, dev, tolower(word), at, bytes' \
    'print "fio version 3 iolog"'
write_as fio.2 'printf "/dev/sd%d wait %d 0\n/dev/sd%d %s %d %d\n", dev, (s - last) * 1e6,
    dev, tolower(word), at, bytes; last = s' 'print "fio version 2 iolog"'
write_as csv 'printf "%s,%d,%d,%d,%d\n", rw, bytes, s * 1000, sector, dev' \
    'print "Type,Size (bytes),time_ms,LBA,Disk"'

simulate() {
    run "$ROOT/parameters/128kb_4k.par" "$1" --set aged=0 --set capacity=8GiB --json -
    flatten | grep -v '^trace\.\|^config\.\|^warnings\|^streams.*name'
}
simulate ssdsim >results
contains results 'requests.writes 24'

for file in ssdsim disksim spc msr systor alibaba tencent etw blkparse fio fio.2 csv; do
    run inspect "$file" --json -
    expect format "${file%.2}"
    simulate "$file" | cmp -s - results || fail "$file gives other results"
    run convert - --format "${file%.2}" <"$file"
    cmp -s out ssdsim || fail "$file converts to something else"
done

# saved FILE FILTER...: the filtered file must still give the workload.
saved() {
    file=$1
    shift
    "$@" <"$file" >changed
    run convert changed
    cmp -s out ssdsim || fail "$file through '$*' reads differently"
}
utf16() {
    printf '\377\376'
    sed 's/$/\r/' | awk '{ gsub(/./, "&@"); printf "%s\n@", $0 }' | tr @ '\000'
}
commented() {
    printf '\357\273\277# \262\316\312\375\n\n'
    awk '{ print } NR == 5 { print "\n   \n  # 1,2,3\n// more" }'
}
unfinished() { awk '{ printf "%s%s", (NR > 1 ? "\r\n" : ""), $0 }'; }
for file in ssdsim disksim spc msr systor alibaba tencent etw blkparse fio csv; do
    saved "$file" utf16
    saved "$file" commented
    saved "$file" unfinished
    saved "$file" tr a-z A-Z
    saved "$file" sed '1i\
Trace of disk 0'
    contains err 'changed:1: skipped'
done
for file in spc msr systor alibaba tencent etw csv; do
    saved "$file" tr , '\t'
    saved "$file" tr ',.' ';,'
    saved "$file" sed 's/[^,]*/"&"/g'
    saved "$file" sed 's/,/ , /g; s/$/,17,more/'
    saved "$file" sed '1i\
sep=,'
done
for file in ssdsim disksim; do
    saved "$file" tr ' ' '\t'
    saved "$file" tr ' .' ';,'
    saved "$file" sed 's/ /   /g; s/^/ /; s/$/ 17 more/'
    saved "$file" sed '1i\
time device sector size op'
done
