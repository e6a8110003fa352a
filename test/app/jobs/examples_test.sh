# shellcheck shell=sh
# Each of fio's own examples is read, or is refused at one of its keys. They name real devices and
# hosts, so only ssdsim gets them. FIO_EXAMPLES may name the folder of fio's repository.
. "$ROOT/test/lib.sh"
folder=${FIO_EXAMPLES:-/usr/share/doc/fio/examples}
[ -f "$folder/ssd-test.fio" ] || { echo "SKIPPED: fio's examples are not installed"; exit 0; }
ran=0
for file in "$folder"/*.fio; do
    status=0
    "$SSDSIM" "$ROOT/parameters/nvme_4t.par" "$file" --set runtime=1ms --set ramp_time=0 >out 2>err || status=$?
    if [ $status = 0 ]; then
        ran=$((ran + 1))
    elif [ $status != 2 ] || ! grep -Eq '^ssdsim: error: .*\.fio:[0-9]+: [a-z_]+=' err ||
        grep -q "not a key of fio's" err; then
        fail "$file: $(cat err)"
    fi
done
holds "$ran >= 25"
