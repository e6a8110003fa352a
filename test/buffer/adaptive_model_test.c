/* pc-lru:adaptive against a slow model of all of it, shadows, sampling and counts included: victim
 * for victim, on seeded requests of several pages. The model has no lists, and scans every page. */
#include "buffer/patience.h"
#include "core/random.h"
#include "test/buffer/driver.h"

enum { PAGES = 2048, FULL = 0xf, RUNGS = 6, NONE = PAGES };

typedef struct {
    uint32_t sectors[PAGES]; /* a bit each; 0 if the page is not resident */
    bool dirty[PAGES];
    bool kept[PAGES];
    uint64_t accessed[PAGES];
    uint64_t now;
    uint32_t used, capacity; /* in sectors */
    uint32_t patience;
    bool programmed, read; /* what the request under way waits for */
    double flash_time, waiting, read_waits;
    uint64_t counts[POLICY_COUNTS];
} Model;

typedef struct {
    Model real, shadows[RUNGS];
    bool congested, learning;
    uint64_t sampled;
    uint32_t rungs_followed; /* a bit each */
} Slow;

static uint32_t size_of(uint32_t sectors) {
    return mask_count((SectorMask){sectors, 0});
}

static bool is_partial(const Model *model, uint32_t page) {
    return model->sectors[page] && model->dirty[page] && model->sectors[page] != FULL;
}

static double debt(const Model *model, uint32_t page) {
    return model->dirty[page] * DRIVER_WRITE_COST + is_partial(model, page) * DRIVER_READ_COST;
}

static void model_access(Model *model, uint32_t page, uint32_t sectors, Op op) {
    const double before = debt(model, page);
    model->flash_time += !model->sectors[page] && op == OP_READ ? DRIVER_READ_COST : 0;
    model->used += size_of(sectors & ~model->sectors[page]);
    model->sectors[page] |= sectors;
    model->dirty[page] |= op == OP_WRITE;
    model->accessed[page] = model->now++;
    model->flash_time += debt(model, page) - before;
    if (model->kept[page] && model->sectors[page] == FULL) {
        model->kept[page] = false;
        model->counts[COUNT_COMPLETED]++;
    }
}

static uint32_t oldest(const Model *model, bool partial) {
    uint32_t found = NONE;
    for (uint32_t page = 0; page < PAGES; page++) {
        if (model->sectors[page] && is_partial(model, page) == partial &&
            (found == NONE || model->accessed[page] < model->accessed[found])) {
            found = page;
        }
    }
    return found;
}

static uint32_t choose(Model *model, bool congested) {
    const uint32_t whole = oldest(model, false);
    const uint32_t partial = oldest(model, true);
    if (whole == NONE || partial == NONE) {
        return min_u32(whole, partial);
    }
    const uint64_t whole_age = model->now - model->accessed[whole];
    const uint64_t partial_age = model->now - model->accessed[partial];
    const uint64_t haste = model->read ? 8 : 1 + model->programmed;
    if (model->patience ? partial_age * haste > whole_age * model->patience * (congested ? 4 : 1)
                        : partial_age > whole_age) {
        model->counts[COUNT_HASTENED] += partial_age < whole_age;
        return partial;
    }
    for (uint32_t page = 0; page < PAGES; page++) {
        if (is_partial(model, page) && model->accessed[page] < model->accessed[whole]) {
            model->counts[COUNT_KEPT] += !model->kept[page];
            model->kept[page] = true;
        }
    }
    return whole;
}

static uint32_t model_evict(Model *model, bool congested) {
    const uint32_t page = choose(model, congested);
    model->waiting += (model->dirty[page] && !model->programmed) * DRIVER_WRITE_COST +
                      (is_partial(model, page) && !model->read) * DRIVER_READ_COST;
    model->read_waits += is_partial(model, page) && !model->read;
    model->programmed |= model->dirty[page];
    model->read |= is_partial(model, page);
    model->used -= size_of(model->sectors[page]);
    model->sectors[page] = 0;
    model->dirty[page] = model->kept[page] = false;
    return page;
}

