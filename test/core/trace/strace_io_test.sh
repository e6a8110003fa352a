# shellcheck shell=sh
# What an strace log must not lose or inflate.
# shellcheck source=test/core/trace/gives.sh
. "$ROOT/test/core/trace/gives.sh"

# The file holds the 8 KiB that were written after a read found it empty.
is strace "$cases/sparse_map.strace"
expect bytes.read 8192
expect requests.flushes 1
expect requests.fua_writes 1
holding 'pread64(3</a>, "", 512, 0) = 512' 'mmap(NULL, 1099511627776, PROT_READ, MAP_SHARED, 3</a>, 0) = 0x1000'
gives '0 0 0 1 1/0 0 0 1 1/' t
contains err 'a file of unknown size'
holding 'openat(AT_FDCWD, "/a", O_RDWR|O_CREAT|O_TRUNC, 0600) = 3' 'fallocate(3, 0, 0, 4096) = 0' \
    'mmap(NULL, 1048576, PROT_READ, MAP_SHARED, 3, 0) = 0x1000'
gives '0 0 0 8 1/' t
holding 'ftruncate(3</a>, 1073741824) = 0' 'mmap(NULL, 1073741824, PROT_READ, MAP_SHARED, 3</a>, 0) = 0x1000'
is strace t
contains err 'its file may be sparse'

is strace "$cases/block_device.strace"
expect 'devices[1].name' /dev/nvme0n1
expect 'devices[1].reads' 1
expect 'devices[1].writes' 1
expect 'devices[1].end_bytes' 2101248
holding 'open("/dev/vg/lv", O_RDWR) = 3' 'pread64(3, "", 512, 0) = 512' \
    'fstat(3, {st_mode=S_IFBLK|0660, ...}) = 0' 'pread64(3, "", 512, 512) = 512' \
    'pread64(4</dev/zero>, "", 512, 0) = 512'
gives '0 0 1 1 1/' t
contains err 't:2: skipped 1 line: on a device'

holding '1 10:00:00 read(3</a>, "", 512) = 512' '1 10:00:00 read(3</a>, "", 512) = 512'
is strace t
contains err 'whole seconds'
contains err 'strace -ttt'

# A folder's flush goes with the file before it. Only the iocbs that were taken count.
iocb() {
    printf '{aio_data=0, aio_lio_opcode=IOCB_CMD_%s, aio_fildes=3</a>%s}' "$1" "${2:-}"
}
read_one=$(iocb PREAD ', aio_buf=0x10, aio_nbytes=4096, aio_offset=8192')
write_two=$(iocb PWRITEV ', aio_buf=[{iov_base="", iov_len=512}, {iov_base="", iov_len=1024}], aio_nbytes=2, aio_offset=512')
holding 'fsync(4</folder>) = 0' "io_submit(0x7f, 4, [$read_one, $write_two, $(iocb FDSYNC), $read_one]) = 3" \
    'fsync(4</folder>) = 0' 'io_submit(0x7f, 2, [...]) = 2' 'pwritev2(3</a>, [...], 1, 0, RWF_DSYNC) = 512'
gives '0 0 16 8 1/0 0 1 3 0/0 0 0 0 F/0 0 0 0 F/0 0 0 1 WF/' t
contains err 't:4: skipped 1 line: asynchronous I/O'

# The manual's command, on a program that uses libaio.
have fio && have strace || exit 0
strace -o probe true 2>/dev/null || { echo "SKIPPED IN PART: no right to trace a process" && exit 0; }
fio --name=a --filename=data --size=64k --create_only=1 >/dev/null
fio --name=a --filename=data --size=64k --ioengine=libaio --thread >/dev/null 2>&1 || exit 0
recipe=$(sed -n 's/^\(strace .*\) sort -o .*/\1/p' "$ROOT/docs/workloads.md")
$recipe fio --name=a --filename=data --size=64k --rw=write --ioengine=libaio --thread >/dev/null
is strace app.strace
flatten | grep -A 2 'name .*/data$' | grep -q 'writes 16$' || fail "libaio's writes are missing"
