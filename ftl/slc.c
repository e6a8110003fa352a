#include "ftl/slc.h"

static const Option options[] = {
    {OPTION(Slc, slc_cache, OPTION_BYTES, "0"),
     .help = "Host data that the static SLC cache holds. Its blocks come out of the spare"},
    {OPTION(Slc, slc_cache_dynamic, OPTION_BYTES, "0"),
     .help = "The most host data that the SLC cache holds in blocks borrowed from the free ones, "
             "on top of slc_cache. It shrinks as the drive fills"},
    {OPTION(Slc, slc_full, OPTION_CHOICE, "direct"), .choices = "direct|fold",
     .help = "When the SLC cache is full, the host writes past it (direct), or waits while its "
             "data is moved to normal blocks (fold)"},
    {OPTION(Slc, slc_idle_delay, OPTION_TIME, "1s"), .max = 3600e9,
     .help =
         "How long the host must be idle before the SLC cache's data is moved to normal blocks"},
};

const OptionTable slc_options = {"SSD SLC cache", options, COUNT_OF(options), NULL};

bool slc_read(Slc *slc, Config *config, uint32_t cell_bits) {
    if (!config_read(config, &slc_options, slc)) {
        return false;
    }
    slc->exists = slc->slc_cache || slc->slc_cache_dynamic;
    slc->cell_bits = cell_bits;
    if (!slc->exists) {
        static const char *const keys[] = {"slc_full", "slc_idle_delay", "slc_erase_limit",
                                           "t_r_slc", "t_prog_slc"};
        for (size_t i = 0; i < COUNT_OF(keys); i++) {
            config_no_effect(config, keys[i], "there is no SLC cache");
        }
    }
    return !slc->exists || cell_bits > 1 ||
           config_refuse(config, "cell_type",
                         "an SLC cache needs denser cells behind it; give mlc, tlc or qlc");
}

static uint32_t slots_for(const Layout *layout, uint64_t bytes) {
    const uint64_t program_bytes =
        (uint64_t)layout->program_slots * layout->unit_sectors * SECTOR_BYTES;
    const uint64_t programs = divide_up(divide_up(bytes, program_bytes), layout->groups);
    return (uint32_t)min_u64(programs * layout->program_slots, layout->group_slots);
}

bool slc_plan(Slc *slc, const Layout *layout, uint32_t logical_units) {
    if (!slc->exists) {
        return true;
    }
    slc->block_slots =
        layout->block_slots / layout->program_slots / slc->cell_bits * layout->program_slots;
    slc->static_slots = slots_for(layout, slc->slc_cache);
    slc->dynamic_slots = slots_for(layout, slc->slc_cache_dynamic);
    slc->logical_slots = logical_units / layout->groups;
    if (!slc->block_slots) {
        return false;
    }
    /* To fold as it goes, the host needs a block to write in while another is emptied. */
    slc->static_blocks = (uint32_t)divide_up(slc->static_slots, slc->block_slots) +
                         (slc->static_slots && slc->slc_full == SLC_FULL_FOLD);
    return true;
}

uint32_t slc_limit(const Slc *slc, const Group *blocks, uint32_t group) {
    const uint32_t dense =
        blocks->valid_slots - min_u32(blocks->valid_slots, slc->groups[group].used);
    const uint32_t unused = slc->logical_slots - min_u32(slc->logical_slots, dense);
    return slc->static_slots + min_u32(slc->dynamic_slots, unused / slc->cell_bits);
}

OUT_OF_LINE BlockPlace slc_take(const Slc *slc, SlcGroup *cache, Group *blocks, uint32_t point,
                                uint32_t now) {
    const uint32_t slots = blocks->shape.program_slots;
    if (cache->block == NO_INDEX) {
        cache->block = group_open_slc(blocks, now);
    }
    const BlockPlace first = {cache->block, cache->offset};
    blocks->blocks[cache->block].pending++;
    cache->offset += slots;
    cache->used += slots;
    blocks->points[point].written += slots;
    if (cache->offset == slc->block_slots) {
        slc_close(slc, cache, blocks);
    }
    return first;
}

void slc_close(const Slc *slc, SlcGroup *cache, Group *blocks) {
    Block *const block = &blocks->blocks[cache->block];
    block->state = BLOCK_FULL;
    block->pending++;
    group_settle(blocks, cache->block);
    cache->used += slc->block_slots - cache->offset;
    cache->block = NO_INDEX;
    cache->offset = 0;
}
