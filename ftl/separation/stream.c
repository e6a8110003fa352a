/* NVMe Flexible Data Placement and streams: each handle that the host names has a write point. */
#include "ftl/separation.h"

static void *create(SeparationSetup *setup) {
    uint32_t *const handles = ARENA_NEW(setup->arena, uint32_t);
    setup->host_points = *handles = setup->handles;
    return handles;
}

static uint32_t place_write(void *state, const UnitHistory *unit) {
    return unit->handle % *(const uint32_t *)state;
}

const SeparationPolicy separation_stream = {
    .name = "stream", .create = create, .place_write = place_write};
