#include "ftl/map.h"

typedef enum { CHUNK_MADE, CHUNK_PREFILLED, CHUNK_NOT_PREFILLED } ChunkTest;

static uint64_t state_words(uint32_t units) {
    return divide_up(units, UINT64_C(64) * MAP_CHUNK);
}

uint64_t map_fixed_bytes(uint32_t units) {
    return state_words(units) * sizeof(ChunkStates);
}

enum { FIRST_SLOT_BITS = 6, SHORT_SLABS = 6 };

static void allocate_slots(UnitMap *map, uint32_t bits) {
    map->slots = ARENA_ARRAY(map->arena, ChunkSlot, UINT64_C(1) << bits);
    map->slot_mask = (1U << bits) - 1;
    map->shift = 32 - bits;
}

OUT_OF_LINE static void grow(UnitMap *map) {
    const uint32_t mask = map->slot_mask;
    ChunkSlot *const old = map->slots;
    allocate_slots(map, 32 - map->shift + 1);
    uint32_t count = 0;
    for (uint32_t at = 0; at <= mask; at++) {
        old[count] = old[at]; /* a branch here would go either way */
        count += old[at].chunk_plus_one != 0;
    }
    for (uint32_t at = 0; at < count; at++) {
        *map_probe(map, old[at].chunk_plus_one - 1) = old[at];
    }
    arena_release(map->arena, old);
}

void map_init(UnitMap *map, Arena *arena, uint32_t units, uint32_t unit_sectors) {
    const size_t mask_bytes = unit_sectors <= 8    ? 1
                              : unit_sectors <= 32 ? sizeof(uint32_t)
                                                   : sizeof(SectorMask);
    *map = (UnitMap){.arena = arena,
                     .entry_size = sizeof(Mapping) + mask_bytes,
                     .whole_unit = mask_first(unit_sectors)};
    map->states = arena_alloc_scattered(arena, state_words(units), sizeof(ChunkStates));
    allocate_slots(map, FIRST_SLOT_BITS);
    for (Place place = PLACE_NOWHERE; place <= PLACE_PREFILLED; place++) {
        /* A whole chunk of them, from which a new one is copied. */
        char *const chunk = arena_alloc(arena, MAP_CHUNK, map->entry_size);
        for (size_t i = 0; place == PLACE_PREFILLED && i < MAP_CHUNK; i++) {
            Mapping *const mapping = (Mapping *)(void *)(chunk + i * map->entry_size);
            mapping->place = place;
            map_set_stored(map, mapping, map->whole_unit);
        }
        map->unmade[place] = (const Mapping *)(void *)chunk;
    }
}

/* The first slabs are short, so that a run that writes little does not pay for a huge page. */
RARELY_CALLED static void add_slab(UnitMap *map) {
    _Static_assert(HUGE_PAGE / MAP_CHUNK / BYTE_ENTRY <= SLAB_CHUNKS, "numbers must not overlap");
    const uint32_t slab = map->slab_count++;
    const size_t bytes = HUGE_PAGE >> (SHORT_SLABS - min_u32(slab, SHORT_SLABS));
    ARENA_GROW(map->arena, map->slabs, map->slab_count);
    map->slabs[slab] = arena_alloc(map->arena, bytes, 1);
    map->next_number = slab * SLAB_CHUNKS;
    map->end_number = map->next_number + (uint32_t)(bytes / (MAP_CHUNK * map->entry_size));
}

static uint32_t take_number(UnitMap *map) {
    if (map->next_number == map->end_number) {
        add_slab(map);
    }
    map->made++;
    return map->next_number++;
}

OUT_OF_LINE uint32_t map_make_chunk(UnitMap *map, uint32_t chunk) {
    const uint32_t number = take_number(map);
    if (map_chunk_is_prefilled(map, chunk)) {
        memcpy(map_entry(map, number, 0), map->unmade[PLACE_PREFILLED],
               MAP_CHUNK * map->entry_size);
    }
    map->states[chunk / 64].prefilled &= ~(UINT64_C(1) << chunk % 64);
    map->states[chunk / 64].made |= UINT64_C(1) << chunk % 64;
    *map_probe(map, chunk) = (ChunkSlot){chunk + 1, number};
    if (map->made > map->slot_mask / 2) {
        grow(map);
    }
    return number;
}

