# shellcheck shell=sh
# An image on a file system that fills up: the client is told, and the server goes on.
# shellcheck source=test/app/serve/common.sh
. "$ROOT/test/app/serve/common.sh"
need qemu-io
mkdir small
mount -t tmpfs -o size=1m tmpfs small 2>/dev/null || skip "no right to mount"
clean_up() { umount -l small; }

serve drive.par --image small/image --json served.json
client qemu-io -f raw -c 'write -P 1 0 512k' "$uri"
! qemu-io -f raw -c 'write -P 2 1m 1m' "$uri" >out 2>&1 || fail "a write to a full disk succeeded"
contains out "No space left on device"
client qemu-io -f raw -c 'discard 1m 1m' -c 'write -P 3 4m 256k' -c 'read -P 1 0 512k' "$uri"
stop TERM
contains log "small/image: No space left on device"
expect serve.image_errors 1 served.json
