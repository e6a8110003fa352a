#include "core/trace/files/strace_paths.h"

#include "core/trace/files/strace_syntax.h"

static bool starts_with_any(const char *text, const char *const *starts) {
    while (*starts && !starts_with(text, *starts)) {
        starts++;
    }
    return *starts != NULL;
}

static bool is_block_device(const char *name) {
    static const char *const kinds[] = {"sd",    "vd",     "xvd",    "hd",      "mmcblk", "loop",
                                        "dm-",   "md",     "nbd",    "rbd",     "pmem",   "zram",
                                        "ram",   "nullb",  "bcache", "ublkb",   "zd",     "drbd",
                                        "disk/", "block/", "zvol/",  "mapper/", NULL};
    /* nvme0 is the controller, and nvme0n1 its first namespace. */
    return starts_with_any(name, kinds) ||
           (starts_with(name, "nvme") && strchr(name + strlen("nvme"), 'n'));
}

bool path_is_stored(const char *path) {
    static const char *const not_stored[] = {"/proc/", "/sys/", "/memfd:", NULL};
    return starts_with(path, "/dev/") ? is_block_device(path + strlen("/dev/"))
                                      : !starts_with_any(path, not_stored);
}

bool path_may_be_stored(const char *path) {
    static const char *const others[] = {"null", "zero", "full", "random", "urandom", "tty", "pts/",
                                         "shm/", "mem",  "cpu",  "std",    "fd/",     NULL};
    return starts_with(path, "/dev/") && !starts_with_any(path + strlen("/dev/"), others);
}
