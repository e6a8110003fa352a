# shellcheck shell=sh
# The mean errors that each preset keeps on the half of its measurements that it was not fitted to,
# as docs/validation.md gives them.

# holds_to DRIVE MARGIN FILE...
holds_to() {
    drive=$1 margin=$2
    shift 2
    case $drive in
    zn540) limits='iops:0.014 read_mean_us:0.014 read_p99_us:0.058' ;;
    sn640) limits='iops:0.026 read_mean_us:0.021 write_mean_us:0.026 read_p99_us:0.071' ;;
    980pro) limits='iops:0.004 read_mean_us:0.005 read_p99_us:0.036' ;;
    s4610) limits='iops:0.019 read_mean_us:0.013 write_mean_us:0.025 read_p99_us:0.044' ;;
    pm9a3) limits='iops:0.003 read_mean_us:0.003 read_p99_us:0.042' ;;
    pe8110) limits='iops:0.003 read_mean_us:0.009 read_p99_us:0.028' ;;
    7450max) limits='iops:0.028 write_amplification:0.009' ;;
    esac
    run compare "$ROOT/parameters/$drive.par" "$@" --json -
    for limit in $limits; do
        error=$(figure "errors.${limit%:*}.mean")
        echo "$drive: ${limit%:*} is off by $error"
        holds "$error <= ${limit#*:} + $margin"
    done
}
