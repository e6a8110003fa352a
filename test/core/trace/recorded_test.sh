# shellcheck shell=sh
# The recorded block traces are what the table in traces/README.md says.
# shellcheck source=/dev/null
. "$ROOT/test/lib.sh"
need xz

for trace in "$ROOT"/traces/*.trace.xz; do
    run inspect "$trace" --json -
    [ ! -s err ] || fail "$trace: $(cat err)"
    counts=$(for op in reads writes trims flushes; do printf '| %s ' "$(figure requests.$op)"; done)
    grep -F "| \`${trace##*/}\` |" "$ROOT/traces/README.md" | tr -d , >row
    contains row "$counts|"
done

for trace in "$ROOT"/traces/cold/*.trace.xz; do
    name=${trace##*/}
    grep -F "| \`$name\` |" "$ROOT/traces/README.md" | tr -d , >row
    run inspect "$trace" --json -
    contains row "\` | $(figure requests.reads) |"
    run inspect "$ROOT/traces/cold/again/$name" --json -
    grep -q "| $(figure requests.reads) |\$" row || fail "again/$name is not as described"
done

# The layout names only the system's folders and the neutral user's.
! grep -vE '^name,|^"?/(,|(dev|etc|run|sys|tmp|usr|var|home/user)/|home/,)' "$ROOT/traces/cold/layout.csv" ||
    fail "the layout tells of the machine that recorded it"
