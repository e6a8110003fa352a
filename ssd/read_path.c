#include "ssd/read_path.h"

void read_path_init(ReadPath *path, Ftl *ftl, Flash *flash, const Contents *contents,
                    ReadListener listener) {
    Arena *const arena = ftl->arena;
    const Layout *const layout = &ftl->layout;
    *path = (ReadPath){.ftl = ftl,
                       .listener = listener,
                       .minds_blocks = ftl->slc.exists || ftl->retries.step_count ||
                                       ftl->retries.read_disturb_limit,
                       .layout = layout,
                       .flash = flash,
                       .contents = contents,
                       .units_share_pages = layout->unit_sectors % layout->page_sectors != 0,
                       .units_span_pages = layout->page_sectors % layout->unit_sectors != 0};
    if (ftl->retries.read_disturb_limit) {
        path->block_reads = arena_alloc_scattered(
            arena, (uint64_t)ftl->geometry.planes * ftl->geometry.plane_blocks, sizeof(uint32_t));
    }
    pool_init(&path->reads, arena,
              sizeof(PageRead) + (contents ? layout->page_sectors * sizeof(Delivery) : 0));
    index_map_init(&path->earlier_pages, arena);
}

static uint64_t key_of(const ReadPath *path, FlashAddress at) {
    return ((uint64_t)at.block * path->layout->block_pages + at.page) * MAX_PLANES + at.plane;
}

void read_path_forget_pages(ReadPath *path) {
    while (path->earlier_pages.count) {
        const PageRead *const read = path->earlier[path->earlier_pages.count - 1];
        index_map_remove(&path->earlier_pages, key_of(path, read->flash.at));
    }
}

/* A reader's read of the page, if it has one. Mostly that is its last. */
OUT_OF_LINE static PageRead *find_read(ReadPath *path, PageRead *last, bool is_in_order,
                                       FlashAddress at) {
    const uint64_t key = key_of(path, at);
    const uint64_t last_key = key_of(path, last->flash.at);
    if (key == last_key || is_in_order) {
        return key == last_key ? last : NULL;
    }
    const uint32_t index = index_map_intern(&path->earlier_pages, last_key);
    ARENA_GROW(path->reads.arena, path->earlier, (uint64_t)index + 1);
    path->earlier[index] = last;
    const uint32_t found = index_map_get(&path->earlier_pages, key);
    return found == NO_INDEX ? NULL : path->earlier[found];
}

static uint32_t *reads_of(const ReadPath *path, uint32_t plane, uint32_t block) {
    return &path->block_reads[(size_t)plane * path->ftl->geometry.plane_blocks + block];
}

void read_path_note_erase(ReadPath *path, const FlashOp *erase) {
    for (uint32_t i = 0; path->block_reads && i < erase->planes; i++) {
        *reads_of(path, erase->at.plane + i, erase->at.block) = 0;
    }
}

/* SLC pages have margin to spare, and GC's reads are the block's last. */
OUT_OF_LINE static void mind_block(ReadPath *path, FlashOp *op, uint32_t slot) {
    Ftl *const ftl = path->ftl;
    const uint32_t group = layout_group_of(path->layout, slot);
    const Block *const block = &ftl->groups[group].blocks[op->at.block];
    op->is_slc = block->state != BLOCK_FREE && block->mode != MODE_DENSE;
    if (op->is_slc) {
        path->counters.slc_reads++;
        return;
    }
    op->retries = (uint16_t)retries_draw(&ftl->retries, ftl->wear.initial_erases + block->erases);
    path->counters.retries += op->retries;
    if (path->block_reads && !op->is_background && block->state != BLOCK_FREE) {
        uint32_t *const reads = reads_of(path, op->at.plane, op->at.block);
        *reads += *reads < UINT32_MAX;
        if (*reads >= ftl->retries.read_disturb_limit) {
            path->listener.disturbed(path->listener.context, group, op->at.block);
        }
    }
}

static INLINE void start_read(ReadPath *path, Reader *reader, FlashAddress at, uint32_t slot,
                              uint32_t sectors) {
    PageRead *const read = reader->last = pool_take(&path->reads);
    FlashOp *const op = &read->flash;
    read->path = path;
    read->owner = reader->owner;
    op->kind = FLASH_READ;
    op->is_background = reader->is_background;
    op->is_slc = false;
    op->retries = 0;
    op->at = at;
    op->planes = op->pages = 1;
    op->sectors = sectors;
    op->delivery_count = 0;
    op->done = reader->done;
    reader->pages++;
    if (RARELY(path->minds_blocks)) {
        mind_block(path, op, slot);
    }
    flash_read(path->flash, op);
}

/* Of the unit's `part` that lies in the read's page. */
RARELY_CALLED static void list_deliveries(PageRead *read, const UnitRead *unit, PageSpan part) {
    FlashOp *const op = &read->flash;
    op->deliveries = (Delivery *)(read + 1);
    for (uint32_t i = 0; i < part.count; i++) {
        if (!mask_has(unit->wanted, part.before + i)) {
            continue;
        }
        Stamp *const to = unit->to + (part.before + i - unit->first);
        if (unit->is_scattered) {
            *to = STAMP_BLANK;
            continue;
        }
        op->deliveries[op->delivery_count++] = (Delivery){to, part.first + i};
    }
}

static uint32_t part_sectors(const Layout *layout, SectorPlace at, uint32_t before) {
    return min_u32(layout->unit_sectors - before, layout->page_sectors - at.sector);
}

/* `moved` sectors are wanted of the unit's part from sector `before` on, which lies in one page. */
static INLINE void read_part(ReadPath *path, Reader *reader, const UnitRead *unit, SectorPlace at,
                             uint32_t before, uint32_t moved) {
    PageRead *const found = RARELY(path->units_share_pages) && reader->last
                                ? find_read(path, reader->last, reader->is_in_order, at.page)
                                : NULL;
    if (found) {
        found->flash.sectors = min_u32(found->flash.sectors + moved, path->layout->page_sectors);
        reader->last = found;
    } else {
        start_read(path, reader, at.page, unit->slot, moved);
    }
    if (RARELY(unit->to)) {
        list_deliveries(reader->last, unit,
                        (PageSpan){.first = at.sector,
                                   .count = part_sectors(path->layout, at, before),
                                   .before = before});
    }
}

OUT_OF_LINE static void read_each_part(ReadPath *path, Reader *reader, const UnitRead *unit) {
    for (uint32_t before = 0; before < path->layout->unit_sectors;) {
        const SectorPlace at = layout_locate(path->layout, unit->slot, before);
        const uint32_t count = part_sectors(path->layout, at, before);
        const uint32_t moved = mask_count(mask_and(unit->moved, mask_range(before, count)));
        if (moved) {
            read_part(path, reader, unit, at, before, moved);
        }
        before += count;
    }
}

void read_path_add(ReadPath *path, Reader *reader, const UnitRead *unit) {
    if (RARELY(path->units_span_pages)) {
        read_each_part(path, reader, unit);
    } else {
        read_part(path, reader, unit, layout_locate(path->layout, unit->slot, 0), 0, unit->count);
    }
}

RARELY_CALLED void read_path_peek(const ReadPath *path, const UnitRead *unit) {
    for (uint32_t sector = 0; sector < path->layout->unit_sectors; sector++) {
        if (mask_has(unit->wanted, sector)) {
            const SectorPlace at = layout_locate(path->layout, unit->slot, sector);
            unit->to[sector - unit->first] =
                unit->is_scattered ? STAMP_BLANK
                                   : contents_peek(path->contents, at.page, at.sector);
        }
    }
}
