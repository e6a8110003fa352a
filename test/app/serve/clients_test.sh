# shellcheck shell=sh
# libnbd's and QEMU's tools, and what the image holds after SIGKILL.
# shellcheck source=test/app/serve/common.sh
. "$ROOT/test/app/serve/common.sh"
need nbdinfo nbdcopy qemu-img qemu-io

head -c 3145728 /dev/urandom >source
truncate -s 8M source
serve drive.par --size 8MiB --json served.json
client nbdinfo "$uri"
for fact in newstyle-fixed "export-size: 8388608" "can_flush: true" "can_fua: true" "can_trim: true" \
    "can_zero: true" "can_multi_conn: true" "block_size_minimum: 512"; do
    contains out "$fact"
done
client nbdinfo --list "$uri"
client nbdcopy source "$uri"
client qemu-img compare -f raw -F raw source "$uri"
head -c 1048576 /dev/urandom >source
truncate -s 8M source
client qemu-img convert -n -f raw -O raw source "$uri"
client nbdcopy "$uri" copy
cmp source copy
stop TERM
expect serve.refused 0 served.json
expect serve.dropped 0 served.json

head -c 8388608 /dev/urandom >source
serve drive.par --size 8MiB --image image
client nbdcopy --flush source "$uri"
stop KILL 137
cmp source image
serve drive.par --image image
client qemu-io -f raw -c 'write -f -P 7 1000 100k' -c 'write -z 4k 4k' "$uri"
stop KILL 137
client qemu-io -f raw -c 'read -P 7 1000 3096' -c 'read -P 0 4k 4k' -c 'read -P 7 8k 90k' image
