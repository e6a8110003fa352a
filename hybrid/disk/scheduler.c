/* The textbook schedulers: FCFS, SSTF, C-LOOK and SPTF. The drive's queue bounds the choice, so a
 * pick costs the same however many requests wait outside. The bound on starvation is ours.
 * Left out: priorities, and ordering between accesses that overlap. */
#include "hybrid/disk/scheduler.h"

#include <string.h>

void scheduler_add(Scheduler *scheduler, Access *access) {
    scheduler->waiting[scheduler->count++] = access;
    scheduler->write_backs += !access->command;
}

static uint64_t positioning_time(const Mechanics *mechanics, const Place *head,
                                 const Access *access, uint64_t now) {
    const uint64_t seek = mechanics_seek(mechanics, head, &access->place, access->op);
    const uint64_t ready = max_u64(now + seek, access->ready_ns);
    return ready - now + mechanics_rotation(mechanics, &access->place, ready);
}

static uint64_t cost(const Scheduler *scheduler, const Access *access, const Place *head,
                     uint64_t now) {
    const Place *const to = &access->place;
    switch (scheduler->schedule) {
    case SCHEDULE_SSTF:
        return max_u32(to->cylinder, head->cylinder) - min_u32(to->cylinder, head->cylinder);
    case SCHEDULE_CLOOK:
        /* Sweep time rises with the address. Wrapping puts all that is behind the head last. */
        return to->begin_ns - head->end_ns;
    case SCHEDULE_SPTF:
        return positioning_time(scheduler->mechanics, head, access, now);
    default:
        return 0;
    }
}

static uint32_t cheapest(const Scheduler *scheduler, const Place *head, uint64_t now,
                         bool with_write_backs) {
    uint32_t best = 0;
    uint64_t least = UINT64_MAX;
    for (uint32_t i = 0; i < scheduler->count && least > 0; i++) {
        const Access *const access = scheduler->waiting[i];
        if (with_write_backs || access->command) {
            const uint64_t own = cost(scheduler, access, head, now);
            best = own < least ? i : best;
            least = min_u64(own, least);
        }
    }
    return best;
}

Access *scheduler_take(Scheduler *scheduler, const Place *head, uint64_t now, bool awaits) {
    const bool has_choice = scheduler->count > 1 && scheduler->passed_over < MAX_PASSED_OVER;
    const bool with_write_backs = awaits || scheduler->write_backs == scheduler->count;
    const uint32_t next = has_choice ? cheapest(scheduler, head, now, with_write_backs) : 0;
    Access *const access = scheduler->waiting[next];
    scheduler->passed_over = next == 0 ? 0 : scheduler->passed_over + 1;
    scheduler->write_backs -= !access->command;
    scheduler->count--;
    memmove(&scheduler->waiting[next], &scheduler->waiting[next + 1],
            (scheduler->count - next) * sizeof(Access *));
    return access;
}

/* A write-back that reaches `start`, begins at `lowest` or later and ends at `least_end` or later.
 */
static Access *find_write_back(const Scheduler *scheduler, uint64_t start, uint64_t lowest,
                               uint64_t least_end) {
    for (uint32_t i = 0; scheduler->write_backs > 0 && i < scheduler->count; i++) {
        Access *const access = scheduler->waiting[i];
        const Extent held = access->extent;
        if (start - held.start <= held.end - held.start && !access->command &&
            held.start >= lowest && held.end >= least_end) {
            return access;
        }
    }
    return NULL;
}

Access *scheduler_covering(const Scheduler *scheduler, Extent extent) {
    return find_write_back(scheduler, extent.start, 0, extent.end);
}

Access *scheduler_joinable(const Scheduler *scheduler, Extent extent, uint64_t limit) {
    return find_write_back(scheduler, extent.start, extent.end - min_u64(extent.end, limit), 0);
}
