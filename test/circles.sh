# shellcheck shell=sh
# No source files call each other in a circle, other than through a callback.
. "$ROOT/test/lib.sh"
need nm tsort

# "CALLER CALLED" for each call of a function in another file.
calls() {
    nm -A "$@" | awk '
        { file = $1; sub(/:[0-9a-f]*$/, "", file); sub(/.*\.dir\/(\.\/)?/, "", file) }
        $2 == "T" { home[$3] = file }
        $2 == "U" { wanted[file " " $3] }
        END { for (pair in wanted) if (split(pair, word, " ") && word[2] in home) print word[1], home[word[2]] }'
}

# shellcheck disable=SC2086 # a list
(IFS=: && calls $OBJECTS) >edges
contains edges 'hybrid/tiers/monitor.c.o hybrid/tiers/cache.c.o'
tsort edges >order 2>loop || fail "$(cat loop)"
