# shellcheck shell=sh
# Shared by the tests of the readers.
# shellcheck source=test/lib.sh
. "$ROOT/test/lib.sh"
export cases="$ROOT/test/core/trace/cases" seeds="$ROOT/test/fuzz/seeds"

# gives 'LINE/LINE/' ARGS...: what convert --flushes prints.
gives() {
    want=$1
    shift
    run convert --flushes "$@"
    [ "$(tr '\n' / <out)" = "$want" ] || fail "convert $* gave $(cat out)"
}

# holding LINE...: writes the file t.
holding() {
    printf '%s\n' "$@" >t
}

# is FORMAT FILE [FLAGS...]: leaves the description in ./out.
is() {
    want=$1
    shift
    run inspect "$@" --json -
    expect format "$want"
}

quiet() {
    [ ! -s err ] || fail "$(cat err)"
}
