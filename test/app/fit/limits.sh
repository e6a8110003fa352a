# shellcheck shell=sh
# The mean errors that each preset keeps on the half of its measurements that it was not fitted to,
# as docs/validation.md gives them.

# holds_to DRIVE MARGIN FILE...
holds_to() {
    drive=$1 margin=$2
    shift 2
    case $drive in
    zn540) limits='iops:0.019 read_mean_us:0.020 read_p99_us:0.121' ;;
    sn640) limits='iops:0.030 read_mean_us:0.036 write_mean_us:0.027 read_p99_us:0.089' ;;
    980pro) limits='iops:0.002 read_mean_us:0.003 read_p99_us:0.036' ;;
    s4610) limits='iops:0.039 read_mean_us:0.011 write_mean_us:0.072 read_p99_us:0.059' ;;
    pm9a3) limits='iops:0.003 read_mean_us:0.012 read_p99_us:0.066' ;;
    pe8110) limits='iops:0.003 read_mean_us:0.039 read_p99_us:0.029' ;;
    7450max) limits='iops:0.012 write_amplification:0.011' ;;
    esac
    run compare "$ROOT/parameters/$drive.par" "$@" --json -
    for limit in $limits; do
        error=$(figure "errors.${limit%:*}.mean")
        echo "$drive: ${limit%:*} is off by $error"
        holds "$error <= ${limit#*:} + $margin"
    done
}
