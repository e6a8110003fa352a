#include "hybrid/mining/block_map.h"

#include "core/trace/record.h"
#include "hybrid/mining/layout_file.h"

#include <inttypes.h>
#include <stdlib.h>

typedef struct {
    BlockMap *map;
    Diag *diag;
    uint64_t disk_sectors;
} Reader;

static void append(Fragments *fragments, Arena *arena, Fragment fragment) {
    ARENA_GROW(arena, fragments->items, (uint64_t)fragments->count + 1);
    fragments->items[fragments->count++] = fragment;
}

static bool take(void *context, const LayoutEntry *entry) {
    const Reader *const reader = context;
    const uint64_t sectors = entry->bytes / SECTOR_BYTES + (entry->bytes % SECTOR_BYTES > 0);
    if (entry->sector >= reader->disk_sectors || sectors > reader->disk_sectors - entry->sector) {
        return diag_bad_input(reader->diag,
                              "%s:%" PRIu64 ": %s ends beyond the disk's %" PRIu64
                              " sectors; use a larger disk",
                              entry->path, entry->line, entry->name, reader->disk_sectors);
    }
    if (sectors) {
        append(&reader->map->all, reader->diag->arena,
               (Fragment){entry->sector, sectors, 0, entry->line,
                          lexicon_intern(&reader->map->names, entry->name)});
    }
    return true;
}

static int by_start(const void *left, const void *right) {
    const Fragment *const a = left;
    const Fragment *const b = right;
    return a->start != b->start ? (a->start > b->start) - (a->start < b->start)
                                : (a->line > b->line) - (a->line < b->line);
}

static bool gather_files(BlockMap *map, Diag *diag, const char *path) {
    qsort(map->all.items, map->all.count, sizeof(Fragment), by_start);
    map->of_file = ARENA_ARRAY(diag->arena, Fragments, map->names.count);
    for (uint32_t i = 0; i < map->all.count; i++) {
        Fragment *const fragment = &map->all.items[i];
        const Fragment *const lower = &map->all.items[i - (i > 0)];
        if (i > 0 && lower->start + lower->sectors > fragment->start) {
            return diag_bad_input(
                diag, "%s:%" PRIu64 ": %s overlaps %s of line %" PRIu64 "; list each block once",
                path, fragment->line, map->names.texts[fragment->file],
                map->names.texts[lower->file], lower->line);
        }
        fragment->offset = fragments_sectors(&map->of_file[fragment->file]);
        append(&map->of_file[fragment->file], diag->arena, *fragment);
    }
    return true;
}

const BlockMap *block_map_read(Diag *diag, const char *path, uint64_t disk_sectors) {
    BlockMap *const map = ARENA_NEW(diag->arena, BlockMap);
    lexicon_init(&map->names, diag->arena, false);
    Reader reader = {map, diag, min_u64(disk_sectors, MAX_SECTOR)};
    return layout_file_read(diag, path, take, &reader) &&
                   (map->all.count == 0 || gather_files(map, diag, path))
               ? map
               : NULL;
}

const Fragment *block_map_find(const BlockMap *map, uint64_t sector) {
    uint32_t low = 0;
    for (uint32_t high = map->all.count; low < high;) {
        const uint32_t middle = low + (high - low) / 2;
        if (map->all.items[middle].start + map->all.items[middle].sectors <= sector) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < map->all.count ? &map->all.items[low] : NULL;
}

const Fragment *fragment_at(const Fragments *file, uint64_t offset) {
    uint32_t low = 0;
    for (uint32_t high = file->count; high - low > 1;) {
        const uint32_t middle = low + (high - low) / 2;
        *(file->items[middle].offset <= offset ? &low : &high) = middle;
    }
    return &file->items[low];
}
