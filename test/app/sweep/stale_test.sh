# A cell runs again when, and only when, something that it depends on has changed.
. "$ROOT/test/lib.sh"
. "$ROOT/test/app/sweep/inputs.sh"

echo 'include = flat.par;' >top.par
echo 'include = random.gen;' >top.gen
expect_cells() {
    wanted=$1
    shift
    run sweep top.par reads.ascii top.gen --out kept "$@"
    contains out "Cells: $wanted"
}
expect_cells '4 run, 0 kept' --vary repeat=1,2
expect_cells '0 run, 4 kept' --vary repeat=1,2
expect_cells '2 run, 4 kept' --vary repeat=3,2,1
expect_cells '2 run, 0 kept'

echo '# a remark' >>flat.par
touch reads.ascii
expect_cells '0 run, 2 kept'

echo 'ssd_read_cost = 200us;' >>top.par
expect_cells '2 run, 0 kept'
columns kept/results.csv latency_ns.all.mean | head -n 1 | same 200000
echo 'time_unit = us;' >>flat.par
expect_cells '2 run, 0 kept'

# The same size and the same time of change.
cp -p reads.ascii before
sed 's/ 1$/ 0/' before >reads.ascii
touch -r before reads.ascii
expect_cells '1 run, 1 kept'
echo 'footprint = 1MiB;' >>random.gen
expect_cells '1 run, 1 kept'

expect_cells '2 run, 0 kept' --set warmup=1
expect_cells '2 run, 0 kept' --verify

# A file that an option names, and one that this file includes. Here no model reads them.
echo 'include = disk.par;' >level.par
echo 'storage = hdd;' >disk.par
expect_cells '2 run, 0 kept' --set level3_file=level.par
expect_cells '0 run, 2 kept' --set level3_file=level.par
echo 'hdd_rpm = 5400;' >>disk.par
expect_cells '2 run, 0 kept' --set level3_file=level.par

expect_cells '0 run, 2 kept'
head -c 300 "$(record kept 1)" >cut && mv cut "$(record kept 1)"
expect_cells '1 run, 1 kept'

# A fio job's variables, and what it includes.
printf '[job]\nsize=1m\nbs=4k\nnumber_ios=${IOS}\ninclude pattern.fio\n' >job.fio
echo rw=read >pattern.fio
job_cells() {
    IOS=$1 "$SSDSIM" sweep flat.par job.fio --vary iodepth=1,2 --out jobs >out 2>err || fail "$(cat err)"
    contains out "Cells: $2"
    columns jobs/results.csv config.iodepth requests.writes | tr '\n' / | same "1 $3/2 $3/"
}
job_cells 5 '2 run' 0
job_cells 5 '0 run' 0
echo rw=write >pattern.fio
job_cells 5 '2 run' 5
job_cells 6 '2 run' 6
contains out IOPS

# blktrace's files, named by their stem: one more CPU's file doubles the requests.
cp "$ROOT/test/fuzz/seeds/blktrace.v1.bin" sda.blktrace.0
run sweep flat.par sda --vary seed=1,2 --out cpus
requests=$(columns cpus/results.csv requests.completed | head -n 1)
cp sda.blktrace.0 sda.blktrace.1
run sweep flat.par sda --vary seed=1,2 --out cpus
contains out '2 run, 0 kept'
columns cpus/results.csv requests.completed | head -n 1 | same $((2 * requests))

# The same program elsewhere; then another build of the same version.
cp "$SSDSIM" ssdsim
SSDSIM=./ssdsim
expect_cells '0 run, 2 kept'
echo rebuilt >>ssdsim
refused 1 'run these again: 1-2' sweep top.par reads.ascii top.gen --out kept --collect
expect_cells '2 run, 0 kept'
