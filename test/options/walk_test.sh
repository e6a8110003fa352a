# No option is accepted and ignored in silence. For each one that `ssdsim options` lists, a row in
# a .cases file here gives a run whose results it changes; or it is declared as having no effect,
# and warns. A row is: key | value | PARAMS | TRACE | other settings
. "$ROOT/test/lib.sh"
run options
sed -n 's/^  \([a-z][^ ]*\) .*(no effect)$/\1/p' out >ignored
sed -n '/(no effect)$/!s/^  \([a-z][^ ]*\) .*/\1/p' out >effective
holds "$(wc -l <ignored) > 30 && $(wc -l <effective) > 100"
[ -z "$(sort ignored effective | uniq -d)" ] || fail "an option is declared twice"

while read -r key; do
    run "$ROOT/test/options/ssd.par" "$ROOT/test/options/lone.ascii" --set "$key=1"
    grep -q "no effect.*: $key\$" err || fail "$key has no effect and does not warn"
done <ignored

# results_of NAME ARGS...: the figures, the timeline or window if it is the subject, or the refusal.
# --explain fails a run in which the parts of a latency do not add up.
results_of() {
    name=$1
    shift
    [ "$key" != timeline_interval ] || set -- "$@" --timeline "$scratch/$name.csv"
    case $key in perfetto_*) set -- "$@" --perfetto "$scratch/$name.csv" ;; esac
    status=0
    (cd "$ROOT" && "$SSDSIM" "$@" --explain --json - >"$scratch/out" 2>"$scratch/err") || status=$?
    [ "$status" = 0 ] || [ "$key/$name/$status" = out_of_range/with/2 ] || fail "$key: $(cat err)"
    { flatten | grep -v '^config\.\|^explain\.' || :; cat "$name.csv" 2>/dev/null || :; } >"$name"
}

set -f
(set +f && cat "$ROOT"/test/options/*.cases) | sed '/^ *#/d; /^ *$/d; s/ *| */|/g' >cases
while IFS='|' read -r key value parameters trace others; do
    set -- "$parameters" "$trace"
    for setting in $others; do set -- "$@" --set "$setting"; done
    results_of without "$@"
    results_of with "$@" --set "$key=$value"
    ! cmp -s with without || fail "$key=$value changes nothing on $*"
    rm -f with.csv without.csv
    echo "$key" | sed 's/\[[0-9]*\]/[i]/'
done <cases >shown

missing=$(grep -vxFf shown effective || :)
[ -z "$missing" ] || fail "no case shows the effect of:" $missing
