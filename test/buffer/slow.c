#include "test/buffer/slow.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static uint32_t row_find(const Row *row, uint32_t page) {
    uint32_t at = 0;
    while (at < row->count && row->pages[at] != page) {
        at++;
    }
    return at;
}

bool row_has(const Row *row, uint32_t page) {
    return row_find(row, page) < row->count;
}

void row_drop(Row *row, uint32_t page) {
    const uint32_t at = row_find(row, page);
    if (at < row->count) {
        memmove(&row->pages[at], &row->pages[at + 1], (--row->count - at) * sizeof page);
    }
}

void row_put(Row *row, uint32_t at, uint32_t page) {
    row_drop(row, page);
    memmove(&row->pages[at + 1], &row->pages[at], (row->count++ - at) * sizeof page);
    row->pages[at] = page;
}

uint32_t row_tail(const Row *row) {
    CHECK(row->count > 0);
    return row->pages[row->count - 1];
}

void slow_leave(Slow *slow, uint32_t page) {
    for (size_t i = 0; i < COUNT_OF(slow->rows); i++) {
        row_drop(&slow->rows[i], page);
    }
    slow->marked[page] = false;
}

void move_to(Slow *slow, uint32_t row, uint32_t page) {
    slow_leave(slow, page);
    row_put(&slow->rows[row], 0, page);
}

static uint32_t share_of_capacity(const Slow *slow) {
    return slow->capacity * slow->percent / 100;
}

/* LRU and the policies that keep its one list. */

static void lru_access(Slow *slow, uint32_t page, Op op) {
    (void)op;
    move_to(slow, 0, page);
}

static uint32_t lru_victim(Slow *slow) {
    return row_tail(&slow->rows[0]);
}

static void pc_lru_access(Slow *slow, uint32_t page, Op op) {
    row_put(&slow->rows[0], 0, page);
    slow->marked[page] &= op != OP_WRITE;
}

static bool holds_full_page(const Slow *slow) {
    for (uint32_t i = 0; i < slow->rows[0].count; i++) {
        if (slow->sectors[slow->rows[0].pages[i]] == 0xf) {
            return true;
        }
    }
    return false;
}

static uint32_t pc_lru_victim(Slow *slow) {
    Row *const row = &slow->rows[0];
    const uint32_t wanted =
        slow->position ? slow->position : (row->count * slow->percent + 99) / 100;
    const uint32_t position = min_u32(max_u32(wanted, 1), row->count);
    while (slow->sectors[row_tail(row)] != 0xf && !slow->marked[row_tail(row)] &&
           holds_full_page(slow)) {
        slow->marked[row_tail(row)] = true;
        row_put(row, position - 1, row_tail(row));
    }
    return row_tail(row);
}

static uint32_t cflru_victim(Slow *slow) {
    const Row *const row = &slow->rows[0];
    for (uint32_t i = 1; i <= min_u32(share_of_capacity(slow), row->count); i++) {
        if (!slow->dirty[row->pages[row->count - i]]) {
            return row->pages[row->count - i];
        }
    }
    return row_tail(row);
}

static uint32_t lru_wsr_victim(Slow *slow) {
    Row *const row = &slow->rows[0];
    while (slow->dirty[row_tail(row)] && !slow->marked[row_tail(row)]) {
        slow->marked[row_tail(row)] = true;
        row_put(row, 0, row_tail(row));
    }
    return row_tail(row);
}

static uint32_t next_use(const Slow *slow, uint32_t page) {
    for (uint32_t i = slow->now; i < slow->total; i++) {
        const Access access = slow->future[i % slow->lap_length];
        if (access.page == page) {
            return i;
        }
    }
    return UINT32_MAX;
}

static uint32_t opt_victim(Slow *slow) {
    uint32_t victim = 0;
    uint32_t furthest = 0;
    for (uint32_t i = 0; i < slow->rows[0].count; i++) {
        const uint32_t use = next_use(slow, slow->rows[0].pages[i]);
        if (use >= furthest) {
            furthest = use;
            victim = slow->rows[0].pages[i];
        }
    }
    return victim;
}

