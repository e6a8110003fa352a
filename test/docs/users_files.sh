# shellcheck shell=sh
# users_files.sh PAGE: stands in for the files that a page takes its reader to have.
set -eu
seeds=$ROOT/test/fuzz/seeds
case $1 in
docs/coming-from-ssdsim.md)
    cp "$ROOT/parameters/ssdsim.par" page.parameters
    printf '0 0 0 8 0\n1000000 0 0 8 1\n' >example.ascii
    ;;
docs/coming-from-mqsim.md)
    cp "$seeds/parameters.mqsim.xml" ssdconfig.xml
    printf '0 0 0 8 0\n1000000 0 0 8 1\n' >tpcc-small.trace
    ;;
docs/trace-formats.md)
    printf '12816637200%s,hm,0,Read,4096,8192,900\n' 3061629 3161629 >hm_0.csv
    gzip -c hm_0.csv >hm_0.csv.gz
    printf '100,a,0,4096,W\n900,a,64,4096,R\n' >own.trace
    ;;
docs/models/tiers.md)
    awk 'BEGIN { for (i = 0; i < 40000; i++) printf "%d,%d,4096,r,%.3f\n", i % 4, i % 97 * 8, i / 500 }' >my.spc
    ;;
docs/ssdsim.1)
    printf '12816637200%s,hm,0,Read,4096,8192,900\n' 3061629 3161629 | gzip >trace.csv.gz
    ;;
docs/workloads.md)
    printf '7 %s\n' 'openat(AT_FDCWD</>, "/a", O_RDONLY) = 3</a>' 'read(3</a>, ""..., 512) = 512' >app.strace
    ;;
docs/fitting.md)
    # fio_json DEPTH IOPS: a made-up drive's random reads.
    fio_json() {
        cat <<END
{"jobs": [{"jobname": "reads", "groupid": 0, "error": 0,
  "job options": {"rw": "randread", "ioengine": "libaio", "direct": "1", "iodepth": "$1"},
  "read": {"iops": $2, "runtime": 1000, "lat_ns": {"mean": $(($1 * 1000000000 / $2))}},
  "write": {"iops": 0}}]}
END
    }
    fio_json 1 10000 >drive.json
    fio_json 2 19500 >other_runs.json
    echo 'capacity = 240GB;' >drive.sheet
    ;;
esac
