# shellcheck shell=sh
# Times that vary keep their mean, and have the tail and the queues that theory gives them.
. "$ROOT/test/lib.sh"

cat >drive.par <<END
t_r = 100us; t_prog = 100us; t_wc = 0; t_rc = 0; write_ack = program;
END

# job RW DEPTH ARGS...
job() {
    printf '[job]\nrw=%s\niodepth=%s\nbs=2k\nioengine=libaio\nnumber_ios=40000\n' "$1" "$2" >job.fio
    shift 2
    run drive.par job.fio --json - "$@"
}

# Half of 100 us is exponential: the 99th percentile is 50 + 50 ln 100 = 280.3 us.
job randread 1 --set t_r_spread=50%
near "$(figure latency_ns.read.mean)" 100000 0.01
near "$(figure latency_ns.read.p99)" 280300 0.03
job randwrite 1 --set t_prog_spread=50%
near "$(figure latency_ns.write.mean)" 100000 0.01
near "$(figure latency_ns.write.p99)" 280300 0.03

# Two requests go round an exponential server of 10 us and a delay of 10 us. Mean value analysis
# gives 10 x (1 + 1/2) + 10 = 25 us a round; without the spread, they never meet, and take 20.
set -- --set t_r=0 --set t_command=10us --set t_controller_read=10us
job randread 2 "$@" --set t_controller_spread=1
near "$(figure latency_ns.read.mean)" 25000 0.015
job randread 2 "$@"
near "$(figure latency_ns.read.mean)" 20000 0.001

# Each read meets a long program, and waits for a suspension before its own 100 us.
awk 'BEGIN { for (i = 0; i < 20000; i++) printf "%.0f 0 %d 4 0\n%.0f 0 0 4 1\n", i * 1e8, 4 + 4 * i, i * 1e8 + 1000 }' >pairs.ascii
run drive.par pairs.ascii --json - --set channel_number=1 --set chip_number=1 --set t_prog=50ms \
    --set suspend=program --set t_suspend=100us --set t_suspend_spread=50%
near "$(figure latency_ns.read.mean)" 200000 0.01
near "$(figure latency_ns.read.p99)" 380300 0.03
