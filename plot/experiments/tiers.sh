# Tier sizing in the paper's form and in ours, on synthetic applications and on recorded ones
# shellcheck shell=sh disable=SC2016
# shellcheck source=plot/experiments/hybrid.lib
. "$PLOT/experiments/hybrid.lib"
seeds="1 2 3 4 5 6"
change='' # flags for compare() to add

# The rule for targets: the mean of the applications' mean latencies under equal static shares, to
# two digits, in microseconds.
base_target() {
    results "$(seq 0 $(($3 - 1)) | sed 's/.*/tiers.apps[&].mean_ns/')" "$ROOT/parameters/$1.par" "$2" \
        --set tier_history=0 --set tier_sizing=static >means
    tabs '{ for (i = 1; i <= NF; i++) sum += $i; printf "%.0f\n", sprintf("%.1e", sum / NF / 1e3) }' means
}

# targets KIND BASE SEED APPS: the flags that set them. Mixed targets are half, once and twice the
# base, and the seed says which application has which.
targets() {
    awk -v kind="$1" -v base="$2" -v seed="$3" -v apps="$4" 'BEGIN {
        split("012 120 201 021 210 102", order, " ")
        for (i = 0; i < apps; i++) {
            factor = kind == "mixed" ? 2 ^ substr(order[seed], i % 3 + 1, 1) / 2 : kind == "tight" ? 0.5 : 1
            printf "--set tier_target[%d]=%.0fus\n", i, base * factor
        }
    }'
}

# compare LABEL PRESET TRACE APPS KIND: appends to ./rows a line for each policy, of the preset, label,
# policy, seed, Q and mean latency. $seed and $base are the caller's.
compare() (
    set -f
    preset=$2 label="$1, $5 targets"
    # shellcheck disable=SC2046,SC2086
    set -- "tier_sizing tiers.q latency_ns.all.mean" "$ROOT/parameters/$2.par" "$3" --set tier_history=0 \
        --set "seed=$seed" $change $(targets "$5" "$base" "$seed" "$4")
    if [ "$preset" = tiers_paper ]; then
        results "$@" --vary tier_sizing=static,dynamic >cells
    else
        results "$@" --vary tier_sizing=static,dynamic,shared,optimal >cells
        results "$@" --vary tier_sizing=optimal --set tier_caution=off >rash
        sed 's/^optimal/optimal (no caution)/' rash >>cells
    fi
    tabs -v preset="$preset" -v label="$label" -v seed="$seed" \
        '{ print preset, label, $1, seed, 100 * $2, $3 / 1e6 }' cells >>rows
)

printf 'include = %s;\nphase[1].duration = 1ns;\n' "$ROOT/traces/tiers.gen" >steady.gen
{
    cat steady.gen
    sed -n 's/^\(job\[.\]\.rate = \)\(.\);/\10.0\2;/p' "$ROOT/traces/tiers.gen"
} >sparse.gen
{
    cat steady.gen
    awk '/^job.*footprint/ { print $1, $2, $3 * 1024 / 16 "KiB;" }' "$ROOT/traces/tiers.gen"
} >small.gen
awk 'BEGIN {
    print "duration = 6h; size = 16KiB; scatter = on;"
    for (i = 0; i < 22; i++)
        printf "job[%d].rate = %g; job[%d].footprint = %dMiB; job[%d].zipf = %g;\n",
            i, 0.3 * 2 ^ (i % 3), i, 4 * 2 ^ (i % 5), i, 0.35 * (i % 4)
}' >many.gen

# study LABEL PRESET APPS "KIND..." MAKE: MAKE prints the name of the trace of $seed.
# The first seed's gives the base target.
study() {
    base=''
    for seed in $seeds; do
        trace=$($5)
        base=${base:-$(base_target "$2" "$trace" "$3")}
        for kind in $4; do
            compare "$1" "$2" "$trace" "$3" "$kind"
        done
    done
    echo "$1, on $2.par: the base target is $base us"
}

