#include "core/trace/block/requeues.h"

#include "core/random.h"

/* A trace may leave completions out, so only the latest issues are remembered. */
enum { REMEMBERED = 1 << 16 };

struct Requeues {
    Arena *arena;
    IndexMap issued; /* to a place in `latest` */
    IndexMap requeued;
    uint64_t *latest;
    uint64_t issues;
};

Requeues *requeues_new(Arena *arena) {
    Requeues *const requeues = ARENA_NEW(arena, Requeues);
    requeues->arena = arena;
    index_map_init(&requeues->issued, arena);
    index_map_init(&requeues->requeued, arena);
    return requeues;
}

/* By its end, which stays the same when a request is completed in part and the rest requeued. */
static uint64_t key_of(const Parsed *request) {
    const bool flush = request->sectors == 0;
    return random_mix(request->device << 2 | (flush ? OP_FLUSH : request->op)) ^
           (flush ? 0 : request->sector + request->sectors);
}

static void remember(Requeues *requeues, uint64_t key) {
    const uint32_t place = (uint32_t)(requeues->issues++ % REMEMBERED);
    ARENA_GROW(requeues->arena, requeues->latest, place + 1);
    if (index_map_get(&requeues->issued, requeues->latest[place]) == place) {
        index_map_remove(&requeues->issued, requeues->latest[place]);
    }
    requeues->latest[place] = key;
    index_map_put(&requeues->issued, key, place);
}

static bool take(IndexMap *map, uint64_t key) {
    const bool held = index_map_get(map, key) != NO_INDEX;
    index_map_remove(map, key);
    return held;
}

bool requeues_repeats(Requeues *requeues, const BlockEvent *event) {
    const uint64_t key = key_of(&event->request);
    if (event->stage == STAGE_ISSUED) {
        remember(requeues, key);
        return take(&requeues->requeued, key);
    }
    if (event->stage == STAGE_COMPLETED) {
        index_map_remove(&requeues->issued, key);
    } else if (event->stage == STAGE_REQUEUED && take(&requeues->issued, key)) {
        index_map_put(&requeues->requeued, key, 0);
    }
    return event->stage == STAGE_REQUEUED;
}
