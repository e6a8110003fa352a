# Layout files as people save them, and as they get them wrong.
. "$ROOT/test/lib.sh"
. "$ROOT/test/hybrid/mining/common.sh"
strace_of one:1:8192 two:1:512 >two.strace

# laid_out LINE...
laid_out() {
    printf '%s\n' "$@" >layout
    launch two.strace placement=disk-only launch_layout=layout
}
laid_out "/one 8 16KiB" "/two 9000000 512"
expect launch.footprint_bytes $((16384 + 512))
mv out plain
laid_out name,sector,size /one,8,16384 ,, /two,9000000,512
cmp out plain
laid_out "sep=;" '"File";"LBA";"Bytes"' '"/one";"8";"16384"' '"/two";"9000000";"512"'
cmp out plain

# A header may give other columns, orders and units, and may stand behind a #.
laid_out name,sector,size,Remarks "/one,8,16384,checked twice" /two,9000000,512
cmp out plain
laid_out "Size;Owner;LBA;Path" "16KiB;;8;/one" "512;root;9000000;/two"
cmp out plain
laid_out ",name,offset,sector,sectors" ",/one,0,8,32" ",/two,0,9000000,1"
cmp out plain
laid_out "path	offset (bytes)	size" "/one	4096	16384" "/two	4608000000	512"
cmp out plain
laid_out "# name size sector" "/one 16384 8" "/two 512 9000000"
cmp out plain
laid_out "# the size and sector of each file" "# name, first sector, size" "/one 8 16384" \
    "/two 9000000 512"
cmp out plain
laid_out "/one 8 16384" "; /two 80 4096" "/two 9000000 512"
cmp out plain
laid_out "File name  First sector  Size" "/one 8 16384" "/two 9000000 512"
cmp out plain

# A read of the whole last block may pass the file's true size.
laid_out "/one 8 4097" "/two 9000000 1"
expect launch.footprint_bytes $((8192 + 512))

laid_out "/one 8 8192" "/one more 80 512"
contains err "1 of the launch's 2 files"
contains err "1 entries match no file"

# bad_layout MESSAGE LINE...
bad_layout() {
    message=$1
    shift
    printf '%s\n' "$@" >bad.layout
    refused 2 "$message" "$rig" two.strace --set launch_layout=bad.layout
}
bad_layout "bad.layout:1: not a layout entry" "/one 8"
bad_layout "bad.layout:1: not a layout entry" "/one -8 8192"
bad_layout "bad.layout:1: the header does not settle" name,size,offset /one,8192,80000
bad_layout "bad.layout:1: the header does not settle" name,sector,lba,size /one,8,8,8192
bad_layout "bad.layout:2: more fields than the header" name,size,sector /one,8,192,80000
bad_layout "bad.layout:2: the name, start or size is missing" name,size,sector /one,8192
bad_layout "bad.layout:2: the start is not a whole sector" name,byte_offset,size /one,100,8192
bad_layout "bad.layout:2: over two numbers follow the name" "/two 0 512" "/one 8 8,192"
bad_layout "bad.layout:1: over two numbers follow the name" /one,8,8192,1
bad_layout "bad.layout: none of its 1 entries names a file" "one 8 8192"
bad_layout "bad.layout: none of its 0 entries" "# nothing"
bad_layout "bad.layout:1: the trace shows /one to take 8192 bytes" "/one 8 4096"
bad_layout "bad.layout:1: /one ends beyond the disk" "/one 18446744073709551615 8192"
bad_layout "bad.layout:2: /one was placed on line 1" "/one 8 8192" "/one 80 8192"
bad_layout "bad.layout:2: /two overlaps /one of line 1" "/one 8 8192" "/two 23 512"
refused 2 "missing.layout" "$rig" two.strace --set launch_layout=missing.layout
