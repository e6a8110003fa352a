#include "core/trace/workload/keys.h"

#include "core/trace/workload/fio_file.h"
#include "core/trace/workload/gen_keys.h"

bool workload_has_key(const char *name) {
    return option_find(&gen_key_table, name) || fio_key_find(name).kind != FIO_UNKNOWN;
}

const char *workload_nearest_key(const char *name) {
    const char *const gen = option_nearest(&gen_key_table, name);
    const char *const fio = fio_key_nearest(name);
    return edit_distance(name, fio) < edit_distance(name, gen) ? fio : gen;
}

WorkloadInputs workload_inputs(Arena *arena, const char *path) {
    Diag diag = {.arena = arena};
    Lines *const lines = lines_open(&diag, path);
    const char *const head = lines ? lines_head(lines) : NULL;
    FioFile file;
    const bool is_read = head && fio_file_detect(head) && fio_file_read(&file, &diag, lines);
    if (lines) {
        lines_close(lines);
    }
    if (!is_read) {
        return (WorkloadInputs){0};
    }
    ARENA_GROW(arena, file.includes, file.include_count + 1);
    return (WorkloadInputs){file.includes, file.environment};
}
