#include "app/run/bottleneck.h"

#include <string.h>

/* From here on, a random arrival waits several times as long as it is served. */
static const double SATURATED = 0.8;

/* A whole kind of resource that is saturated explains one of its members being so, and either
 * explains full slots. */
typedef enum { RANK_KIND, RANK_MEMBER, RANK_SLOTS, RANKS } Rank;

typedef struct {
    const char *key;
    const char *words;
    Rank rank;
} Resource;

static const Resource resources[] = {
    {"dies", "dies", RANK_KIND},
    {"channels", "channels", RANK_KIND},
    {"controller", "controller", RANK_KIND},
    {"link_in", "link from the host", RANK_KIND},
    {"link_out", "link to the host", RANK_KIND},
    {"arm", "arm", RANK_KIND},
    {"bus", "bus", RANK_KIND},
    {"busiest_die", "busiest die", RANK_MEMBER},
    {"busiest_channel", "busiest channel", RANK_MEMBER},
    {"slots", "slots (queue_length)", RANK_SLOTS},
};

typedef struct {
    const Figure *figure; /* NULL if there is none */
    const Resource *resource;
    int drive_length; /* of the key, before ".utilisation" */
} Usage;

static Usage usage_of(const Figure *figure) {
    static const char scope[] = ".utilisation.";
    const char *const found = figure->kind == FIGURE_REAL ? strstr(figure->key, scope) : NULL;
    for (size_t i = 0; found && i < COUNT_OF(resources); i++) {
        if (strcmp(found + strlen(scope), resources[i].key) == 0) {
            return (Usage){figure, &resources[i], (int)(found - figure->key)};
        }
    }
    return (Usage){0};
}

static const char *describe(Arena *arena, Usage usage) {
    return arena_format(arena, "%.*s %s, {%s} in use", usage.drive_length, usage.figure->key,
                        usage.resource->words, usage.figure->key);
}

void bottleneck_report(Results *results) {
    Usage busiest[RANKS] = {0};
    for (uint32_t i = 0; i < results->count; i++) {
        const Usage usage = usage_of(&results->figures[i]);
        Usage *const best = usage.figure ? &busiest[usage.resource->rank] : NULL;
        if (best && (!best->figure || usage.figure->real > best->figure->real)) {
            *best = usage;
        }
    }
    if (!busiest[RANK_KIND].figure) {
        return;
    }
    Rank rank = RANK_KIND;
    while (rank < RANKS && !(busiest[rank].figure && busiest[rank].figure->real >= SATURATED)) {
        rank++;
    }
    Arena *const arena = results->arena;
    const char *const most = describe(arena, busiest[RANK_KIND]);
    const char *const limit = rank == RANKS ? "none" : describe(arena, busiest[rank]);
    results_line(results, "Bottleneck",
                 rank == RANK_KIND ? most
                                   : arena_format(arena, "%s; %s: %s", limit,
                                                  rank == RANKS ? "most used" : "then", most));
    results_text(results, "bottleneck", rank == RANKS ? NULL : busiest[rank].figure->key);
}
