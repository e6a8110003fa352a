# shellcheck shell=sh
# A fit from a data sheet alone gives the sheet back within 1%. The drive is made up.
. "$ROOT/test/lib.sh"

cat >maker.sheet <<END
capacity = 240GB;
sequential read = 540MB/s;
sequential write = 310MB/s;
random read = 86,000;
random write = 30K;
read latency = 120us;
write latency = 42us;
END
run fit maker.sheet --out drive.par
run compare drive.par maker.sheet --json -
expect errors.iops.points 4
for name in iops read_mean_us write_mean_us; do
    near "(1 + $(figure "errors.$name.worst"))" 1 0.01
done
run drive.par "$ROOT/test/options/lone.ascii"
contains out '(224 GiB usable)'
