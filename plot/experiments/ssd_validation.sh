# Seven SSDs, each fitted to half its measurements and judged on the rest
# shellcheck shell=sh
. "$PLOT/lib/experiment.sh"
need_data

sh "$PLOT/lib/ssd_split.sh" "$SSDSIM_DATA" halves

# judge FOLDER TITLE: leaves FOLDER.par, and prints the held-out errors as a row: mean (worst).
judge() {
    ssdsim fit "halves/$1"/fit/* --out "$1.par" ${JOBS:+-j "$JOBS"} >"$1.fitted"
    ssdsim compare "$1.par" "halves/$1"/judge/* --csv "$1.csv" ${JOBS:+-j "$JOBS"} >"$1.judged"
    columns "$1.csv" figure measured simulated | awk -v title="$2" -f "$PLOT/lib/ssd_errors.awk"
}

echo "| Drive | Points | IOPS | Mean read | Mean write | Read p99 | Write p99 | Amplification |"
echo "| --- | --- | --- | --- | --- | --- | --- | --- |"
judge zn540 "WD ZN540"
judge sn640 "WD SN640"
judge 980pro "Samsung 980 PRO"
judge s4610 "Intel D3-S4610"
judge pm9a3 "Samsung PM9A3"
judge pe8110 "SK hynix PE8110"
judge 7450max "Micron 7450 MAX"
judge pm9a3_top "PM9A3, second split"
judge pe8110_top "PE8110, second split"
figure ssd_validation fit zn540.csv sn640.csv 980pro.csv s4610.csv pm9a3.csv pe8110.csv 7450max.csv \
    "title=Seven fitted drives on their held-out points"
