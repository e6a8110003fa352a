# Informed Mining and its rivals, on launches drawn to the paper's table and on recorded cold ones
# shellcheck shell=sh disable=SC2016
# shellcheck source=plot/experiments/hybrid.lib
. "$PLOT/experiments/hybrid.lib"
preset=$ROOT/parameters/launch.par
schemes=disk-only,informed,miner,min-dist,fre,size,fr-sz,density,gain
keys="trace placement launch.time_ns hybrid.ssd_hit_ratio launch.relocated_bytes launch.ssd_space_bytes"

# cuts LABEL SEED FILE: from a sweep's keys, lines of label, scheme, seed, and then the percentages of
# time cut, of hits and of space used, the launch's name and its seconds on the disk alone.
cuts() {
    tabs -v label="$1" -v seed="$2" '
        { sub(/.*\//, "", $1); sub(/\..*/, "", $1) }
        $2 == "disk-only" { disk[$1] = $3; next }
        { print label, "`" $2 "`", seed, 100 * (1 - $3 / disk[$1]), 100 * $4, 100 * $5 / $6, $1, disk[$1] / 1e9 }' "$3"
}

# synthetic LABEL GROUP RUN REQUEST FLAGS...: the six launches, each seed with its own draw and layout.
synthetic() {
    label=$1 group=$2 run=$3 request=$4
    shift 4
    for seed in 1 2 3 4 5; do
        for app in A B C D E F; do
            awk -v app=$app -v seed=$seed -v group="$group" -v run="$run" -v request="$request" \
                -f "$PLOT/experiments/random.awk" -f "$PLOT/experiments/table2.awk" >$app.strace
        done
        results "$keys" "$preset" ./?.strace --vary placement=$schemes --set seed=$seed "$@" >cells
        cuts "$label" $seed cells
    done
}

{
    synthetic "Independent files" 1 2 16384
    synthetic "Correlated files" 5 2 16384
    synthetic "Correlated; stop at a misfit" 5 2 16384 --set launch_misfit=stop
    synthetic "Correlated; 8 reads a visit" 5 8 16384
    synthetic "Correlated; reads of 4 KiB" 5 2 4096
    synthetic "Correlated; reads of 64 KiB" 5 2 65536
} >synthetic.rows
table "Synthetic launches: launch time saved, in percent" Launches 1 <synthetic.rows
tabs '$1 ~ /files$/ { print $1, $2, $3, $5 }' synthetic.rows |
    table "Synthetic launches: requests on the SSD, in percent" Launches 1

# move FILE FIELD SEPARATOR: adds $place to the sector in that field of each line but the heading.
move() {
    awk -F "$3" -v OFS="$3" -v field="$2" -v place="$place" \
        '$field ~ /^[0-9]+$/ { $field = sprintf("%.0f", $field + place) } { print }' "$1"
}

# cold LABEL PRESET ROOM FLAGS...: each program's second launch, with the files chosen on its first. The
# layout is the real one. A seed starts the file system somewhere in the disk's first ROOM MiB, which
# changes its zone and how its files lie on the tracks.
cold() {
    label=$1 drives=$2 room=$3
    shift 3
    for seed in 1 2 3 4 5; do
        place=$(lots cold $seed 5 "$room" | cut -d ' ' -f 2)
        move "$ROOT/traces/cold/layout.csv" 2 , >layout.csv
        for program in $programs; do
            move "$program.first.whole" 3 ' ' >training.ascii
            move "$program.again.whole" 3 ' ' >"$program.ascii"
            results "$keys" "$drives" "$program.ascii" --vary placement=$schemes,ssd-only --set seed=$seed \
                --set launch_training=training.ascii --set launch_layout=layout.csv "$@" >cells
            cuts "$label" $seed cells
        done
    done
}

programs="firefox gcc gimp inkscape libreoffice python"
for program in $programs; do
    unpack "$program.first" "$ROOT/traces/cold/$program.trace.xz" '0|1|F'
    unpack "$program.again" "$ROOT/traces/cold/again/$program.trace.xz" '0|1|F'
done

# Without its buffer, the SSD cannot serve the last files copied from DRAM.
cat >today.par <<END
include = $ROOT/parameters/8mb_4k.par;
include = $ROOT/parameters/hdd_sata7200.par;
storage = hybrid; relocation = launch; replay = closed; queue_length = 1; dram_capacity = 0;
END

# The file system has 7 GiB, which leaves 1,500 MiB of the paper's disk.
{
    cold "The paper's drives, 10% of space" "$preset" 1500
    cold "The paper's drives, 30% of space" "$preset" 1500 --set ssd_space=30%
    cold "Today's drives, 10% of space" today.par 4194304
} >cold.rows
rm ./*.strace ./*.ascii ./*.whole
{ cat cold.rows && tabs '$1 ~ /paper.*10%/ { print "The first row, with ± over programs", $2, $7, $4 }' cold.rows; } |
    table "Cold launches: launch time saved, in percent" "Drives and space" 1
tabs '$1 ~ /10%/ && $2 == "`gain`" { sub(/,.*/, "", $1); print $1, $7, $3, $8 }' cold.rows |
    table "Cold launches: seconds on the disk alone" Drives 1
tabs '$1 ~ /paper.*10%/ { print "Requests on the SSD, in percent", $2, $3, $5 }' cold.rows |
    table "Cold launches on the paper's drives, 10% of space" "" 1

# The interval over seeds holds for these six programs; that over programs asks about others.
tabs '$2 == "`density`" { rival = $4 }
      $2 == "`gain`" { print $1, "Over seeds", $3, $4 - rival; print $1, "Over programs", $7, $4 - rival }' cold.rows |
    table "Cold launches: the lead of gain over density, in points" "Drives and space" 1
tabs '$2 == "`density`" { rival = $4 } $2 == "`gain`" { print $1, "Over seeds", $3, $4 - rival }' synthetic.rows |
    table "Synthetic launches: the lead of gain over density, in points" Launches 1

{
    echo trace,placement,seed,schema,cut
    tabs '$1 ~ /paper.*10%/ && $2 ~ /informed|min-dist|fre|density|gain/ { print $7 "," $2 "," $3 ",1," $4 }' cold.rows
} | tr -d '`' >cuts.csv
figure launch_cut launch_by_scheme cuts.csv y=cut log=0 "y_label=Launch time saved (%)" \
    "title=Recorded cold launches, with 10% of the files' size on the SSD"
