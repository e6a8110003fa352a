# shellcheck shell=sh
# The fitted presets against measurements that played no part in fitting them.
. "$ROOT/test/lib.sh"
. "$ROOT/test/app/fit/limits.sh"

# measured DRIVE: the rows on standard input.
measured() {
    echo pattern,read_share,block_bytes,depth,rate,state,used_share,iops,read_mean_us,write_mean_us,read_p99_us,write_p99_us,write_amplification >rows.csv
    cat >>rows.csv
    holds_to "$1" 0.02 rows.csv
}

# By Doekemeijer et al., in stonet-research/NVMeBenchmarks (MIT licence).
measured zn540 <<END
rand,1,4096,2,,sequential,,26995.1,73.75,,109.06,,
rand,1,4096,128,,sequential,,424460.0,301.23,,1122.3,,
rand,1,8192,16,,sequential,,143941.1,110.82,,238.59,,
rand,1,16384,2,,sequential,,19186.5,103.89,,158.72,,
rand,1,16384,128,,sequential,,160414.7,797.59,,1138.69,,
END
measured sn640 <<END
rand,0,4096,2,,fresh,,186743.3,,10.4,,18.56,
rand,0,16384,128,,fresh,,72828.3,,1757.16,,3784.7,
rand,0,131072,4,,fresh,,9477.6,,421.72,,1564.67,
rand,1,4096,2,,sequential,,27051.3,73.52,,108.03,,
rand,1,4096,32,,sequential,,280282.4,113.72,,288.77,,
seq,0,8192,2,,fresh,,133954.7,,14.65,,24.45,
seq,0,32768,128,,fresh,,38247.7,,3346.07,,5799.94,
END

# From stonet-research/icpe24_io_scheduler_study_artifact (MIT licence).
measured 980pro <<END
rand,1,4096,2,,steady,,32926.5,60.42,,74.24,,
rand,1,4096,8,,steady,,125350.5,63.52,,111.1,,
rand,1,4096,32,,steady,,400495.6,79.59,,191.49,,
rand,1,4096,128,,steady,,735638.7,173.69,,602.11,,
END

# From louwrentius/fio-plot (BSD 3-Clause licence).
measured s4610 <<END
rand,1,4096,2,,sequential,,15111,128.9,,177.2,,
rand,1,4096,8,,sequential,,49016,161.7,,257.0,,
rand,1,4096,32,,sequential,,63110,505.4,,692.2,,
rand,0,4096,2,,sequential,,28758,,66.3,,144.4,
rand,0,4096,8,,sequential,,51964,,151.7,,212.0,
rand,0,4096,32,,sequential,,58485,,545.4,,675.8,
END

# By Haas et al., "SSD-iq"; medians of the runs in gabriel-haas/ssdiq-pub.
measured pm9a3 <<END
rand,0.206,4096,,25000,steady,,24998.0,84.2,11.5,276.0,14.0,
rand,0.15,4096,,35000,steady,,34997.0,94.5,11.6,318.0,14.0,
rand,0.085,4096,,65000,steady,,65004.0,127.0,20.5,388.0,81.0,
END
measured pe8110 <<END
rand,0.206,4096,,25000,steady,,25002.0,89.2,10.1,372.0,12.0,
rand,0.15,4096,,35000,steady,,35003.0,104.6,10.2,396.0,12.0,
rand,0.085,4096,,65000,steady,,64996.0,150.6,10.4,430.0,13.0,
END

# The last row is the one that was fitted.
measured 7450max <<END
rand,0,4096,512,,steady,0.5,311658,,,,,1.11
rand,0,4096,512,,steady,0.6,284783,,,,,1.172
rand,0,4096,512,,steady,0.7,253557,,,,,1.278
rand,0,4096,512,,steady,0.8,224625,,,,,1.41
rand,0,4096,512,,steady,0.9,193592,,,,,1.6
rand,0,4096,512,,steady,1.0,159569,,,,,1.89
END
