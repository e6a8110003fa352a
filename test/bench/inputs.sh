# shellcheck shell=sh
# Makes the benchmark's inputs in the current folder. Sourced by ./run, which sets `extra`.

# The recorded reads and writes, laid end to end. convert leaves out the flushes, which the peers lack.
"$SSDSIM" convert "$ROOT/traces/oltp.trace.xz" >recorded 2>err || fail "$(cat err)"
requests() {
    awk -v wanted="$1" '
        { time[++n] = $1; rest[n] = $3 " " $4 " " $5 }
        END {
            for (i = 0; i < wanted; i++)
                printf "%.0f 0 %s\n", time[i % n + 1] + int(i / n) * (time[n] + 1e6), rest[i % n + 1]
        }' recorded
}

tags() { for pair; do echo "<${pair%%=*}>${pair#*=}</${pair%%=*}>"; done; }
upto() { awk -v n="$1" 'BEGIN { for (i = 0; i < n; i++) printf "%s%d", i ? "," : "", i }'; }

# mqsim_files FOLDER: MQSim's description of its page.parameters, without a map cache as here.
mqsim_files() {
    echo '0 0 0 8 1' | "$SSDSIM" "$1/page.parameters" - --json "$1/json" >/dev/null 2>&1
    flatten "$1/json" >keys
    key() { sed -n "s/^config\.$1 //p" keys; }
    channels=$(key channel_number)
    chips=$(($(key chip_number) / channels))
    flash=$(tags Flash_Technology=SLC Die_No_Per_Chip="$(key die_number)" \
        Plane_No_Per_Die="$(key plane_number)" Block_No_Per_Plane="$(key block_number)" \
        Page_No_Per_Block="$(key page_number)" Page_Capacity="$(key page_capacity)" \
        Block_Erase_Latency="$(key t_bers)" Page_Read_Latency_LSB="$(key t_r)" \
        Page_Program_Latency_LSB="$(key t_prog)")
    device=$(tags Enabled_Preconditioning=false Ideal_Mapping_Table=true \
        Data_Cache_Capacity="$(key dram_capacity)" Overprovisioning_Ratio="$(key overprovide)" \
        Flash_Channel_Count="$channels" Chip_No_Per_Channel="$chips" \
        Channel_Transfer_Rate=$((1000 / $(key t_rc))) Flash_Parameter_Set="$flash")
    flow=$(tags Priority_Class=HIGH Device_Level_Data_Caching_Mode=WRITE_CACHE \
        Channel_IDs="$(upto "$channels")" Chip_IDs="$(upto "$chips")" \
        Die_IDs="$(upto "$(key die_number)")" Plane_IDs="$(upto "$(key plane_number)")" \
        Initial_Occupancy_Percentage=0 File_Path=trace Percentage_To_Be_Executed=100 Relay_Count=1 \
        Time_Unit=NANOSECOND)
    tags Execution_Parameter_Set="$(tags Device_Parameter_Set="$device")" >"$1/drive.xml"
    tags MQSim_IO_Scenarios="$(tags IO_Scenario="$(tags IO_Flow_Parameter_Set_Trace_Based="$flow")")" \
        >"$1/flow.xml"
}

mkdir small large
requests 1000000 >small/trace
cp "$ROOT/test/bench/drive.par" small/page.parameters
head -n 100000 small/trace >large/trace
echo "include = \"$ROOT/parameters/8mb_4k.par\";" >large/page.parameters
mqsim_files large
if [ -n "${extra:-}" ]; then
    mkdir extra
    sh "$extra/make-trace" >extra/trace
    cp "$extra/bench.par" extra/page.parameters
    mqsim_files extra
fi

echo 'requests = 3000000; read_share = 100%; size = 4KiB; footprint = 3TiB;' >reads.gen
echo 'requests = 1000000; read_share = 0%; size = 4KiB; footprint = 3TiB;' >writes.gen
