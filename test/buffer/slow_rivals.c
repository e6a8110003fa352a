/* Slow models of ARC, S3-FIFO and BPLRU. */
#include "test/buffer/slow.h"

#include <math.h>

/* ARC and S3-FIFO: rows 0 and 1 are resident, and rows 2 and 3 hold their victims. A page that has
 * just missed is in no row until the next access. */

static void settle(Slow *slow) {
    if (slow->newcomer) {
        move_to(slow, slow->destination, slow->newcomer - 1);
    }
    slow->newcomer = 0;
}

static uint32_t room(const Slow *slow) {
    return max_u32(slow->capacity, slow->rows[0].count + slow->rows[1].count);
}

static void leave_resident(Slow *slow, uint32_t page, bool trimmed) {
    (void)trimmed;
    row_drop(&slow->rows[0], page);
    row_drop(&slow->rows[1], page);
    slow->newcomer = slow->newcomer == page + 1 ? 0 : slow->newcomer;
}

enum { T1, T2, B1, B2 };

static void arc_miss(Slow *slow, uint32_t page) {
    settle(slow);
    Row *const rows = slow->rows;
    const uint32_t c = room(slow);
    const bool in_b1 = row_has(&rows[B1], page);
    slow->favours_again = row_has(&rows[B2], page);
    slow->destination = in_b1 || slow->favours_again ? T2 : T1;
    slow->forgets = slow->destination == T1 && rows[T1].count == c;
    if (in_b1) {
        slow->target = fmin(slow->target + fmax(1.0 * rows[B2].count / rows[B1].count, 1), c);
    } else if (slow->favours_again) {
        slow->target = fmax(slow->target - fmax(1.0 * rows[B1].count / rows[B2].count, 1), 0);
    } else {
        while (rows[B1].count && rows[T1].count + rows[B1].count >= c) {
            rows[B1].count--;
        }
        while (rows[T1].count + rows[T2].count + rows[B1].count + rows[B2].count - slow->forgets >=
               2 * c) {
            rows[B2].count--;
        }
    }
    slow_leave(slow, page);
}

static void arc_access(Slow *slow, uint32_t page, Op op) {
    (void)op;
    settle(slow);
    if (slow->sectors[page]) {
        move_to(slow, T2, page);
    } else {
        slow->newcomer = page + 1;
    }
}

static uint32_t arc_victim(Slow *slow) {
    Row *const rows = slow->rows;
    const uint32_t t1 = rows[T1].count;
    if (!t1 && !rows[T2].count) {
        return slow->newcomer - 1;
    }
    const bool from_t1 = !rows[T2].count ||
                         (t1 && (t1 > slow->target || (t1 == slow->target && slow->favours_again)));
    const uint32_t victim = row_tail(&rows[from_t1 ? T1 : T2]);
    if (!slow->forgets) {
        row_put(&rows[from_t1 ? B1 : B2], 0, victim);
    }
    return victim;
}

const SlowPolicy slow_arc = {
    .miss = arc_miss, .access = arc_access, .victim = arc_victim, .leave = leave_resident};

enum { SMALL, MAIN, GHOST };

static void s3_fifo_miss(Slow *slow, uint32_t page) {
    settle(slow);
    slow->destination = row_has(&slow->rows[GHOST], page) ? MAIN : SMALL;
    slow_leave(slow, page);
}

static void s3_fifo_access(Slow *slow, uint32_t page, Op op) {
    (void)op;
    settle(slow);
    slow->hits[page] = slow->sectors[page] ? slow->hits[page] + 1 : 0;
    slow->newcomer = slow->sectors[page] ? 0 : page + 1;
}

static uint32_t s3_fifo_victim(Slow *slow) {
    Row *const rows = slow->rows;
    if (!rows[SMALL].count && !rows[MAIN].count) {
        return slow->newcomer - 1;
    }
    const uint32_t c = room(slow);
    const bool from_small = rows[MAIN].count <= c - c / 10;
    while (from_small && rows[SMALL].count) {
        const uint32_t page = row_tail(&rows[SMALL]);
        if (slow->hits[page] < 2) {
            row_put(&rows[GHOST], 0, page);
            rows[GHOST].count = min_u32(rows[GHOST].count, c * 9 / 10);
            return page;
        }
        slow->hits[page] = 0;
        move_to(slow, MAIN, page);
    }
    while (slow->hits[row_tail(&rows[MAIN])]) {
        const uint32_t page = row_tail(&rows[MAIN]);
        slow->hits[page] = min_u32(slow->hits[page], 3) - 1;
        move_to(slow, MAIN, page);
    }
    return row_tail(&rows[MAIN]);
}

const SlowPolicy slow_s3_fifo = {.miss = s3_fifo_miss,
                                 .access = s3_fifo_access,
                                 .victim = s3_fifo_victim,
                                 .leave = leave_resident};

/* BPLRU: row 0 holds pages by arrival, and row 1 blocks by recency. `position` is a block's size.
 */

static Row pages_of(const Slow *slow, uint32_t block) {
    Row pages = {0};
    for (uint32_t i = 0; i < slow->rows[0].count; i++) {
        if (slow->rows[0].pages[i] / slow->position == block) {
            pages.pages[pages.count++] = slow->rows[0].pages[i];
        }
    }
    return pages;
}

static void bplru_access(Slow *slow, uint32_t page, Op op) {
    const uint32_t block = page / slow->position;
    const Row before = pages_of(slow, block);
    if (!slow->sectors[page]) {
        const bool follows = page % slow->position == before.count && op == OP_WRITE &&
                             (!before.count || slow->sectors[before.pages[0]] == 0xf);
        slow->out_of_order[block] = (before.count && slow->out_of_order[block]) || !follows;
        row_put(&slow->rows[0], 0, page);
    } else if (op == OP_WRITE) {
        slow->out_of_order[block] |= page != before.pages[0];
    } else {
        return;
    }
    const bool ends = page % slow->position == slow->position - 1 &&
                      (slow->sectors[page] | slow->added) == 0xf && !slow->out_of_order[block];
    row_drop(&slow->rows[1], block);
    row_put(&slow->rows[1], ends ? slow->rows[1].count : 0, block);
}

static uint32_t bplru_victim(Slow *slow) {
    const Row pages = pages_of(slow, row_tail(&slow->rows[1]));
    return row_tail(&pages);
}

static void bplru_leave(Slow *slow, uint32_t page, bool trimmed) {
    (void)trimmed;
    const uint32_t block = page / slow->position;
    row_drop(&slow->rows[0], page);
    slow->out_of_order[block] = true;
    if (!pages_of(slow, block).count) {
        row_drop(&slow->rows[1], block);
    }
}

const SlowPolicy slow_bplru = {
    .access = bplru_access, .victim = bplru_victim, .leave = bplru_leave};