static uint32_t next_unit(const UnitMap *map, ChunkTest test, uint32_t unit, uint32_t end) {
    for (uint64_t chunk = unit / MAP_CHUNK; chunk * MAP_CHUNK < end; chunk = (chunk | 63) + 1) {
        const ChunkStates states = map->states[chunk / 64];
        const uint64_t bits = test == CHUNK_MADE        ? states.made
                              : test == CHUNK_PREFILLED ? states.prefilled
                                                        : ~states.prefilled;
        if (bits >> chunk % 64) {
            chunk += (uint64_t)__builtin_ctzll(bits >> chunk % 64);
            return (uint32_t)min_u64(max_u64(chunk * MAP_CHUNK, unit), end);
        }
    }
    return end;
}

uint32_t map_next_made(const UnitMap *map, uint32_t unit, uint32_t end) {
    return next_unit(map, CHUNK_MADE, unit, end);
}

/* A chunk is two loads away, which mostly miss the processor's cache. A batch overlaps them. */
void map_each_made(const UnitMap *map, UnitRange range, MapVisitor *visit, void *context) {
    enum { BATCH = 32 };
    UnitRange found[BATCH];
    Mapping *entries[BATCH];
    for (uint32_t unit = map_next_made(map, range.first, range.end); unit < range.end;) {
        uint32_t count = 0;
        for (; count < BATCH && unit < range.end; count++) {
            const uint32_t end = unit + min_u32(range.end - unit, MAP_CHUNK - unit % MAP_CHUNK);
            found[count] = (UnitRange){unit, end};
            map_prefetch(map, unit);
            unit = map_next_made(map, end, range.end);
        }
        for (uint32_t i = 0; i < count; i++) {
            const uint32_t first = found[i].first;
            entries[i] = map_entry(map, map_probe(map, first / MAP_CHUNK)->number, first);
            memory_prefetch(entries[i]);
            memory_prefetch((char *)entries[i] + (found[i].end - first) * map->entry_size - 1);
        }
        for (uint32_t i = 0; i < count; i++) {
            visit(context, entries[i], found[i]);
        }
    }
}

UnitRange map_next_prefilled(const UnitMap *map, UnitRange range) {
    const uint32_t first = next_unit(map, CHUNK_PREFILLED, range.first, range.end);
    return (UnitRange){first, next_unit(map, CHUNK_NOT_PREFILLED, first, range.end)};
}

/* Of the chunks that lie wholly in the range and are not made. */
static void set_prefilled(UnitMap *map, UnitRange range, bool is_prefilled) {
    const uint32_t end = range.end / MAP_CHUNK;
    for (uint32_t chunk = (uint32_t)divide_up(range.first, MAP_CHUNK); chunk < end;
         chunk = (chunk | 63) + 1) {
        ChunkStates *const states = &map->states[chunk / 64];
        const uint64_t bits = mask_first(min_u32(end - chunk, 64)).low << chunk % 64;
        states->prefilled =
            is_prefilled ? states->prefilled | (bits & ~states->made) : states->prefilled & ~bits;
    }
}

/* Without a branch on each entry, which would go either way. */
static void prefill_entries(void *context, Mapping *mapping, UnitRange units) {
    const UnitMap map = *(const UnitMap *)context; /* a copy, which no entry can overlap */
    for (uint32_t unit = units.first; unit < units.end; unit++) {
        const uint64_t is_empty = mapping->place == PLACE_NOWHERE;
        const SectorMask added = mask_and(map.whole_unit, (SectorMask){-is_empty, -is_empty});
        mapping->place += (uint32_t)is_empty * PLACE_PREFILLED;
        map_set_stored(&map, mapping, mask_or(map_stored(&map, mapping), added));
        mapping = map_following(&map, mapping);
    }
}

void map_prefill(UnitMap *map, UnitRange range) {
    if (range.first % MAP_CHUNK) {
        map_at(map, range.first);
    }
    if (range.end % MAP_CHUNK) {
        map_at(map, range.end - 1);
    }
    set_prefilled(map, range, true);
    map_each_made(map, range, prefill_entries, map);
}

void map_make_edges(UnitMap *map, UnitRange range) {
    const uint32_t edges[] = {range.first, range.end};
    for (size_t i = 0; i < COUNT_OF(edges); i++) {
        if (edges[i] % MAP_CHUNK && map_chunk_is_prefilled(map, edges[i] / MAP_CHUNK)) {
            map_make_chunk(map, edges[i] / MAP_CHUNK);
        }
    }
}

void map_discard(UnitMap *map, UnitRange run) {
    set_prefilled(map, run, false);
}
