/* Which file each block of a block trace belongs to, from a layout with a row for each fragment. */
#ifndef HYBRID_MINING_BLOCK_MAP_H
#define HYBRID_MINING_BLOCK_MAP_H

#include "core/diag.h"
#include "core/lexicon.h"

/* A part of a file that is in one piece on the disk. */
typedef struct {
    uint64_t start;
    uint64_t sectors;
    uint64_t offset; /* the sectors of the same file that lie before it on the disk */
    uint64_t line;
    uint32_t file; /* its number in `names` */
} Fragment;

typedef struct {
    Fragment *items; /* by address */
    uint32_t count;
} Fragments;

typedef struct {
    Lexicon names;
    Fragments all;
    Fragments *of_file;
} BlockMap;

/* NULL after an error. */
const BlockMap *block_map_read(Diag *diag, const char *path, uint64_t disk_sectors);

/* The fragment that holds `sector`, or else the next one above it. NULL if there is neither. */
const Fragment *block_map_find(const BlockMap *map, uint64_t sector);

/* The fragment of one file that holds its sector `offset`. */
const Fragment *fragment_at(const Fragments *file, uint64_t offset);

static inline uint64_t fragments_sectors(const Fragments *file) {
    return file->count ? file->items[file->count - 1].offset + file->items[file->count - 1].sectors
                       : 0;
}

#endif
