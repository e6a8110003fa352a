# shellcheck shell=sh
# The job file that measures a drive only reads until its writes are turned on, and what fio makes
# of it can be read back. It runs on a small scratch file, through the engine that does no I/O.
. "$ROOT/test/lib.sh"

job=$ROOT/parameters/measure.fio
! grep '^rw=' "$job" | grep -qvE '^rw=(rand)?read$' || fail "a job writes"
sed '/DESTROY ALL DATA/q' "$job" >before_warning
lacks before_warning ';!'

need fio
head -c 4194304 /dev/zero >scratch.img
sed 's/^;!//; s/^ioengine=.*/ioengine=null\nsize=4m\nthread/; /^ramp_time/d; s/^runtime=[1-9].*/runtime=10ms/' \
    "$job" >short.fio
DRIVE=scratch.img fio --output-format=json --output=drive.json short.fio || fail "fio refuses the job file"

echo 'page_capacity = 16KiB; dram_capacity = 1MiB; device_model = flat;' >flat.par
run compare flat.par drive.json --json -
expect errors.iops.points "$(($(grep -c '^rw=' short.fio) - 2))"
expect 'points[8].depth' 256
expect 'points[13].block_bytes' 131072
expect 'points[16].state' steady
near "$(figure 'points[21].read_share')" 0.7 0.2
