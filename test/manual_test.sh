# The manual keeps step with the program: its links lead somewhere, the options
# page and the README's output are current, and every result key is explained.
. "$ROOT/test/lib.sh"

run options --markdown
cmp -s out "$ROOT/docs/options.md" || fail "stale: run ./ssdsim options --markdown >docs/options.md"

# The names by which GitHub lets a link point at a page's headings.
anchors_of() {
    awk '/^ *```/ { fenced = !fenced } !fenced && sub(/^#+ /, "") {
        $0 = tolower($0); gsub(/[^a-z0-9 _-]/, ""); gsub(/ /, "-"); print }' "$1"
}

for page in "$ROOT"/README.md "$ROOT"/docs/*.md "$ROOT"/docs/*/*.md "$ROOT"/*/README.md; do
    for link in $(grep -o ']([^)#:]*[)#]' "$page" | sed 's/^..//; s/.$//'); do
        [ -e "$(dirname "$page")/$link" ] || fail "$page links to $link"
    done
    for link in $(grep -o ']([^)#:]*#[^)]*)' "$page" | sed 's/^..//; s/.$//'); do
        target=${link%%#*}
        anchors_of "$(dirname "$page")/${target:-$(basename "$page")}" | grep -qxF "${link#*#}" ||
            fail "$page links to $link, and there is no such heading"
    done
done

ln -s "$ROOT/parameters" "$ROOT/traces" .
run parameters/8mb_4k.par traces/msn.ascii
awk '/^```/ { inside = $0 == "```text"; next } inside' "$ROOT/README.md" | diff - out >&2 ||
    fail "README.md does not show the main job's present output"

keys_of() {
    run "$@" --json -
    flatten | sed 's/ .*//; s/\[[0-9]*\]/[]/g'
}
printf 'R Hit 0 8 9000.0 1000.0\nW Hit 64 8 9000.0 1000.0\n' >measured
workload=$ROOT/test/options/ssd.gen
{
    keys_of 8mb_4k.par "$workload" --verify --explain --set host_cache=1MiB
    keys_of hdd_atlas3.par measured
    keys_of trend.par "$workload" --set device_model=flat
    keys_of launch.par launch/gcc.strace
    keys_of tiers.par "$workload" --set tier_interval=100ms --set tier_epoch=500ms
} | sort -u >keys
grep -o '`[a-z{][^` ]*`' "$ROOT/docs/result-keys.md" |
    sed 's/`//g; s/[].[]/\\&/g; s/\*/.*/; s/{/(/g; s/}/)/g; s/,/|/g' >patterns
unexplained=$(grep -vxEf patterns keys || :)
[ -z "$unexplained" ] || fail "docs/result-keys.md lacks" $unexplained
