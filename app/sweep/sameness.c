#include "app/sweep/sameness.h"

#include "app/sweep/fingerprint.h"
#include "app/sweep/used_keys.h"

#include <string.h>

/* It explains a key if, in every cell, the sum of two results is at most a third, or else 0. */
typedef struct {
    const char *keys;  /* each between spaces; one that ends in _ is a prefix */
    const char *value; /* that must start one of the key's values, or NULL */
    const char *terms[2];
    const char *bound;
    const char *reason;
} Rule;

static const Rule rules[] = {
    {" buffer_policy ",
     NULL,
     {"ssd.buffer.bytes"},
     NULL,
     "the drive has no buffer; set dram_capacity"},
    {" buffer_policy dram_capacity ",
     NULL,
     {"requests.writes"},
     NULL,
     "the trace has no writes, and only writes fill the buffer"},
    {" buffer_policy dram_capacity ",
     NULL,
     {"ssd.buffer.full_evictions", "ssd.buffer.partial_evictions"},
     NULL,
     "the buffer never evicted a page; try a smaller dram_capacity or a longer trace"},
    {" buffer_policy ",
     "pc-lru",
     {"ssd.buffer.partial_evictions"},
     NULL,
     "no partial page was evicted, so PC-LRU had none to keep; try a larger page_capacity"},
    {" gc_ idle_gc_ wear_ overprovide aged_ratio t_bers ",
     NULL,
     {"ssd.flash.erases"},
     NULL,
     "no garbage was collected; age the drive further with aged_ratio, or write more with repeat"},
    {" host_policy host_cache ",
     NULL,
     {"host_cache.misses"},
     "host_cache.pages",
     "the host cache never filled; try a smaller host_cache or a longer trace"},
    {" queue_length ",
     NULL,
     {"ssd.breakdown_ns.host_queue"},
     NULL,
     "no request waited for a slot; try replay=closed or a larger time_scale"},
};

struct Sameness {
    Arena *arena;
    const Grid *grid;
    bool refuted[COUNT_OF(rules)];
    bool used[MAX_AXES];
    const char *idle[MAX_AXES]; /* why a cell did not use the key */
    Lexicon keys;
    /* By result key, then axis. Each cell adds a hash of its value and of its place on the other
     * axes, so weighted that cells with equal values cancel. */
    uint64_t *imbalances;
};

Sameness *sameness_open(Arena *arena, const Grid *grid) {
    Sameness *const sameness = ARENA_NEW(arena, Sameness);
    *sameness = (Sameness){.arena = arena, .grid = grid};
    lexicon_init(&sameness->keys, arena, false);
    return sameness;
}

static bool holds(const Rule *rule, const CellRecord *record) {
    const double sum = record_number(record, rule->terms[0]) +
                       (rule->terms[1] ? record_number(record, rule->terms[1]) : 0);
    return sum <= (rule->bound ? record_number(record, rule->bound) : 0);
}

static void weigh(Sameness *sameness, uint32_t cell, const Figure *figure) {
    const Grid *const grid = sameness->grid;
    const uint64_t first =
        (uint64_t)lexicon_intern(&sameness->keys, figure->key) * grid->axis_count;
    ARENA_GROW(sameness->arena, sameness->imbalances, first + grid->axis_count);
    for (uint32_t axis = TRACE_AXIS + 1; axis < grid->axis_count; axis++) {
        const uint32_t position = grid_position(grid, cell, axis);
        const uint64_t hash = hash_text(cell - position * grid_stride(grid, axis), figure->text);
        sameness->imbalances[first + axis] +=
            position > 0 ? 0 - hash : hash * (grid_length(grid, axis) - 1);
    }
}

void sameness_add(Sameness *sameness, uint32_t cell, const CellRecord *record) {
    for (size_t i = 0; i < COUNT_OF(rules); i++) {
        sameness->refuted[i] = sameness->refuted[i] || !holds(&rules[i], record);
    }
    for (uint32_t axis = TRACE_AXIS + 1; axis < sameness->grid->axis_count; axis++) {
        if (!sameness->used[axis]) {
            const char *const why =
                used_keys_why_idle(record->results.arena, record, sameness->grid->axes[axis].key);
            sameness->used[axis] = !why;
            if (why && !sameness->idle[axis]) {
                sameness->idle[axis] =
                    arena_format(sameness->arena, "it has no effect, because %s", why);
            }
        }
    }
    for (uint32_t i = 0; i < record->results.count; i++) {
        const Figure *const figure = &record->results.figures[i];
        if (figure->kind == FIGURE_REAL &&
            strncmp(figure->key, "config.", strlen("config.")) != 0) {
            weigh(sameness, cell, figure);
        }
    }
}

static bool covers(const Rule *rule, const Axis *axis) {
    bool has_value = !rule->value;
    for (uint32_t i = 0; !has_value && i < axis->count; i++) {
        has_value = strncmp(axis->labels[i], rule->value, strlen(rule->value)) == 0;
    }
    for (const char *word = rule->keys + 1; has_value && *word;) {
        const size_t length = strcspn(word, " ");
        if (strncmp(word, axis->key, length) == 0 &&
            (word[length - 1] == '_' || !axis->key[length])) {
            return true;
        }
        word += length + 1;
    }
    return false;
}

const char *sameness_reason(const Sameness *sameness, uint32_t axis) {
    const Grid *const grid = sameness->grid;
    if (!sameness->used[axis]) {
        return sameness->idle[axis];
    }
    for (size_t i = 0; i < COUNT_OF(rules); i++) {
        if (!sameness->refuted[i] && covers(&rules[i], &grid->axes[axis])) {
            return rules[i].reason;
        }
    }
    for (uint32_t key = 0; key < sameness->keys.count; key++) {
        if (sameness->imbalances[(uint64_t)key * grid->axis_count + axis] != 0) {
            return arena_format(sameness->arena, "some results do differ; try --show %s",
                                sameness->keys.texts[key]);
        }
    }
    return strcmp(grid->axes[axis].key, "seed") == 0 ? "nothing that the seed draws matters here"
                                                     : NULL;
}
