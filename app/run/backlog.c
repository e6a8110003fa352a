#include "app/run/backlog.h"

#include "core/quantity.h"

/* Fewer than this at the end may be in service at once, with no queue at all. */
enum { FEWEST_WAITING = 64 };

typedef struct {
    uint64_t count;
    double latency_sum_ns;
    uint64_t first_arrival_ns;
    uint64_t last_finish_ns;
} Measured;

static Measured add_up(const Latencies *latencies) {
    Measured all = {.first_arrival_ns = TIME_NEVER};
    for (uint32_t group = 0; group < latencies->group_count; group++) {
        for (Op op = OP_READ; op <= OP_FLUSH; op++) {
            const OpTotals *const totals = latencies->groups[group].by_op[op];
            if (totals) {
                all.count += totals->latency.count;
                all.latency_sum_ns += totals->latency.sum;
                all.first_arrival_ns = min_u64(all.first_arrival_ns, totals->first_arrival_ns);
                all.last_finish_ns = max_u64(all.last_finish_ns, totals->last_finish_ns);
            }
        }
    }
    return all;
}

void backlog_warn(const Replay *replay) {
    const Measured all = add_up(replay->host->latencies);
    if (replay->last_arrival_ns <= all.first_arrival_ns ||
        all.last_finish_ns <= replay->last_arrival_ns) {
        return;
    }
    const double span_ns = (double)(replay->last_arrival_ns - all.first_arrival_ns);
    const double behind_ns = (double)(all.last_finish_ns - replay->last_arrival_ns);
    const double waiting = (double)all.count * behind_ns / (span_ns + behind_ns);
    /* A queue that grows evenly makes the mean half of the last wait; a closing burst, far less. */
    if (behind_ns < span_ns / 20 || waiting < FEWEST_WAITING ||
        all.latency_sum_ns / (double)all.count < behind_ns / 4) {
        return;
    }
    Diag *const diag = replay->host->sim->diag;
    const TraceInfo *const info = replay->load.info;
    const bool has_unit = info->time_unit && !info->synthetic;
    diag_warn(
        diag,
        "%s: the drive never catches up: requests arrive for %s, and it needs %s more, so "
        "latencies are mostly queueing; %slower time_scale, or --set replay=closed",
        info->name, quantity_text(UNIT_NS, span_ns).text, quantity_text(UNIT_NS, behind_ns).text,
        has_unit ? arena_format(diag->arena, "if the times are not in %s, set time_unit; else ",
                                info->time_unit)
                 : "");
}
