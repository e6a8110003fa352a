# Shared by the shell tests: . "$ROOT/test/lib.sh". A test runs in a scratch folder of its own.
set -eu
export LC_ALL=C
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

fail() {
    printf 'FAILED: %s\n' "$*" >&2
    exit 1
}

# skip WHY: ends a test that has printed nothing yet. test/run lists the reasons.
skip() {
    echo "SKIPPED: $*"
    exit 0
}

# need PROGRAM...: skips the test without them.
need() {
    for program; do
        command -v "$program" >/dev/null || skip "$program is not installed"
    done
}

# have PROGRAM: the condition for a part of a test.
have() {
    command -v "$1" >/dev/null || { echo "SKIPPED IN PART: $1 is not installed" >&2 && false; }
}

# Call first in a test on the public data.
need_data() {
    [ -n "${SSDSIM_DATA:-}" ] || skip "SSDSIM_DATA does not name the public data"
}

# run ARGS...: runs ssdsim, which must succeed; leaves ./out and ./err.
run() {
    "$SSDSIM" "$@" >out 2>err || fail "ssdsim $* exited $?: $(cat err)"
}

# refused STATUS TEXT ARGS...: ssdsim must exit with STATUS and say TEXT.
refused() {
    want_status=$1 want_text=$2 got_status=0
    shift 2
    "$SSDSIM" "$@" >out 2>err || got_status=$?
    [ "$got_status" = "$want_status" ] || fail "ssdsim $* exited $got_status: $(cat err)"
    contains err "$want_text"
}

contains() {
    grep -qF -- "$2" "$1" || fail "$1 lacks '$2': $(head -c 2000 "$1")"
}

lacks() {
    [ -e "$1" ] || fail "there is no $1"
    ! grep -qF -- "$2" "$1" || fail "$1 has '$2': $(head -c 2000 "$1")"
}

# flatten [FILE]: our JSON (./out by default) as "dotted.key value" lines.
flatten() {
    awk -f "$ROOT/test/flatten.awk" "${1:-out}"
}

# figure KEY [FILE]: one value of a JSON result.
figure() {
    flatten "${2:-out}" | awk -v key="$1" '
        $1 == key { print substr($0, length(key) + 2); found = 1 }
        END { exit !found }' || fail "no result $1"
}

# expect KEY VALUE [FILE]
expect() {
    got_value=$(figure "$1" "${3:-out}")
    [ "$got_value" = "$2" ] || fail "$1 is $got_value, not $2"
}

# holds EXPRESSION: an awk condition on numbers, such as "$a < 1.02 * $b".
holds() {
    case $1 in *null*) fail "a figure is null: $1" ;; esac
    awk "BEGIN { exit !($1) }" || fail "not true: $1"
}

# near ACTUAL EXPECTED SHARE
near() {
    holds "$1 >= $2 * (1 - $3) && $1 <= $2 * (1 + $3)"
}
