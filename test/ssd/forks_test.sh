# The parameter files of SSDSim and its forks run as they are.
. "$ROOT/test/lib.sh"
need_data
trace=$SSDSIM_DATA/block/financial1.ascii

for file in "$SSDSIM_DATA"/parameters/*; do
    set --
    case $file in
    *wuqiulin*) refused 2 "allocation = 3" "$file" "$trace" && set -- --set allocation=0 ;;
    *xuansek*) refused 2 "static_allocation = 6" "$file" "$trace" &&
        set -- --set static_allocation=channel-chip-die-plane ;;
    esac
    [ $# = 0 ] || contains err "$*"
    run "$file" "$trace" --verify --json - "$@"
    expect requests.completed 10000
    case $file in
    *nsq*) contains err "page_capacity = 4092 disagrees with subpage_page; assuming page_capacity = 4096" ;;
    *Tspigeon*) contains err "assuming chip_number = 32" && contains err "(a fork's own?): turbo_mode" ;;
    *fangcaihau*) contains err "chip_number was 2 on line" && contains err "assuming t_r = 20us" ;;
    *tcyfree*) expect config.cell_type tlc && expect config.t_pcsb 2000000 ;;
    *zuoerfeng*) expect config.subpage_capacity 4096 && expect ssd.page_bytes 16384 ;;
    esac
done

# The stock file asks for 30% free with 10% spare. Fill all 1,887,436 logical pages, and overwrite.
cat >fill.gen <<END
read_share = 0; footprint = $((1887436 * 2048));
phase[0].requests = 471859; phase[0].size = 8KiB; phase[0].sequential = 100%;
phase[1].requests = 200000; phase[1].size = 2KiB;
END
run "$SSDSIM_DATA/parameters/huaicheng+ssdsim.parameters" fill.gen --json full.json
contains out "gc_hard_threshold was out of reach"
expect requests.completed 671859 full.json
expect ssd.pages.valid 1887436 full.json
holds "$(figure ssd.flash.erases full.json) > 1000"