const SlowPolicy slow_lru = {.access = lru_access, .victim = lru_victim};
const SlowPolicy slow_pc_lru = {.access = pc_lru_access, .victim = pc_lru_victim};
const SlowPolicy slow_cflru = {.access = lru_access, .victim = cflru_victim};
const SlowPolicy slow_lru_wsr = {.access = lru_access, .victim = lru_wsr_victim};
const SlowPolicy slow_opt = {.access = lru_access, .victim = opt_victim, .sees_passes = true};

/* Tri-List: rows 0 to 2 are L1 to L3. */

static void tri_list_access(Slow *slow, uint32_t page, Op op) {
    if (!slow->sectors[page]) {
        move_to(slow, op == OP_READ ? 0 : 1, page);
    } else if (row_has(&slow->rows[0], page)) {
        move_to(slow, 1, page);
    } else if (row_has(&slow->rows[1], page)) {
        move_to(slow, op == OP_WRITE && slow->dirty[page] ? 2 : 1, page);
    } else {
        move_to(slow, 2, page);
    }
    if (slow->rows[2].count > share_of_capacity(slow)) {
        move_to(slow, 1, row_tail(&slow->rows[2]));
    }
}

static uint32_t tri_list_victim(Slow *slow) {
    const Row *const rows = slow->rows;
    if (rows[0].count * 20 > slow->capacity) {
        return row_tail(&rows[0]);
    }
    return row_tail(rows[1].count ? &rows[1] : rows[2].count ? &rows[2] : &rows[0]);
}

static void tri_list_clean(Slow *slow, uint32_t page) {
    if (row_has(&slow->rows[2], page)) {
        move_to(slow, 1, page);
    }
}

const SlowPolicy slow_tri_list = {
    .clean = tri_list_clean, .access = tri_list_access, .victim = tri_list_victim};

/* CASA: row 0 is clean, row 1 dirty. */

static void casa_access(Slow *slow, uint32_t page, Op op) {
    const double read_share = (double)DRIVER_READ_COST / (DRIVER_READ_COST + DRIVER_WRITE_COST);
    if (op == OP_READ && row_has(&slow->rows[0], page)) {
        slow->target += read_share * slow->rows[1].count / slow->rows[0].count;
    }
    if (op == OP_WRITE && row_has(&slow->rows[1], page)) {
        slow->target -= (1 - read_share) * slow->rows[0].count / slow->rows[1].count;
    }
    slow->target = fmin(fmax(slow->target, 0), slow->capacity);
    move_to(slow, op == OP_WRITE || slow->dirty[page], page);
}

static uint32_t casa_victim(Slow *slow) {
    const bool clean = slow->rows[0].count > slow->target || !slow->rows[1].count;
    return row_tail(&slow->rows[clean ? 0 : 1]);
}

static void casa_clean(Slow *slow, uint32_t page) {
    move_to(slow, 0, page);
}

const SlowPolicy slow_casa = {.clean = casa_clean, .access = casa_access, .victim = casa_victim};

/* CCF-LRU: row 0 is cold and clean, row 1 mixed. */

static void ccf_lru_access(Slow *slow, uint32_t page, Op op) {
    move_to(slow, op == OP_WRITE || slow->sectors[page], page);
}

static uint32_t ccf_lru_victim(Slow *slow) {
    if (slow->rows[0].count) {
        return row_tail(&slow->rows[0]);
    }
    const Row lap = slow->rows[1];
    for (uint32_t i = lap.count; i-- > 0;) {
        const uint32_t page = lap.pages[i];
        if (slow->dirty[page] && slow->marked[page]) {
            return page;
        }
        move_to(slow, slow->dirty[page], page);
        slow->marked[page] = true;
    }
    return ccf_lru_victim(slow);
}

const SlowPolicy slow_ccf_lru = {.access = ccf_lru_access, .victim = ccf_lru_victim};

/* LIRS, with the paper's stack and an unbounded history. */

enum { STACK, QUEUE, LIR_SET };

static void lirs_prune(Slow *slow) {
    Row *const stack = &slow->rows[STACK];
    while (stack->count && !row_has(&slow->rows[LIR_SET], row_tail(stack))) {
        stack->count--;
    }
}

