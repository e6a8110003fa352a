/* The map from logical units to slots, and which sectors of each unit hold data.
 *
 * Entries are made a chunk at a time, when one of them changes. Until then a single bit says
 * whether the chunk's units are empty or prefilled: whole, and where ftl/prefill.h says. So memory
 * follows what is written, and a range is filled or discarded without making entries. */
#ifndef FTL_MAP_H
#define FTL_MAP_H

#include "core/arena.h"
#include "core/sector_mask.h"

#include <string.h>

enum { MAP_CHUNK = 16, SLAB_CHUNKS = 1 << 15, SMALL_TABLE_SLOTS = 1 << 15 };

typedef enum { PLACE_NOWHERE, PLACE_PREFILLED, PLACE_FIRST_SLOT } Place;

/* The map is most of a run's memory, so its entries have no padding. */
typedef struct __attribute__((packed)) {
    uint32_t place;   /* a Place, or PLACE_FIRST_SLOT plus a slot */
    uint8_t stored[]; /* a sector mask: a byte, a word or a SectorMask, as the unit needs */
} Mapping;

enum { BYTE_ENTRY = sizeof(Mapping) + 1, WORD_ENTRY = sizeof(Mapping) + sizeof(uint32_t) };

/* Of 64 chunks, a bit each. At most one of a chunk's two is set. */
typedef struct {
    uint64_t made;
    uint64_t prefilled;
} ChunkStates;

/* A place in the hash table of made chunks. It is half the size of an IndexMap's, and the table is
 * probed for every unit. */
typedef struct {
    uint32_t chunk_plus_one; /* 0 is empty */
    uint32_t number;         /* its slab, and its place there */
} ChunkSlot;

typedef struct {
    Arena *arena;
    ChunkStates *states;
    ChunkSlot *slots;
    uint32_t slot_mask;
    uint32_t shift;
    uint32_t made;
    uint32_t slab_count;
    uint32_t next_number;
    uint32_t end_number; /* of the last slab */
    char **slabs;
    size_t entry_size;
    SectorMask whole_unit;
    const Mapping *unmade[2]; /* what an empty and a prefilled unit look like */
} UnitMap;

uint64_t map_fixed_bytes(uint32_t units);
void map_init(UnitMap *map, Arena *arena, uint32_t units, uint32_t unit_sectors);

static inline SectorMask map_stored(const UnitMap *map, const Mapping *mapping) {
    if (!RARELY(map->entry_size != BYTE_ENTRY)) {
        return (SectorMask){mapping->stored[0], 0};
    }
    if (map->entry_size == WORD_ENTRY) {
        uint32_t word;
        memcpy(&word, mapping->stored, sizeof word);
        return (SectorMask){word, 0};
    }
    SectorMask stored;
    memcpy(&stored, mapping->stored, sizeof stored);
    return stored;
}

static inline void map_set_stored(const UnitMap *map, Mapping *mapping, SectorMask stored) {
    if (!RARELY(map->entry_size != BYTE_ENTRY)) {
        mapping->stored[0] = (uint8_t)stored.low;
    } else if (map->entry_size == WORD_ENTRY) {
        memcpy(mapping->stored, &(uint32_t){(uint32_t)stored.low}, sizeof(uint32_t));
    } else {
        memcpy(mapping->stored, &stored, sizeof stored);
    }
}

/* It fits the processor's cache. */
static inline bool map_is_small(const UnitMap *map) {
    return map->slot_mask < SMALL_TABLE_SLOTS;
}

static inline uint32_t map_home(const UnitMap *map, uint32_t chunk) {
    return chunk * UINT32_C(0x9e3779b1) >> map->shift;
}

/* The chunk's slot, or the empty one where it would go. */
static INLINE ChunkSlot *map_probe(const UnitMap *map, uint32_t chunk) {
    uint32_t at = map_home(map, chunk);
    while (RARELY(map->slots[at].chunk_plus_one != chunk + 1) && map->slots[at].chunk_plus_one) {
        at = (at + 1) & map->slot_mask;
    }
    return &map->slots[at];
}

static inline Mapping *map_entry(const UnitMap *map, uint32_t number, uint32_t unit) {
    const size_t entry = number % SLAB_CHUNKS * MAP_CHUNK + unit % MAP_CHUNK;
    return (Mapping *)(void *)(map->slabs[number / SLAB_CHUNKS] + entry * map->entry_size);
}

static inline bool map_chunk_is_prefilled(const UnitMap *map, uint32_t chunk) {
    return map->states[chunk / 64].prefilled >> chunk % 64 & 1U;
}

/* A unit's entry, to look at. */
static inline const Mapping *map_peek(const UnitMap *map, uint32_t unit) {
    const ChunkSlot *const slot = map_probe(map, unit / MAP_CHUNK);
    return slot->chunk_plus_one ? map_entry(map, slot->number, unit)
                                : map->unmade[map_chunk_is_prefilled(map, unit / MAP_CHUNK)];
}

/* Returns its number. */
uint32_t map_make_chunk(UnitMap *map, uint32_t chunk);

/* A unit's entry, to change. It keeps its address for good. */
static inline Mapping *map_at(UnitMap *map, uint32_t unit) {
    const ChunkSlot *const slot = map_probe(map, unit / MAP_CHUNK);
    return map_entry(
        map, slot->chunk_plus_one ? slot->number : map_make_chunk(map, unit / MAP_CHUNK), unit);
}

/* The entry of the next unit, which must lie in the same chunk. */
static inline Mapping *map_following(const UnitMap *map, Mapping *mapping) {
    return (Mapping *)(void *)((char *)mapping + map->entry_size);
}

static inline void map_prefetch(const UnitMap *map, uint32_t unit) {
    memory_prefetch(&map->slots[map_home(map, unit / MAP_CHUNK)]);
    memory_prefetch(&map->states[unit / MAP_CHUNK / 64]);
}

/* The first unit in [unit, end) whose chunk is made, or `end`. */
uint32_t map_next_made(const UnitMap *map, uint32_t unit, uint32_t end);

typedef struct {
    uint32_t first;
    uint32_t end;
} UnitRange;

/* For units that lie in one chunk; `mapping` is the first one's entry. */
typedef void MapVisitor(void *context, Mapping *mapping, UnitRange units);

/* Visits all the entries that exist in the range, in order. */
void map_each_made(const UnitMap *map, UnitRange range, MapVisitor *visit, void *context);

/* The first run within `range` of units whose chunks are prefilled; empty if there is none. */
UnitRange map_next_prefilled(const UnitMap *map, UnitRange range);

/* Makes every empty unit of the range, which has some, prefilled. */
void map_prefill(UnitMap *map, UnitRange range);

/* Makes the prefilled chunks that `range` covers only in part. */
void map_make_edges(UnitMap *map, UnitRange range);

/* Empties a run of whole prefilled chunks. */
void map_discard(UnitMap *map, UnitRange run);

#endif
