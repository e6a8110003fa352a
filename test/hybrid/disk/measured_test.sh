# The presets of the three measured drives, on the whole trace and on the half that they were not
# fitted to.
. "$ROOT/test/lib.sh"
need_data

# matches PRESET TRACE DEMERIT_NS
matches() {
    run "$ROOT/parameters/hdd_$1.par" "$2" --verify --json -
    [ ! -s err ] || fail "hdd_$1.par warns: $(cat err)"
    holds "$(figure validation.demerit_ns) <= $3"
    near "$(figure validation.simulated_mean_ns)" "$(figure validation.measured_mean_ns)" 0.019
}

check_drive() {
    matches "$1" "$SSDSIM_DATA/disks/$2.trace" "$3"
    tail -n 2500 "$SSDSIM_DATA/disks/$2.trace" >held_out.trace
    matches "$1" held_out.trace "$4"
}

check_drive atlas3 atlas_III 180000 217000
check_drive cheetah9lp cheetah9LP 84000 109000
check_drive ibm18es ibm18es 111000 86000