static void lirs_access(Slow *slow, uint32_t page, Op op) {
    (void)op;
    if (slow->latest == page + 1 && slow->sectors[page]) {
        return;
    }
    slow->latest = page + 1;
    const uint32_t limit =
        slow->capacity - min_u32(max_u32(slow->capacity / 100, 2), slow->capacity);
    const bool lir = row_has(&slow->rows[STACK], page) || slow->rows[LIR_SET].count < limit;
    slow_leave(slow, page);
    row_put(&slow->rows[STACK], 0, page);
    row_put(&slow->rows[lir ? LIR_SET : QUEUE], 0, page);
    if (slow->rows[LIR_SET].count > limit) {
        move_to(slow, QUEUE, row_tail(&slow->rows[STACK]));
    }
    lirs_prune(slow);
}

static uint32_t lirs_victim(Slow *slow) {
    return row_tail(&slow->rows[slow->rows[QUEUE].count ? QUEUE : STACK]);
}

static void lirs_leave(Slow *slow, uint32_t page, bool trimmed) {
    if (trimmed || row_has(&slow->rows[LIR_SET], page)) {
        slow_leave(slow, page);
    }
    row_drop(&slow->rows[QUEUE], page);
    lirs_prune(slow);
}

const SlowPolicy slow_lirs = {.access = lirs_access, .victim = lirs_victim, .leave = lirs_leave};

/* CFDC: row 0 is the working region, row 1 the clean queue. */

static double cfdc_priority(const Slow *slow, const SlowCluster *cluster) {
    const Row *const row = &cluster->pages;
    double distance = row->count == 1;
    for (uint32_t i = 1; i < row->count; i++) {
        distance += abs((int)row->pages[i] - (int)row->pages[i - 1]);
    }
    const double age = (double)(slow->demotions - cluster->since + 1);
    return distance / (row->count * row->count * age);
}

static void cfdc_leave(Slow *slow, uint32_t page, bool trimmed) {
    (void)trimmed;
    slow_leave(slow, page);
    SlowCluster *const cluster = &slow->clusters[page / SLOW_CLUSTER_PAGES];
    if (row_has(&cluster->pages, page)) {
        row_drop(&cluster->pages, page);
        if (slow->draining == cluster && !cluster->pages.count) {
            slow->draining = NULL;
        }
    }
}

static void cfdc_demote(Slow *slow, uint32_t page, bool dirty) {
    move_to(slow, 1, page);
    if (dirty) {
        SlowCluster *const cluster = &slow->clusters[page / SLOW_CLUSTER_PAGES];
        slow_leave(slow, page);
        slow->demotions++;
        if (!cluster->pages.count) {
            cluster->since = slow->demotions;
        }
        row_put(&cluster->pages, 0, page);
    }
}

static void cfdc_access(Slow *slow, uint32_t page, Op op) {
    SlowCluster *const cluster = &slow->clusters[page / SLOW_CLUSTER_PAGES];
    if (row_has(&cluster->pages, page)) {
        cluster->since = slow->demotions;
    }
    cfdc_leave(slow, page, false);
    move_to(slow, 0, page);
    if (slow->rows[0].count > share_of_capacity(slow)) {
        const uint32_t oldest = row_tail(&slow->rows[0]);
        cfdc_demote(slow, oldest, slow->dirty[oldest] || (oldest == page && op == OP_WRITE));
    }
}

static SlowCluster *cfdc_lowest(Slow *slow) {
    SlowCluster *best = NULL;
    for (SlowCluster *other = slow->clusters; other < slow->clusters + SLOW_CLUSTERS; other++) {
        if (other->pages.count &&
            (!best || cfdc_priority(slow, other) < cfdc_priority(slow, best))) {
            best = other;
        }
    }
    return best;
}

static uint32_t cfdc_victim(Slow *slow) {
    if (slow->rows[1].count) {
        return row_tail(&slow->rows[1]);
    }
    if (!slow->draining) {
        slow->draining = cfdc_lowest(slow);
    }
    return row_tail(slow->draining ? &slow->draining->pages : &slow->rows[0]);
}

static void cfdc_clean(Slow *slow, uint32_t page) {
    if (!row_has(&slow->rows[0], page)) {
        cfdc_leave(slow, page, false);
        move_to(slow, 1, page);
    }
}

const SlowPolicy slow_cfdc = {
    .clean = cfdc_clean, .access = cfdc_access, .victim = cfdc_victim, .leave = cfdc_leave};
