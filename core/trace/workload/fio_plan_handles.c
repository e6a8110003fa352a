#include "core/trace/record.h"
#include "core/trace/workload/fio_plan.h"

enum { MOST_LISTED = 128 }; /* as in fio */

/* "1,4-6". A handle may be listed more than once, for more turns. */
static uint32_t list_handles(const FioSection *section, FioPart rest, uint8_t *handles) {
    uint32_t count = 0;
    while (rest.text) {
        FioPart range = fio_part_take(&rest, ",");
        const uint64_t first =
            fio_part_count(section, fio_part_take(&range, "-"), 0, MAX_HANDLES - 1);
        const uint64_t last =
            range.text ? fio_part_count(section, range, first, MAX_HANDLES - 1) : first;
        if (count + last - first >= MOST_LISTED) {
            fio_refuse(section, rest.setting, "list at most %d handles", MOST_LISTED);
            break;
        }
        for (uint64_t handle = first; handle <= last; handle++) {
            handles[count++] = (uint8_t)handle;
        }
    }
    return count;
}

bool fio_plan_handles(const FioSection *section, FioSpec *spec) {
    uint8_t *const handles = ARENA_ARRAY(section->diag->arena, uint8_t, MOST_LISTED);
    const FioPart listed = fio_whole(section, "plids");
    const bool places = fio_switch(section, "fdp", false) ||
                        fio_choice(section, "dataplacement", "none|fdp|streams") > 0;
    spec->handles = handles;
    if (places && !listed.setting) {
        return fio_refuse(section, fio_find_either(section, "fdp", "dataplacement"),
                          "fio would ask the drive for its handles; list them, as in plids=0-7");
    }
    if (places) {
        spec->handle_count = list_handles(section, listed, handles);
        spec->draws_handles = fio_choice(section, "plid_select", "roundrobin|random") == 1;
        return diag_ok(section->diag);
    }
    if (listed.setting) {
        diag_warn(section->diag, "%s: %s has no effect without fdp=1 or dataplacement, as in fio",
                  setting_origin(section->diag->arena, &listed.setting->setting),
                  listed.setting->setting.key);
    }
    handles[0] = (uint8_t)fio_choice(section, "write_hint", "none|short|medium|long|extreme");
    spec->handle_count = handles[0] > 0;
    return diag_ok(section->diag);
}
