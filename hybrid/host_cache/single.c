/* The backing of a host cache over one device: every page lives at its own address. */
#include "hybrid/host_cache/backing.h"
#include "hybrid/host_cache/host_cache.h"

static void survey(Backing *backing, const Request *request) {
    device_survey(backing->drives[0], request);
}

static Place miss(Backing *backing, uint32_t frame, uint64_t page, Op op, bool fetched) {
    (void)backing, (void)frame, (void)op, (void)fetched;
    return (Place){.page = page};
}

static void clean(Backing *backing, uint32_t frame, uint64_t page) {
    cache_io_transfer(backing->io, frame, OP_WRITE, (Place){.page = page}, TRANSFER_PLAIN);
}

static void evict(Backing *backing, uint32_t frame, uint64_t page, bool dirty) {
    if (dirty) {
        clean(backing, frame, page);
    }
}

static void trim(Backing *backing, const PageSpan *span) {
    cache_io_trim(backing->io, NO_INDEX, (Place){.page = span->page}, span->first, span->count);
}

static const BackingOps ops = {
    .survey = survey, .miss = miss, .evict = evict, .clean = clean, .trim = trim};

Device *host_cache_over(Sim *sim, Config *config, Device *below, DriveKind costs_of) {
    HostCacheSize size;
    if (!host_cache_space_read(config, &size)) {
        return NULL;
    }
    if (!host_cache_wanted(&size)) {
        return below;
    }
    if (!host_cache_size_read(config, &size)) {
        return NULL;
    }
    Backing *const backing = ARENA_NEW(sim->arena, Backing);
    *backing = (Backing){.ops = &ops, .drives = {below}, .page_sectors = size.page_sectors};
    return drive_costs(config, costs_of, size.page_sectors, &backing->costs)
               ? host_cache_create(sim, config, &size, backing)
               : NULL;
}
