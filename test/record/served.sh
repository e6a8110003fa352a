# shellcheck shell=sh
# Shared by the scripts that record through `ssdsim serve`. They need root, FUSE, a loop device,
# Debian's libnbd-bin, fuse3, e2fsprogs and xz-utils, and ssdsim built. Each runs without a network,
# with mounts of its own, in a scratch folder under TMPDIR. That should be in memory, so that the
# recording machine's disk leaves no mark on the times.
set -eu
[ -n "${RECORD_ISOLATED:-}" ] || RECORD_ISOLATED=1 exec unshare --mount --net --uts "$0" "$@"
hostname localhost
top=$(cd "$(dirname "$0")/../.." && pwd)
ssdsim=${SSDSIM:-$top/ssdsim}
scratch=$(mktemp -d -p "${TMPDIR:-/dev/shm}")
image=$scratch/image
mnt=$scratch/mnt
mkdir "$mnt" "$scratch/fuse"
server='' fuse='' loop='' helper=''
read_ahead_kib=128 # Linux's usual default; a loop device may have kept another

# Ends the background program whose process ID is in $helper.
stop_helper() {
    [ -z "$helper" ] || { kill "$helper" && wait "$helper"; } || :
    helper=
}

# Takes the drive away, leaving its requests in $scratch/raw.
detach() {
    ! mountpoint -q "$mnt" || umount -R "$mnt"
    if [ -n "$loop" ]; then
        blockdev --setra "$former_read_ahead" "$loop"
        losetup -d "$loop"
    fi
    if [ -n "$fuse" ]; then
        umount -l "$scratch/fuse"
        wait "$fuse"
    fi
    [ -z "$server" ] || { kill "$server" && wait "$server"; }
    server='' fuse='' loop=''
}
trap 'stop_helper; detach; rm -rf --one-file-system "$scratch"' EXIT
trap 'exit 1' INT TERM

# await PID COMMAND...: until the command succeeds, unless that process ends first.
await() {
    awaited=$1
    shift
    until "$@" >/dev/null 2>&1; do
        kill -0 "$awaited"
        sleep 0.2
    done
}

# attach PARAMS [FLAG...]: serves $image, and makes $loop a block device for it.
attach() {
    "$ssdsim" serve "$@" --socket "$scratch/socket" --image "$image" --record "$scratch/raw" >&2 &
    server=$!
    await "$server" test -S "$scratch/socket"
    nbdfuse "$scratch/fuse/drive" --unix "$scratch/socket" &
    fuse=$!
    await "$fuse" test -e "$scratch/fuse/drive"
    loop=$(losetup --find --show --direct-io=on "$scratch/fuse/drive")
    former_read_ahead=$(blockdev --getra "$loop")
    blockdev --setra $((read_ahead_kib * 2)) "$loop"
}

# A drive that takes 100 us for anything, so that no buffer or policy shapes the recording.
attach_plain_drive() {
    printf '%s;\n' 'device_model = flat' 'ssd_read_cost = 100us' 'ssd_write_cost = 100us' \
        >"$scratch/plain.par"
    attach "$scratch/plain.par"
}

# new_file_system SIZE [MKFS_FLAG...]: mounts a fresh ext4 unrecorded, for the workload's set-up.
new_file_system() {
    truncate -s "$1" "$image"
    shift
    mkfs.ext4 -q -E lazy_itable_init=0,lazy_journal_init=0 "$@" "$image"
    mount -o loop "$image" "$mnt"
}

# mount_cold OPTIONS: mounts the served drive afresh, which leaves nothing of it in the page cache.
mount_cold() {
    umount "$mnt" 2>/dev/null || :
    blockdev --flushbufs "$loop"
    mount -o "$1" "$loop" "$mnt"
}

# publish TITLE [MARK]: checks the file system, and prints the recording, compressed. With MARK, only
# the part between two reads of that sector is kept. Times start at 0 and are cut to microseconds.
# The drive was not empty, so the line that says so is left out.
publish() {
    detach
    e2fsck -fn "$image" >&2
    awk -v title="$1" -v mark="${2:-}" '
        NR == 1 { print; print "# " title; keeping = mark == "" }
        /^#/ { next }
        mark != "" && $5 == "R" && $3 == mark { keeping = !keeping; next }
        keeping { if (!kept++) start = $1; $1 = sprintf("%.0f", int(($1 - start) / 1000) * 1000); print }
    ' "$scratch/raw" | xz
}
