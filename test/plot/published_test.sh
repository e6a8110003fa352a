# shellcheck shell=sh
# No text overlaps another in a figure of the manual.
# shellcheck source=test/lib.sh
. "$ROOT/test/lib.sh"

for figure in "$ROOT"/docs/figures/*.svg; do
    awk -f "$ROOT/test/plot/overlap.awk" "$figure" || :
done >found
[ ! -s found ] || fail "$(cat found)"
