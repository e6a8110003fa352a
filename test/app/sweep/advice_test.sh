# shellcheck shell=sh
# What a sweep says of bare numbers, of equal rows and of cells too many to check; compressed traces.
# shellcheck source=test/lib.sh
. "$ROOT/test/lib.sh"
# shellcheck source=test/app/sweep/inputs.sh
. "$ROOT/test/app/sweep/inputs.sh"

cp "$ROOT/test/core/settings/bare_times.sweep" .
cp reads.ascii msn.ascii
run sweep bare_times.sweep
contains err 'bare_times.sweep:3: t_prog=200: a bare number is taken as ns, so this is 200 ns'
grep -c 'bare number' err | same 2

drive=$ROOT/test/matrix/drive.par
says() {
    wanted=$1
    shift
    run sweep "$@"
    contains out "gives the same figures: $wanted"
}
set -- --vary buffer_policy=lru,pc-lru
says 'the trace has no writes' "$drive" reads.ascii "$@" --set dram_capacity=1MiB
says 'the buffer never evicted a page' "$drive" mixed.ascii "$@" --set dram_capacity=1MiB
says 'no partial page was evicted' "$drive" random.gen "$@" --set dram_capacity=64KiB \
    --set page_capacity=4KiB
says 'no garbage was collected' "$drive" mixed.ascii --vary gc_policy=greedy,fifo
says 'the host cache never filled' flat.par mixed.ascii --vary host_policy=lru,tl --set host_cache=1MiB
says 'it has no effect, because no model' flat.par reads.ascii --vary hdd_rpm=5400,7200
says 'nothing that the seed draws' flat.par reads.ascii --vary seed=1,2
says 'some results do differ; try --show ' flat.par reads.ascii --vary time_scale=1,2
run sweep flat.par reads.ascii mixed.ascii --vary ssd_write_cost=1ms,2ms
lacks out 'same figures'
lacks out IOPS
run sweep flat.par reads.ascii --vary queue_length=1,2 --set replay=closed
contains out IOPS

# A sector written alone costs a page of eight. Records that lack that figure show the one in pages.
echo '0 0 0 1 0' >sector.ascii
run sweep "$drive" sector.ascii --set dram_capacity=0 --set page_capacity=4KiB --out amplified
contains out 'byte amp.'
awk 'NR == 2 { print $NF }' out | same 8
old=$(record amplified 1)
sed 's/"byte_amplification"/"other"/' "$old" >renamed && mv renamed "$old"
run sweep --collect --out amplified
contains out 'write amp.'
awk 'NR == 2 { print $NF }' out | same 1

# The last value of a long list is among those checked.
run sweep flat.par reads.ascii --vary seed=1..200 --vary repeat=1..100 --list --out long
contains err 'a sample of the 20000 cells'
tail -n 1 out | cut -d' ' -f4- | same '--set seed=200 --set repeat=100'
refused 2 'buffer_policy=lur' sweep "$drive" reads.ascii --set dram_capacity=1MiB --list \
    --vary seed=1..5000 --vary buffer_policy=lru,lur

run sweep flat.par mixed.ascii --out plain
for packer in gzip:gz xz:xz zstd:zst; do
    have "${packer%:*}" || continue
    packed=t.${packer#*:}
    "${packer%:*}" -c <mixed.ascii >"$packed"
    run sweep flat.par "$packed" --vary repeat=1,2 -j 2 --out packed
    columns packed/results.csv requests.completed latency_ns.all.mean | head -n 1 | same '2 200000'
    "${packer%:*}" -c <reads.ascii >"$packed"
    run sweep flat.par "$packed" --vary repeat=1,2 --out packed
    columns packed/results.csv latency_ns.all.mean | head -n 1 | same 100000
    head -c "$(($(wc -c <"$packed") - 5))" "$packed" >"cut$packed"
    "$SSDSIM" sweep flat.par "cut$packed" >out 2>err && fail "a truncated archive ran"
    contains err "cut$packed) failed"
done
