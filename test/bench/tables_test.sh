# shellcheck shell=sh
# The benchmark's tables, from made-up samples whose medians and ratios are worked out.
. "$ROOT/test/lib.sh"
awk -v rounds=3 -f "$ROOT/test/bench/tables.awk" >out <<END
awk 0.3 0.1 0 2 0
awk 0.1 0.1 0 2 0
extra 10 0.5 0.1 11 0
extra 0.4 0.2 0.1 11 0
extra 0.3 0.3 0.2 12 0
extra.released 0.6 0.5 0.1 30 0
extra.ssdsim 12 3 9 51 1
END
contains out '| Extra drive and trace | 0.400 | 0.300 | 0.100 | 11 | 2.0 | 3.0, in 30 MiB |'
contains out '| SSDSim, extra drive and trace | 12.000 | 3.000 | 9.000 | 51 | 30 | 10.0 |'
lacks out MQSim
lacks out varied
