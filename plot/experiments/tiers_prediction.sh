# Tier sizing: the predicted mean against the simulated one, under both predictors
# shellcheck shell=sh disable=SC2016
# shellcheck source=plot/experiments/hybrid.lib
. "$PLOT/experiments/hybrid.lib"

# The first phase of tiers.gen is stationary. The first interval has no prediction.
printf 'include = %s;\nphase[1].duration = 1ns;\n' "$ROOT/traces/tiers.gen" >steady.gen
cat >errors.awk <<'END'
function value(key) { return field[column[key]] }
NR == 1 { read_header($0); next }
{
    split_csv($0, field)
    all_predicted = all_simulated = worst = 0
    for (app = 0; ("tiers.apps[" app "].q") in column; app++) {
        predicted = simulated = 0
        for (i = 1; i < 36; i++) {
            predicted += value("tiers.apps[" app "].intervals[" i "].predicted_ns")
            simulated += value("tiers.apps[" app "].intervals[" i "].mean_ns")
        }
        if ((predicted / simulated - 1) ^ 2 > worst ^ 2) worst = predicted / simulated - 1
        all_predicted += predicted; all_simulated += simulated
    }
    printf "| %s | %s | %+.1f%% | %+.1f%% |\n", popularity, value("tier_sizing"),
           100 * (all_predicted / all_simulated - 1), 100 * worst
}
END

echo "| Popularity | Policy | All applications | Worst application |"
echo "| --- | --- | --- | --- |"
for predictor in good-turing:on observed:off; do
    results tiers.q "$ROOT/parameters/tiers.par" steady.gen --set device_model=flat \
        --set "tier_popularity=${predictor%:*}" --set "tier_feedback=${predictor#*:}" \
        --vary tier_sizing=static,dynamic,optimal >/dev/null
    awk -v "popularity=${predictor%:*}" -f "$PLOT/lib/csv.awk" -f errors.awk <last/results.csv
done
