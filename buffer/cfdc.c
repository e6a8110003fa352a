/* CFDC (Ou, Härder and Jin, 2009): pages that overflow an LRU working region wait in a clean queue
 * or in clusters of neighbouring dirty pages. Clean pages go first, then whole clusters, the large,
 * sequential and old ones before the others.
 *
 * Ours: ages count from 1, and of equal priorities the cluster at the lower address goes first. */
#include "buffer/queues.h"
#include "buffer/tournament.h"
#include "core/index_map.h"

enum { CLEAN, WORKING, CLUSTERED };
enum { CLUSTER_PAGES = 64 };

#define WORKING_SHARE 0.4

typedef struct {
    List pages;        /* the latest arrival at the head */
    uint32_t distance; /* summed between pages that arrived in turn */
    uint64_t since;    /* the demotion from which its age counts */
} Cluster;

typedef struct {
    Queues queues;
    uint32_t working_limit;
    Cluster *clusters;
    Link *cluster_links;
    IndexMap cluster_index; /* by page / CLUSTER_PAGES */
    uint32_t *free_clusters;
    uint32_t free_count;
    Tournament priorities; /* their inverses, which grow with age */
    uint32_t draining;     /* the cluster that victims come from, or NO_INDEX */
    uint64_t demotions;
} Cfdc;

static void *create(const PolicySetup *setup) {
    const uint32_t limit = setup->table->frame_limit;
    Cfdc *const cfdc = queues_create(setup, sizeof *cfdc);
    cfdc->clusters = ARENA_ARRAY(setup->arena, Cluster, limit);
    cfdc->cluster_links = ARENA_ARRAY(setup->arena, Link, limit);
    cfdc->free_clusters = ARENA_ARRAY(setup->arena, uint32_t, limit);
    cfdc->draining = NO_INDEX;
    index_map_init(&cfdc->cluster_index, setup->arena);
    tournament_init(&cfdc->priorities, setup->arena, limit);
    return policy_share_argument(setup, WORKING_SHARE, &cfdc->working_limit) ? cfdc : NULL;
}

static uint64_t cluster_key(const Cfdc *cfdc, uint32_t frame) {
    return cfdc->queues.table->frames[frame].page / CLUSTER_PAGES;
}

static uint32_t gap(const Cfdc *cfdc, uint32_t a, uint32_t b) {
    if (a == NO_INDEX || b == NO_INDEX) {
        return 0;
    }
    const Frame *const frames = cfdc->queues.table->frames;
    return (uint32_t)(max_u64(frames[a].page, frames[b].page) -
                      min_u64(frames[a].page, frames[b].page));
}

static void rank(Cfdc *cfdc, uint32_t index) {
    const Cluster *const cluster = &cfdc->clusters[index];
    const Entrant entrant = {.since = cluster->since,
                             .tie = cluster_key(cfdc, cluster->pages.head),
                             .numerator = (uint16_t)(cluster->pages.count * cluster->pages.count),
                             .denominator = (uint16_t)max_u32(cluster->distance, 1)};
    tournament_set(&cfdc->priorities, index, entrant);
}

static uint32_t find_or_add_cluster(Cfdc *cfdc, uint64_t key) {
    uint32_t index = index_map_get(&cfdc->cluster_index, key);
    if (index == NO_INDEX) {
        index =
            cfdc->free_count ? cfdc->free_clusters[--cfdc->free_count] : cfdc->cluster_index.count;
        cfdc->clusters[index] = (Cluster){.pages = LIST_EMPTY, .since = cfdc->demotions};
        index_map_put(&cfdc->cluster_index, key, index);
    }
    return index;
}

static void join_cluster(Cfdc *cfdc, uint32_t frame) {
    cfdc->demotions++;
    const uint32_t index = find_or_add_cluster(cfdc, cluster_key(cfdc, frame));
    Cluster *const cluster = &cfdc->clusters[index];
    cluster->distance += gap(cfdc, frame, cluster->pages.head);
    list_push_head(&cluster->pages, cfdc->cluster_links, frame);
    rank(cfdc, index);
}

static void drop_cluster(Cfdc *cfdc, uint32_t index, uint64_t key) {
    tournament_remove(&cfdc->priorities, index);
    index_map_remove(&cfdc->cluster_index, key);
    cfdc->free_clusters[cfdc->free_count++] = index;
    if (cfdc->draining == index) {
        cfdc->draining = NO_INDEX;
    }
}

static void leave_cluster(Cfdc *cfdc, uint32_t frame, bool by_hit) {
    const uint32_t index = index_map_get(&cfdc->cluster_index, cluster_key(cfdc, frame));
    Cluster *const cluster = &cfdc->clusters[index];
    const Link link = cfdc->cluster_links[frame];
    cluster->distance += gap(cfdc, link.previous, link.next);
    cluster->distance -= gap(cfdc, link.previous, frame) + gap(cfdc, frame, link.next);
    list_remove(&cluster->pages, cfdc->cluster_links, frame);
    if (by_hit) {
        cluster->since = cfdc->demotions;
    }
    if (!cluster->pages.count) {
        drop_cluster(cfdc, index, cluster_key(cfdc, frame));
    } else if (index != cfdc->draining) {
        rank(cfdc, index);
    }
}

static void take_out(Cfdc *cfdc, uint32_t frame, bool by_hit) {
    if (queue_of(&cfdc->queues, frame) == CLUSTERED) {
        leave_cluster(cfdc, frame, by_hit);
    }
    queue_remove(&cfdc->queues, frame);
}

static void insert(void *state, uint32_t frame, Op op) {
    (void)op;
    Cfdc *const cfdc = state;
    Queues *const queues = &cfdc->queues;
    queue_push(queues, WORKING, frame);
    if (queue_count(queues, WORKING) > cfdc->working_limit) {
        const uint32_t oldest = queue_tail(queues, WORKING);
        const bool dirty = queues->table->frames[oldest].dirty;
        queue_move(queues, dirty ? CLUSTERED : CLEAN, oldest);
        if (dirty) {
            join_cluster(cfdc, oldest);
        }
    }
}

static void hit(void *state, uint32_t frame, Op op, bool was_dirty) {
    (void)was_dirty;
    take_out(state, frame, true);
    insert(state, frame, op);
}

static void forget(void *state, uint32_t frame) {
    take_out(state, frame, false);
}

static uint32_t evict(void *state) {
    Cfdc *const cfdc = state;
    if (queue_count(&cfdc->queues, CLEAN) || !cfdc->cluster_index.count) {
        return queue_pop(&cfdc->queues, CLEAN);
    }
    if (cfdc->draining == NO_INDEX) {
        cfdc->draining = tournament_winner(&cfdc->priorities, cfdc->demotions);
    }
    const uint32_t victim = cfdc->clusters[cfdc->draining].pages.tail;
    take_out(cfdc, victim, false);
    return victim;
}

static void cleaned(void *state, uint32_t frame) {
    if (queue_of(state, frame) == CLUSTERED) {
        take_out(state, frame, false);
        queue_push(state, CLEAN, frame);
    }
}

const Policy cfdc_policy = {.name = "cfdc",
                            .usage = "[:N%]",
                            .create = create,
                            .insert = insert,
                            .hit = hit,
                            .evict = evict,
                            .remove = forget,
                            .cleaned = cleaned};
