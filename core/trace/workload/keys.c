#include "core/trace/workload/keys.h"

#include "core/trace/workload/fio_keys.h"
#include "core/trace/workload/gen_keys.h"

bool workload_has_key(const char *name) {
    return option_find(&gen_key_table, name) || fio_key_find(name).kind != FIO_UNKNOWN;
}

const char *workload_nearest_key(const char *name) {
    const char *const gen = option_nearest(&gen_key_table, name);
    const char *const fio = fio_key_nearest(name);
    return edit_distance(name, fio) < edit_distance(name, gen) ? fio : gen;
}
