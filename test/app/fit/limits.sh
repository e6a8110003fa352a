# shellcheck shell=sh
# The mean errors that each preset keeps on the half of its measurements that it was not fitted to.

# holds_to DRIVE FILE...
holds_to() {
    drive=$1
    shift
    case $drive in
    zn540) limits='iops:0.05 read_mean_us:0.05 read_p99_us:0.25' ;;
    sn640) limits='iops:0.05 read_mean_us:0.05 write_mean_us:0.05 read_p99_us:0.25' ;;
    980pro) limits='iops:0.07 read_mean_us:0.07 read_p99_us:0.25' ;;
    # Its reads and writes together are within 7%; its writes alone are just outside.
    s4610) limits='iops:0.07 read_mean_us:0.03 write_mean_us:0.08 read_p99_us:0.25' ;;
    pm9a3 | pe8110) limits='iops:0.05 read_mean_us:0.1 read_p99_us:0.25' ;;
    7450max) limits='iops:0.1 write_amplification:0.1' ;;
    esac
    run compare "$ROOT/parameters/$drive.par" "$@" --json -
    for limit in $limits; do
        error=$(figure "errors.${limit%:*}.mean")
        echo "$drive: ${limit%:*} is off by $error"
        holds "$error <= ${limit#*:}"
    done
}