steady() { echo steady.gen; }
sparse() { echo sparse.gen; }
small() { echo small.gen; }
many() { echo many.gen; }

# The seed picks a third of each recording as a tenant, stretched to six hours. Flushes are left out,
# as an array whose cache has a battery answers them at once.
tenants() {
    echo "tenants$seed.ascii"
    [ ! -f "tenants$seed.ascii" ] || return 0
    device=0
    for name in $recordings; do
        excerpt "$name" "$seed" "${seeds##* }" 0 third >third
        awk -v device=$device -v end="$(tail -n 1 third | cut -d ' ' -f 1)" \
            '{ printf "%.0f %d %s %s %s\n", $1 / end * 21599e9, device, $3, $4, $5 }' third >"$name.tenant"
        device=$((device + 1))
    done
    sort -m -s -n -k 1,1 ./*.tenant >"tenants$seed.ascii"
}

unpack_recordings '0|1'
for preset in tiers_paper tiers; do
    study Synthetic $preset 6 "equal mixed tight" steady
    study "Synthetic and sparse" $preset 6 equal sparse
    study Recorded $preset 4 "equal mixed tight" tenants
done
study "Synthetic with small data" tiers_paper 6 equal small
# repaired LABEL FLAGS: the paper's form with some of our choices.
repaired() {
    change=$2
    study "With $1" tiers_paper 6 "equal tight" steady
    change=''
}
repaired "blocks ranked by misses" "--set tier_ranking=misses"
repaired "the Good-Turing estimate" "--set tier_popularity=good-turing"
repaired feedback "--set tier_feedback=on"
repaired "all three" "--set tier_ranking=misses --set tier_popularity=good-turing --set tier_feedback=on"
study "22 synthetic" tiers 22 equal many
rm ./*.ascii ./*.tenant ./*.whole third

# q_table PRESET TITLE: Q under static, and each other policy's change from it.
q_table() {
    tabs -v preset="$1" '
        $1 != preset || $2 ~ /^With / { next }
        $3 == "static" { q[$2, $4] = $5; print $2, "Q under static", $4, $5; next }
        { print $2, "Change under " $3, $4, $5 - q[$2, $4] }' rows |
        table "$2: Q in percent, and its change in percentage points" Applications 1
}

q_table tiers_paper "The paper's form"
tabs '$2 !~ /^With / { next }
      $3 == "static" { q[$2, $4] = $5; next }
      { split($2, part, ", "); print part[1], "Change in Q, " part[2], $4, $5 - q[$2, $4] }' rows |
    table "The paper's form with our choices: dynamic against static, in points" "The paper's form" 1
q_table tiers "Our form"
tabs '$1 != "tiers" || $2 !~ /^Recorded/ { next }
      $3 == "optimal" { for (i = 1; i <= rivals; i++) print $2, "Lead over " rival[i], $4, $5 - q[rival[i]] }
      { q[$3] = $5 }
      BEGIN { rivals = split("static dynamic shared", rival, " ") }' rows >leads
{ cat leads && tabs '{ $1 = "Mean of the three"; print }' leads; } |
    table "Our form on the recordings: the lead of optimal, seed by seed, in points of Q" Applications 1
tabs '$1 != "tiers" || $2 !~ /^(Synthetic|Recorded), equal/ { next }
      $3 == "static" { mean = $6; next }
      { print $2, $3, $4, 100 * ($6 / mean - 1) }' rows |
    table "Our form: change from static in the mean latency of all requests, in percent" Applications 1

base=$(base_target tiers_paper steady.gen 6)
results tiers.q "$ROOT/parameters/tiers_paper.par" steady.gen --set "tier_target=$((base / 2))us" \
    --vary tier_sizing=static,dynamic >/dev/null
figure tiers_collapse tiers_over_time last/results.csv \
    "title=The paper's form under tight targets, on synthetic applications"
