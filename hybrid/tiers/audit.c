/* What --verify checks of a tier set: the shares after every sizing, and the homes at the end. */
#include "hybrid/tiers/model.h"

static bool broken(const Tiers *tiers, const char *what, uint32_t level) {
    return diag_failed(tiers->device.sim->diag, "verify: tier level %u: %s", level, what);
}

bool tiers_audit_shares(const Tiers *tiers) {
    for (uint32_t level = 0; level < SIZED_LEVELS; level++) {
        if (sizing_assigned(&tiers->sizing, level) > tiers->sizing.sizes.slots[level]) {
            return broken(tiers, "the shares add up to more than its size", level);
        }
    }
    return true;
}

static bool audit_partition(const Tiers *tiers, const Partition *partition) {
    uint64_t held[LEVELS] = {0};
    for (uint32_t i = 0; i < partition->blocks.count; i++) {
        const Block *const block = &tiers->blocks[partition->blocks.items[i]];
        if (block->level == IN_TRANSIT || block->fetching || block->waiting) {
            return broken(tiers, "a block never arrived", block->planned);
        }
        if (block->dirty && !block->resident) {
            return broken(tiers, "a dirty block was dropped", CACHE_LEVEL);
        }
        held[CACHE_LEVEL] += block->resident;
        held[block->planned]++;
    }
    for (uint32_t level = 0; level < SIZED_LEVELS; level++) {
        const uint64_t slots = partition->shares->slots[level];
        if (held[level] > slots * tiers->setup.slot_blocks) {
            return broken(tiers, "an application is given more blocks than its share", level);
        }
    }
    return held[CACHE_LEVEL] == partition->lru.count ||
           broken(tiers, "an LRU list disagrees with its blocks", CACHE_LEVEL);
}

/* Every place that was ever used must have exactly one block, or be free. */
static bool audit_places(const Tiers *tiers, uint32_t level) {
    const Places *const places = &tiers->places[level];
    Arena *const arena = tiers->device.sim->arena;
    uint32_t *const claims = ARENA_ARRAY(arena, uint32_t, places->never_used + 1);
    for (uint32_t i = 0; i < places->freed.count; i++) {
        claims[min_u32(places->freed.items[i], places->never_used)]++;
    }
    for (uint32_t i = 0; i < tiers->block_count; i++) {
        const Block *const block = &tiers->blocks[i];
        claims[min_u32(block->place, places->never_used)] += block->level == level;
    }
    bool good = places->never_used <= places->capacity && claims[places->never_used] == 0;
    for (uint32_t place = 0; place < places->never_used; place++) {
        good = good && claims[place] == 1;
    }
    arena_release(arena, claims);
    return good || broken(tiers, "a place is lost, shared or past the end", level);
}

bool tiers_audit(const Device *device) {
    const Tiers *const tiers = (const Tiers *)device;
    for (uint32_t i = 0; i < partition_count(tiers); i++) {
        if (!audit_partition(tiers, partition_of(tiers, i))) {
            return false;
        }
    }
    return tiers_audit_shares(tiers) && audit_places(tiers, 1) && audit_places(tiers, 2);
}
