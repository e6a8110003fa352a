# shellcheck shell=sh
# The benchmark's tables, from made-up samples whose medians and ratios are worked out. Round by
# round, extra is 2, 4 and 1.5 awks, and 1.25, 0.8 and 0.5 of the earlier build; their medians would
# give 0.67. SSDSim takes 12, 30 and 50 times its wall time, and 6, 15 and 10 times its user time.
. "$ROOT/test/lib.sh"
awk -v rounds=3 -f "$ROOT/test/bench/tables.awk" >out <<END
awk 0.5 0.1 0 2 0
extra 1 0.5 0.1 11 0
extra.released 0.8 0.5 0.1 30 0
extra.ssdsim 12 3 9 51 1
awk 0.1 0.1 0 2 0
extra 0.4 0.2 0.1 11 0
extra.released 0.5 0.5 0.1 30 0
extra.ssdsim 12 3 9 51 1
awk 0.2 0.1 0 2 0
extra 0.3 0.3 0.2 12 0
extra.released 0.6 0.5 0.1 30 0
extra.ssdsim 15 3 9 51 1
END
contains out '| Extra drive and trace | 0.400 | 0.300 | 0.100 | 11 | 2.0 | 0.80 | 30 |'
contains out '| SSDSim, extra drive and trace | 12.000 | 3.000 | 9.000 | 51 | 30 | 10.0 |'
lacks out MQSim
lacks out varied
