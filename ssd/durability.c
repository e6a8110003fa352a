#include "ssd/durability.h"

#include <inttypes.h>

/* One sector of a unit's last write speaks for it. */
typedef struct {
    uint32_t unit;
    uint32_t sector;
    Stamp stamp;
} Promise;

struct Durability {
    Diag *diag;
    const Ftl *ftl;
    const Contents *contents;
    Promise *promises;
    uint64_t first; /* the number of promises[0] */
    uint32_t count;
    uint32_t checked;
    IndexMap latest; /* from a unit to its promise, unless it has been trimmed since */
};

Durability *durability_create(Diag *diag, const Ftl *ftl, const Contents *contents) {
    Durability *const durability = ARENA_NEW(diag->arena, Durability);
    *durability = (Durability){.diag = diag, .ftl = ftl, .contents = contents};
    index_map_init(&durability->latest, diag->arena);
    return durability;
}

static PageSpan first_unit(const Durability *durability, const Request *request) {
    return span_first(request->sector, request->sectors, durability->ftl->layout.unit_sectors);
}

uint64_t durability_note(Durability *durability, const Request *request) {
    for (PageSpan span = first_unit(durability, request); span.count && request->op != OP_READ;
         span_next(&span, durability->ftl->layout.unit_sectors)) {
        if (request->op == OP_TRIM) {
            index_map_remove(&durability->latest, span.page);
            continue;
        }
        ARENA_GROW(durability->diag->arena, durability->promises, (uint64_t)durability->count + 1);
        durability->promises[durability->count] =
            (Promise){(uint32_t)span.page, span.first, request->stamps[span.before]};
        index_map_put(&durability->latest, span.page, durability->count++);
    }
    return durability->first + durability->count;
}

static bool is_kept(const Durability *durability, Promise promise) {
    const Layout *const layout = &durability->ftl->layout;
    const Mapping *const mapping = map_peek(&durability->ftl->map, promise.unit);
    if (mapping->place < PLACE_FIRST_SLOT) {
        return false;
    }
    const SectorPlace at = layout_locate(layout, mapping->place - PLACE_FIRST_SLOT, promise.sector);
    return contents_is_durable(durability->contents, at.page) &&
           contents_peek(durability->contents, at.page, at.sector) == promise.stamp;
}

static void check_promises(Durability *durability, uint32_t first, uint32_t end) {
    for (uint32_t i = first; i < end; i++) {
        const Promise promise = durability->promises[i];
        if (index_map_get(&durability->latest, promise.unit) != i) {
            continue;
        }
        index_map_remove(&durability->latest, promise.unit);
        if (!is_kept(durability, promise)) {
            diag_failed(
                durability->diag,
                "verify: a flush or FUA write completed before sector %" PRIu64 " was in flash",
                (uint64_t)promise.unit * durability->ftl->layout.unit_sectors + promise.sector);
        }
    }
}

void durability_check(Durability *durability, const Request *request, uint64_t mark) {
    const uint32_t end = (uint32_t)(mark - durability->first);
    if (request->op != OP_FLUSH) {
        const uint32_t unit_sectors = durability->ftl->layout.unit_sectors;
        const uint64_t units = divide_up(request->sector + request->sectors, unit_sectors) -
                               request->sector / unit_sectors;
        check_promises(durability, end - (uint32_t)units, end);
        return;
    }
    check_promises(durability, durability->checked, end);
    durability->checked = end;
    if (end == durability->count) {
        durability->first += end;
        durability->count = durability->checked = 0;
    }
}