static void learn(Slow *slow, uint32_t page, uint32_t sectors, Op op) {
    const bool fades = ++slow->sampled % 8192 == 0;
    const Model *best = slow->shadows;
    for (Model *shadow = slow->shadows; shadow < slow->shadows + RUNGS; shadow++) {
        model_access(shadow, page, sectors, op);
        while (shadow->used > shadow->capacity) {
            model_evict(shadow, slow->congested);
        }
        shadow->flash_time /= 1 + fades;
        shadow->waiting /= 1 + fades;
        shadow->read_waits /= 1 + fades;
        if (shadow->waiting <= slow->shadows[0].waiting &&
            shadow->read_waits <= slow->shadows[0].read_waits &&
            shadow->flash_time + shadow->waiting < best->flash_time + best->waiting) {
            best = shadow;
        }
    }
    slow->real.patience = best->patience;
    slow->rungs_followed |= 1U << (best - slow->shadows);
}

static void access_both(Slow *slow, Buffer *buffer, uint32_t page, uint32_t sectors, Op op) {
    const uint32_t frame = buffer_find(buffer, page);
    if (frame == NO_INDEX) {
        buffer_insert(buffer, page, (SectorMask){sectors, 0}, op);
    } else {
        buffer_hit(buffer, frame, (SectorMask){sectors, 0}, op);
    }
    model_access(&slow->real, page, sectors, op);
    slow->learning |= is_partial(&slow->real, page);
    const double share = (double)slow->shadows[0].capacity / slow->real.capacity;
    if (slow->learning && (double)random_mix(page / 16) <= share * 0x1p64) {
        learn(slow, page, sectors, op);
    }
    while (buffer_overflows(buffer)) {
        CHECK_EQUAL(buffer->table.frames[buffer_evict(buffer)].page,
                    model_evict(&slow->real, slow->congested));
    }
    CHECK_EQUAL(buffer->charged_sectors, slow->real.used);
}

/* Half are aligned, and some are reads that the buffer keeps. */
static void request_both(Slow *slow, Buffer *buffer, Random *random, uint32_t pages) {
    const uint64_t grain = random_below(random, 2) ? DRIVER_PAGE_SECTORS : 1;
    const uint64_t universe = min_u64(UINT64_C(12) * pages, PAGES - 8) * DRIVER_PAGE_SECTORS;
    const uint64_t sector = random_below(random, 1 + random_below(random, universe));
    const uint32_t sectors = (uint32_t)(grain * (1 + random_below(random, grain == 1 ? 12 : 4)));
    const Op op = random_below(random, 8) ? OP_WRITE : OP_READ;
    slow->congested = random_below(random, 4) == 0;
    buffer_begin_request(buffer, slow->congested);
    slow->real.programmed = slow->real.read = false;
    for (uint32_t i = 0; i < RUNGS; i++) {
        slow->shadows[i].programmed = slow->shadows[i].read = false;
    }
    for (PageSpan span = span_first(sector / grain * grain, sectors, DRIVER_PAGE_SECTORS);
         span.count; span_next(&span, DRIVER_PAGE_SECTORS)) {
        access_both(slow, buffer, (uint32_t)span.page, (uint32_t)span_mask(&span).low, op);
    }
}

/* Returns the rungs that were followed. */
static uint32_t compare(uint32_t pages, uint32_t requests) {
    static const uint32_t patiences[RUNGS] = {0, 1, 2, 4, 16, 64};
    check_context("%u pages", pages);
    Diag *const diag = test_diag();
    Buffer *const buffer = driver_try(diag, "pc-lru:adaptive", AS_WRITE_BUFFER, pages);
    Slow *const slow = ARENA_NEW(diag->arena, Slow);
    slow->real.capacity = pages * DRIVER_PAGE_SECTORS;
    for (uint32_t i = 0; i < RUNGS; i++) {
        slow->shadows[i].capacity = min_u32(pages, 512) * DRIVER_PAGE_SECTORS;
        slow->shadows[i].patience = patiences[i];
    }
    Random random = random_seeded(pages, "adaptive");
    for (uint32_t i = 0; i < requests; i++) {
        request_both(slow, buffer, &random, pages);
    }
    CHECK(buffer->counts.evictions > requests / 2);
    for (uint32_t i = 0; i < POLICY_COUNTS; i++) {
        CHECK_EQUAL(buffer->counts.policy[i], slow->real.counts[i]);
    }
    return slow->rungs_followed;
}

int main(void) {
    const uint32_t followed = compare(1, 300) | compare(3, 300) | compare(8, 600) |
                              compare(30, 4000) /* past a half-life */ |
                              compare(700, 2000) /* through a sample */;
    CHECK_EQUAL(followed, (1U << RUNGS) - 1);
    return 0;
}
