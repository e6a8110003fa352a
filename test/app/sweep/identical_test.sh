# However a sweep is run, results.csv is the same, and each cell is its run alone.
. "$ROOT/test/lib.sh"
. "$ROOT/test/app/sweep/inputs.sh"

set -- sweep flat.par random.gen mixed.ascii --vary host_cache=0,64KiB --vary seed=1,2 --verify
run "$@" -j 1 --out one
run "$@" -j 2 --out two
run "$@" -j 8 --memory 1MiB --out cramped
contains err 'fewer cells ran at once'

for cell in 8 3 1 2 7 5; do run "$@" --cell $cell --out apart; done
refused 1 'run these again: 4,6' "$@" --collect --out apart
columns apart/results.csv error | grep -c 'not run' | same 2
shift
SLURM_ARRAY_TASK_ID=4 sh "$ROOT/plot/sweep.sbatch" "$@" --out apart >out 2>err
SLURM_ARRAY_TASK_ID=1 OFFSET=5 sh "$ROOT/plot/sweep.sbatch" "$@" --out apart >out 2>err
set -- sweep "$@"
run "$@" --collect --out apart

# An array may be shorter than the sweep, or longer.
for parts in 3 11; do
    shift
    for task in $(seq $parts); do
        SLURM_ARRAY_TASK_ID=$task PARTS=$parts sh "$ROOT/plot/sweep.sbatch" "$@" --out in$parts 2>err
    done | awk '{ run += $2; kept += $4 } END { print run, kept }' | same '8 0'
    set -- sweep "$@"
    run "$@" --collect --out in$parts
done

# A pipe in place of its third record holds the sweep there until it is killed.
run "$@" --list --out killed
mkfifo "$(record killed 3)"
"$SSDSIM" "$@" -j 1 --out killed >/dev/null &
await test -f "$(record killed 2)"
kill -KILL $!
wait $! 2>/dev/null || true
rm "$(record killed 3)"
[ ! -e killed/results.csv ] || fail "results.csv before the sweep ended"
run "$@" --out killed
contains out '6 run, 2 kept'

cp -R one plain
rm plain/*.csv
run sweep --collect --out plain

for folder in two cramped apart in3 in11 killed plain; do
    cmp one/results.csv $folder/results.csv || fail "results.csv differs in $folder"
    cmp one/means.csv $folder/means.csv || fail "means.csv differs in $folder"
done

run "$@" --list
cp out list
wc -l <list | tr -d ' ' | same 8
while read -r cell command; do
    sh -c "$command --json alone.json" >/dev/null 2>&1 || fail "$command"
    flatten alone.json | awk '$2 != "null" && $2 != "[]"' | sort >alone
    awk -F, -v row=$((cell + 1)) 'NR == 1 { split($0, key) }
        NR == row { for (i = 4; i <= NF; i++) if ($i != "") print key[i], $i }' one/results.csv |
        sort | diff alone - || fail "cell $cell differs from its run alone"
done <list
