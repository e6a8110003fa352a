#include "core/trace/workload/fio_plan.h"

#include <string.h>

enum { MOST_DEPTH = 1 << 20 };

/* What an engine makes of a depth above 1. */
typedef enum { SYNCHRONOUS, QUEUES, MERGES } EngineKind;

/* The engines that read and write blocks. */
static const struct {
    const char *name;
    EngineKind kind;
} engines[] = {{"psync", SYNCHRONOUS},
               {"sync", SYNCHRONOUS},
               {"pvsync", SYNCHRONOUS},
               {"pvsync2", SYNCHRONOUS},
               {"mmap", SYNCHRONOUS},
               {"splice", SYNCHRONOUS},
               {"libzbc", SYNCHRONOUS},
               {"libpmem", SYNCHRONOUS},
               {"pmemblk", SYNCHRONOUS},
               {"dev-dax", SYNCHRONOUS},
               {"libcufile", SYNCHRONOUS},
               {"libhipfile", SYNCHRONOUS},
               {"gfapi", SYNCHRONOUS},
               {"libhdfs", SYNCHRONOUS},
               {"ime_psync", SYNCHRONOUS},
               {"libaio", QUEUES},
               {"aio", QUEUES},
               {"linuxaio", QUEUES},
               {"io_uring", QUEUES},
               {"io_uring_cmd", QUEUES},
               {"posixaio", QUEUES},
               {"solarisaio", QUEUES},
               {"windowsaio", QUEUES},
               {"null", QUEUES},
               {"cpp_null", QUEUES},
               {"sg", QUEUES},
               {"xnvme", QUEUES},
               {"libblkio", QUEUES},
               {"nbd", QUEUES},
               {"libiscsi", QUEUES},
               {"nfs", QUEUES},
               {"rbd", QUEUES},
               {"rados", QUEUES},
               {"dfs", QUEUES},
               {"gfapi_async", QUEUES},
               {"ime_aio", QUEUES},
               {"spdk", QUEUES},
               {"spdk_nvme", QUEUES},
               {"spdk_bdev", QUEUES},
               {"vsync", MERGES},
               {"ime_psyncv", MERGES}};

/* One that is loaded from a path, as SPDK's are, goes by the file's name. */
static bool find_engine(const char *text, EngineKind *kind) {
    const char *const slash = strrchr(text, '/');
    for (size_t i = 0; i < COUNT_OF(engines); i++) {
        if (strcmp(engines[i].name, slash ? slash + 1 : text) == 0) {
            *kind = engines[i].kind;
            return true;
        }
    }
    return false;
}

/* fio collects completions a batch at a time, until it is down to iodepth_low. */
static uint32_t refill_depth(const FioSection *section, uint64_t depth) {
    const uint64_t low = fio_count(section, "iodepth_low", 0, 0, MOST_DEPTH);
    const uint64_t batch =
        max_u64(fio_count(section, "iodepth_batch_complete_min", 1, 0, MOST_DEPTH), 1);
    const uint64_t batches = low > 0 && low < depth ? divide_up(depth - low, batch) : 1;
    return (uint32_t)(depth + 1 - min_u64(batches * batch, depth));
}

bool fio_plan_depth(const FioSection *section, FioSpec *spec) {
    const char *const name = fio_text(section, "ioengine", engines[0].name);
    EngineKind kind = SYNCHRONOUS;
    if (!find_engine(name, &kind)) {
        return fio_refuse(section, fio_find(section, "ioengine"),
                          "not an engine that ssdsim knows to issue plain block I/O; give libaio, "
                          "io_uring or psync");
    }
    uint64_t depth = fio_count(section, "iodepth", 1, 1, MOST_DEPTH);
    if (depth > 1 && kind == MERGES) {
        return fio_refuse(section, fio_find(section, "ioengine"),
                          "with an iodepth this engine merges requests, which ssdsim does not "
                          "model; give libaio or psync");
    }
    /* Offloading starts a thread for each unit of depth. */
    const bool offloads = fio_choice(section, "io_submit_mode", "inline|offload") == 1;
    if (depth > 1 && kind == SYNCHRONOUS && !offloads) {
        diag_warn(section->diag,
                  "%s: iodepth has no effect, and the depth is 1, because the engine %s is "
                  "synchronous; set ioengine=libaio",
                  setting_origin(section->diag->arena, &fio_find(section, "iodepth")->setting),
                  name);
        depth = 1;
    }
    spec->is_synchronous =
        !offloads && (kind == SYNCHRONOUS || (depth == 1 && strcmp(name, "null") == 0));
    spec->depth = (uint32_t)depth;
    spec->refill_depth = offloads ? spec->depth : refill_depth(section, depth);
    return diag_ok(section->diag);
}
