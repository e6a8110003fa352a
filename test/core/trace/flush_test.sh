# shellcheck shell=sh
# Flushes and FUA reach the replay, and are counted apart from reads and writes.
# shellcheck source=test/lib.sh
. "$ROOT/test/lib.sh"

printf '%s\n' '# initial_data = none' '0 0 0 8 0' '10 0 0 0 F' '20 0 8 8 WF' '30 0 0 8 1' \
    '40 0 8 8 2' '50 0 0 0 F' >all
run convert all --flushes
cmp -s out all || fail "convert --flushes lost something: $(cat out)"
run convert all
[ "$(tr '\n' / <out)" = '0 0 0 8 0/20 0 8 8 0/30 0 0 8 1/40 0 8 8 2/' ] || fail "$(cat out)"
contains err '2 flushes and the FUA of 1 writes are left out'

run inspect all --json -
expect format ssdsim
expect requests.flushes 2
expect requests.fua_writes 1
expect requests.total 4
expect size_bytes.min 4096

run "$ROOT/parameters/128kb_4k.par" all --set aged=0 --set capacity=8GiB --verify --json -
expect requests.flushes 2
expect requests.writes 2
expect requests.reads 1

echo '0 0 0 0 F' >lone
refused 2 'only flushes found' inspect lone
