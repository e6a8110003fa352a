# shellcheck shell=sh
# The recorded block traces are what the table in traces/README.md says.
# shellcheck source=/dev/null
. "$ROOT/test/lib.sh"
command -v xz >/dev/null || { echo "SKIPPED: xz is not installed" && exit 0; }

for trace in "$ROOT"/traces/*.trace.xz; do
    run inspect "$trace" --json -
    [ ! -s err ] || fail "$trace: $(cat err)"
    counts=$(for op in reads writes trims flushes; do printf '| %s ' "$(figure requests.$op)"; done)
    grep -F "| \`${trace##*/}\` |" "$ROOT/traces/README.md" | tr -d , >row
    contains row "$counts|"
done
