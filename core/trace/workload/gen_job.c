#include "core/trace/workload/gen_job.h"

static bool chance(Random *random, double share) {
    return share > 0 && (share >= 1 || random_unit(random) < share);
}

void gen_job_seed(GenJob *job, uint64_t seed, uint32_t index) {
    const uint64_t own = random_mix(seed) + index;
    job->timing = random_seeded(own, "arrivals");
    job->content = random_seeded(own, "requests");
    /* Shared, so that jobs over one range agree on which extents are popular. */
    job->shuffle_key = random_seeded(seed, "scatter").state;
}

static double draw_gap(GenJob *job) {
    const JobPlan *const plan = &job->plan;
    const GenValues *const values = &plan->values;
    if (values->arrivals == ARRIVALS_EVEN) {
        job->in_burst = job->in_burst + 1 < values->burst ? job->in_burst + 1 : 0;
        return job->in_burst ? (double)values->burst_gap : plan->pause_ns;
    }
    if (values->burst > 1 && random_below(&job->timing, values->burst) != 0) {
        return (double)values->burst_gap;
    }
    return plan->pause_ns * draw_exponential(&job->timing);
}

static void wait_for(GenJob *job, double gap_ns) {
    const double exact = gap_ns + job->spare_ns;
    const int64_t whole = exact < (double)GEN_NEVER ? (int64_t)exact : (int64_t)GEN_NEVER;
    job->spare_ns = exact - (double)whole;
    job->arrival_ns = min_u64(job->arrival_ns + (uint64_t)whole, GEN_NEVER);
}

void gen_job_start(GenJob *job, uint64_t now_ns) {
    const GenValues *const values = &job->plan.values;
    job->arrival_ns = values->rate > 0 ? now_ns : GEN_NEVER;
    job->spare_ns = 0.5; /* rounds to the nearest */
    job->in_burst = 0;
    if (values->rate > 0 && values->arrivals == ARRIVALS_POISSON) {
        wait_for(job, job->plan.pause_ns * draw_exponential(&job->timing));
    }
}

static Op draw_op(GenJob *job) {
    const GenValues *const values = &job->plan.values;
    const double draw = random_unit(&job->content);
    if (draw < values->read_share) {
        return OP_READ;
    }
    return draw < values->read_share + values->trim_share ? OP_TRIM : OP_WRITE;
}

static uint32_t draw_size(const SizeMix *mix, Random *random) {
    const double draw = mix->count > 1 ? random_unit(random) : 0;
    uint32_t index = 0;
    for (uint32_t i = 0; i + 1 < mix->count; i++) {
        index += draw >= mix->up_to[i];
    }
    return mix->sectors[index];
}

static uint64_t draw_extent(GenJob *job) {
    const JobPlan *const plan = &job->plan;
    const uint64_t cold = plan->extents - plan->hot.count;
    const uint64_t rank = cold == 0 || chance(&job->content, plan->values.hot_share)
                              ? draw_zipf(&plan->hot, &job->content)
                              : plan->hot.count + random_below(&job->content, cold);
    uint64_t extent = plan->first_hot + rank;
    extent -= extent >= plan->extents ? plan->extents : 0;
    return plan->values.scatter ? shuffled(extent, plan->extents, job->shuffle_key) : extent;
}

/* A start from 0 to `last`. */
static uint64_t draw_start(GenJob *job, const SizeMix *mix, uint64_t last) {
    const JobPlan *const plan = &job->plan;
    Random *const random = &job->content;
    uint64_t slip = 0;
    if (chance(random, mix->unaligned)) {
        slip = min_u64(1 + random_below(random, plan->alignment - 1), last);
    }
    const uint64_t slots = (last - slip) / plan->alignment + 1;
    if (!plan->skewed) {
        return random_below(random, slots) * plan->alignment + slip;
    }
    const uint64_t per_extent = plan->extent / plan->alignment;
    const uint64_t first = draw_extent(job) * per_extent;
    return min_u64(first + random_below(random, per_extent), slots - 1) * plan->alignment + slip;
}

Parsed gen_job_next(GenJob *job) {
    const JobPlan *const plan = &job->plan;
    Parsed request = {.time_ns = job->arrival_ns, .device = plan->values.device};
    request.op = draw_op(job);
    const SizeMix *const mix = request.op == OP_READ ? &plan->reads : &plan->writes;
    request.sectors = draw_size(mix, &job->content);
    const uint64_t last = plan->footprint - request.sectors;
    uint64_t start = job->cursor <= last ? job->cursor : 0;
    if (!chance(&job->content, plan->values.sequential)) {
        start = draw_start(job, mix, last);
    }
    job->cursor = start + request.sectors;
    request.sector = plan->values.offset / SECTOR_BYTES + start;
    wait_for(job, draw_gap(job));
    return request;
}
