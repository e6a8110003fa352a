# shellcheck shell=sh
# Compressed traces read as the plain ones do, and never as a part of them.
# shellcheck source=test/lib.sh
. "$ROOT/test/lib.sh"

# Several times the size of a pipe's buffer, and sorted, so it converts to itself.
awk 'BEGIN { for (i = 0; i < 12000; i++) print 1000 * i, 0, i * 7919 % 500009, 1 + i % 9, i % 2 }' >t
mkdir empty
tried=0
for pair in gzip:gz xz:xz zstd:zst bzip2:bz2; do
    program=${pair%:*}
    have "$program" || continue
    tried=$((tried + 1))
    # No shell sees the name, and the program does not take it for a flag.
    file="./-d a;\$(touch made)'.${pair#*:}"
    "$program" -1 -c <t >"$file"
    run convert "$file"
    cmp -s out t || fail "$program reads differently"
    [ ! -e made ] || fail "a shell saw the name"
    run convert - <"$file"
    cmp -s out t || fail "$program reads differently as standard input"

    cat "$file" "$file" >twice
    run inspect twice --json -
    expect requests.total 24000

    size=$(wc -c <"$file")
    for kept in 12 $((size / 2)) $((size - 1)); do
        head -c "$kept" "$file" >short
        refused 2 'short: the archive is truncated or damaged' convert short
        [ ! -s out ] || fail "$program gave a short run"
    done

    status=0
    PATH=$PWD/empty "$SSDSIM" convert "$file" >out 2>err || status=$?
    [ "$status" = 2 ] || fail "exit $status without $program"
    contains err "the program $program is not installed"

    # A fault early in the file ends the program, which is still writing.
    { echo '0 0 0 8 1'; echo '1 0 0 8 9'; cat t; } | "$program" -1 -c >faulty
    refused 2 'faulty:2: the op "9"' convert faulty
done
[ "$tried" -gt 0 ] || exit 0

if have zstd; then
    zstd -q -1 --long=28 <t >long.zst
    run convert long.zst
    cmp -s out t || fail "a long window reads differently"
fi

cp t plain.gz
run convert plain.gz
cmp -s out t || fail "the name counted for more than the content"

# A program that dies, having written whole lines, gives no result.
printf '#!/bin/sh\necho 0 0 0 8 1\nkill -9 $$\n' >empty/gzip
chmod +x empty/gzip
printf '\037\213\010\000' >t.gz
PATH=$PWD/empty:$PATH
refused 1 'gzip was ended by signal 9' convert t.gz
