# convert: pipes, the choice of device, and output that cannot be written.
. "$ROOT/test/lib.sh"

awk 'BEGIN { for (i = 0; i < 40000; i++) print i * 1000, i % 2, i * 8, 8, i % 3 == 0 }' >t
cat t | "$SSDSIM" convert - | cmp - t || fail "a pipe changed the trace"

printf '5000 1 10 8 1\n6000 4 20 8 0\n8000 4 30 8 1\n' >two
run convert two --set devices=4
[ "$(tr '\n' / <out)" = '0 4 20 8 0/2000 4 30 8 1/' ] || fail "$(cat out)"
run convert two --set devices=separate
contains out '1000 4 2068 8 0'

{ "$SSDSIM" convert t 2>err && echo 0 >status || echo $? >status; } | head -n 1 >/dev/null
[ "$(cat status)" = 1 ] || fail "a closed pipe gave exit $(cat status)"
[ ! -s err ] || fail "a closed pipe gave a message: $(cat err)"

if [ -w /dev/full ]; then
    "$SSDSIM" convert t >/dev/full 2>err && status=0 || status=$?
    [ "$status" = 1 ] || fail "a full disk gave exit $status"
    contains err 'No space left'
fi
