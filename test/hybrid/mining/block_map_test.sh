# shellcheck shell=sh
# A block trace whose layout says which blocks make a file.
# shellcheck source=test/lib.sh
. "$ROOT/test/lib.sh"
# shellcheck source=test/hybrid/mining/common.sh
. "$ROOT/test/hybrid/mining/common.sh"

# /split is 12 KiB in two fragments, with /next right behind the first. Sectors 0 to 7 are in no file.
printf '%s\n' name,sector,size /split,5000,4096 /split,1000,8192 /next,1016,4096 \
    /idle,9000,1MiB >map.csv
cat >cold.trace <<'END'
0 0 0 8 1
1 0 1000 8 0
2 0 5000 8 0
3 0 1000 24 1
4 0 5000 8 1
5 0 0 8 1
6 0 1016 16 1
END
flat="launch_layout=map.csv device_model=flat hdd_read_cost=10ms hdd_write_cost=10ms
    ssd_read_cost=1ms ssd_write_cost=1ms"

# shellcheck disable=SC2086
{
    launch cold.trace $flat placement=disk-only
    expect launch.files 2
    expect launch.footprint_bytes 16384
    expect launch.time_ns 70000000

    # /split has four accesses to 12 KiB, and /next two to 4 KiB.
    launch cold.trace $flat placement=density ssd_space=12KiB
    relocated /next
    launch cold.trace $flat placement=fre ssd_space=12KiB
    relocated /split
    expect launch.time_ns 43000000
    expect launch.relocation_ns 22000000

    # What is in no file stays on the disk, however much room there is.
    for placement in ssd-only gain min-dist size; do
        launch cold.trace $flat placement=$placement ssd_space=1GiB
        expect launch.relocated_bytes 16384
        expect launch.time_ns 34000000
    done

    # The other launch knows only /idle.
    echo '0 0 9000 8 1' >other.trace
    launch cold.trace $flat placement=fre ssd_space=2MiB launch_training=other.trace
    relocated /idle
    expect launch.footprint_bytes 16384
}

# On the full disk, the map moves no request.
launch cold.trace placement=disk-only
plain=$(figure launch.time_ns)
launch cold.trace placement=disk-only launch_layout=map.csv
expect launch.time_ns "$plain"

echo '/far 900000 4096' >far.csv
launch cold.trace launch_layout=far.csv placement=fre
contains err "far.csv: the trace touches none of its files"
printf '/a 1000 8192\n/b 1008 512\n' >bad.csv
refused 2 "bad.csv:2: /b overlaps /a of line 1" "$ROOT/parameters/launch.par" cold.trace \
    --set launch_layout=bad.csv
echo '/a 99999999999 512' >bad.csv
refused 2 "bad.csv:1: /a ends beyond the disk" "$ROOT/parameters/launch.par" cold.trace \
    --set launch_layout=bad.csv
