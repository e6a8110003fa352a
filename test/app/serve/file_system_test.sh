# shellcheck shell=sh
# ext4 through nbdfuse and a loop device carries a database, and passes fsck.
# shellcheck source=test/app/serve/common.sh
. "$ROOT/test/app/serve/common.sh"
need nbdfuse losetup mkfs.ext4 e2fsck sqlite3
[ -w /dev/fuse ] || skip "no right to use FUSE"
[ -w /dev/loop-control ] || skip "no right to use loop devices"
mkdir fuse mnt
{ mount -t tmpfs tmpfs mnt && umount mnt; } 2>/dev/null || skip "no right to mount"

loop='' fuse=''
clean_up() {
    umount -q mnt || :
    [ -z "$loop" ] || losetup -d "$loop"
    [ -z "$fuse" ] || { umount -l fuse && wait "$fuse"; } || :
    loop='' fuse=''
}

serve drive.par --image image --record recording --json served.json
nbdfuse fuse/drive --unix socket &
fuse=$!
await "$fuse" test -e fuse/drive
loop=$(losetup --find --show --direct-io=on fuse/drive)
client mkfs.ext4 "$loop"
client mount -o discard "$loop" mnt
{
    echo 'CREATE TABLE account (id INTEGER PRIMARY KEY, balance, filler);
          INSERT INTO account SELECT value, 0, randomblob(400) FROM generate_series(0, 19999);'
    seq 100 | sed 's/.*/UPDATE account SET balance = balance + & WHERE id % 1000 = &;/'
} >work.sql
client sqlite3 -bail mnt/db <work.sql
client umount mnt
client mount "$loop" mnt
# Each of 1 to 100 was added to 20 rows.
client sqlite3 mnt/db 'PRAGMA integrity_check; SELECT sum(balance) FROM account'
[ "$(xargs <out)" = "ok 101000" ] || fail "the database holds $(cat out)"
clean_up
stop TERM
client e2fsck -fn image
expect serve.refused 0 served.json
holds "$(figure requests.flushes served.json) >= 100 && $(figure requests.trims served.json) > 0"
replays_alike
