# shellcheck shell=sh
# MQSim's drive XML as a parameter file. The expected values are worked out from the tags.
. "$ROOT/test/lib.sh"
cp "$ROOT/test/fuzz/seeds/parameters.mqsim.xml" drive.xml
echo '0 0 0 8 1' >lone
echo '0 0 0 8 0' >one_write

# changed SED_SCRIPT: leaves ./changed.xml.
changed() {
    sed "$1" drive.xml >changed.xml
    ! cmp -s drive.xml changed.xml || fail "$1 changes nothing"
}

# with SECTION TAG=VALUE...: runs the drive with those tags replaced or added.
with() {
    section=$1 script=
    shift
    for pair; do
        tag=${pair%=*}
        script="/<$tag>/d; $script s|</${section}_Parameter_Set>|<$tag>${pair#*=}</$tag>&|;"
    done
    changed "$script"
    run changed.xml lone --json -
}

run drive.xml lone --json -
[ "$(wc -l <err)" = 1 ] || fail "not one warning: $(cat err)"
contains err 'no counterpart for Data_Cache_DRAM_tCL; see'
expect config.chip_number 6
expect config.static_allocation die-channel-plane-chip
expect config.gc_policy d-choices:7
expect config.gc_hard_threshold 0.04
# MQSim's defaults, which are not ssdsim's.
expect config.t_bers 3800000
expect config.queue_length 512
expect config.suspend erase
# 196,608 pages need 17.6 bits; two such numbers and 8 sector bits take 6 bytes: 10,000 entries.
expect config.map_cache 80000
expect ssd.map.reads 1

# 7 command cycles of 25 ns, the array, 4 KiB at 500 MB/s, and at 2 x 975 MB/s x 128/156.
with Device Ideal_Mapping_Table=TRUE
expect latency_ns.read.mean $((175 + 30000 + 8192 + 2560))
flatten >figures
lacks figures ssd.map.reads
with Device Ideal_Mapping_Table=true Data_Cache_Capacity=0
run changed.xml one_write --json -
expect latency_ns.write.mean $((2560 + 175 + 8192 + 250000))

with Flash Flash_Technology=tlc Page_Read_Latency_CSB=50000 Page_Program_Latency_MSB=900000
expect config.cell_type tlc
expect config.t_rcsb 50000
expect config.t_pmsb 900000
with Device HostInterface_Type=SATA IO_Queue_Depth=32 Use_Copyback_for_GC=true Preemptible_GC_Enabled=true
expect config.queue_length 32
expect config.advanced_command 30
expect config.gc_threshold 0.04
expect config.gc_hard_threshold 0.005
with Device Enabled_Preconditioning=true GC_Block_Selection_Policy=RANDOM_PP Flash_Chanel_Width=2
[ "$(wc -l <err)" = 1 ] || fail "not one warning: $(cat err)"
contains err 'for Enabled_Preconditioning, Data_Cache_DRAM_tCL, GC_Block_Selection_Policy;'
contains err "not MQSim's tags: Flash_Chanel_Width (line"

# It can be included and overridden, and line endings do not matter.
run drive.xml lone --json plain.json
tr -d '\n' <drive.xml >line.xml
echo 'include = line.xml;' >mine.par
run mine.par lone --json -
cmp -s out plain.json || fail "an included file on one line reads differently"
run drive.xml lone --set buffer_policy=pc-lru --set page_capacity=8KiB --json -
expect config.page_capacity 8192

while IFS='|' read -r script message; do
    changed "$script"
    refused 2 "changed.xml:$message" changed.xml lone
done <<'END'
$d|29: the file ends inside <Execution_Parameter_Set> of line 3
s,</CMT_Capacity>,</CMT>,|13: </CMT> does not close <CMT_Capacity> of line 13
s,</CMT_Capacity>,,|14: <CMT_Capacity> of line 13 is still open
s,</CMT_Capacity>,</CMT_Capacity,|13: "</CMT_Capacity" is not a tag
s,</CMT_Capacity>,& bytes,|13: "bytes" is no element's value
s,-->,,|2: this <!-- never ends
$s,$,<More/>,|30: <More> follows the end
$s,$,</More>,|30: </More> closes nothing
3,$d|2: the XML has no element
s,>60000<,><![CDATA[1]]><,|13: CDATA
s,>60000<,>2MB<,|13: <CMT_Capacity> is "2MB"; give a whole number
s,>60000<,><,|13: <CMT_Capacity> is ""
s,>3<,>0<,|20: <Chip_No_Per_Channel> is "0"
s/>0.2</>0,2</|15: <Overprovisioning_Ratio> is "0,2"
s,DCPW,DCPP,|14: <Plane_Allocation_Scheme> is "DCPP"
s,>SLC<,>QLC<,|22: <Flash_Technology> is "QLC"; give one of SLC, MLC, TLC
s,CMT_Capacity,Address_Mapping,g; s,60000,HYBRID,|13: <Address_Mapping> is "HYBRID"
s,CMT_Capacity,Die_No_Per_Chip,g|13: <Die_No_Per_Chip> is inside <Device_Parameter_Set>
s,>4096<,>100<,|27: page_capacity = 100
s,Execution_Parameter_Set,MQSim_IO_Scenarios,|3: <MQSim_IO_Scenarios> is a workload
END
