# shellcheck shell=sh
# address_shift, and a list of devices to keep.
. "$ROOT/test/lib.sh"
printf '0 8 0 8 0\n1000000 16 64 8 0\n2000000 24 128 8 1\n3000000 8 8 8 1\n' >three

run convert three --set address_shift=31.5KiB
[ "$(cut -d' ' -f3 out | xargs)" = "63 127 191 71" ] || fail "not shifted by 63: $(cat out)"
run convert three --set address_shift=512 --set devices=separate
[ "$(cut -d' ' -f3 out | xargs)" = "1 2113 4225 9" ] || fail "not laid, then shifted: $(cat out)"

# Shifted, each 4 KiB write falls on two 4 KiB pages.
run "$ROOT/parameters/8mb_4k.par" three --set dram_capacity=0 --json -
expect ssd.flash.host_programs 2
run "$ROOT/parameters/8mb_4k.par" three --set dram_capacity=0 --set address_shift=31.5KiB --json - --verify
expect ssd.flash.host_programs 4
refused 2 "multiple of 512" "$ROOT/parameters/8mb_4k.par" three --set address_shift=63
refused 2 "past the drive's" "$ROOT/parameters/8mb_4k.par" three --set address_shift=1TiB --set out_of_range=error

run convert three --set devices=24,8,8
[ "$(cut -d' ' -f2 out | xargs)" = "8 24 8" ] || fail "wrong devices kept: $(cat out)"
contains err "1 requests of devices other than 24,8,8 are left out"
refused 2 "no such device as 9" convert three --set devices=8,9
refused 2 "several with commas" convert three --set devices=8,
