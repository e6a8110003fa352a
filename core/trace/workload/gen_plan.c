/* Checks that a job's settings agree with each other, and works out what the draws need. */
#include "core/trace/workload/gen_job.h"

#include "core/quantity.h"

#include <string.h>

#define SHARE_SLACK 1e-9

static QuantityText size_text(uint64_t sectors) {
    return quantity_text(UNIT_BYTES, (double)sectors * SECTOR_BYTES);
}

/* Copies the text up to one of `stops`, less its blanks, and moves past it. */
static bool take_word(const char **at, const char *stops, char *word, size_t size) {
    size_t used = 0;
    for (; **at && !strchr(stops, **at); ++*at) {
        if (used + 1 == size) {
            return false;
        }
        if (used > 0 || **at != ' ') {
            word[used++] = **at;
        }
    }
    while (used > 0 && word[used - 1] == ' ') {
        used--;
    }
    word[used] = '\0';
    return true;
}

/* "SIZE" or "SIZE:WEIGHT". */
static bool take_size(const char **at, uint32_t *sectors, double *weight) {
    char word[48];
    uint64_t bytes = 0;
    if (!take_word(at, ":,", word, sizeof word) || !parse_bytes(word, &bytes) || bytes == 0 ||
        bytes % SECTOR_BYTES != 0 || bytes / SECTOR_BYTES > MAX_REQUEST_SECTORS) {
        return false;
    }
    *sectors = (uint32_t)(bytes / SECTOR_BYTES);
    *weight = 1;
    if (**at != ':') {
        return true;
    }
    ++*at;
    return take_word(at, ",", word, sizeof word) && parse_share(word, weight) && *weight <= 1e15;
}

static bool parse_mix(const GenKeys *keys, const char *name, const char *text, SizeMix *mix) {
    double total = 0;
    const char *at = text;
    do {
        double weight = 0;
        if (mix->count == MAX_MIX_SIZES || !take_size(&at, &mix->sectors[mix->count], &weight)) {
            return gen_keys_refuse(keys, name,
                                   "give a multiple of 512 B up to 4 GiB, or at most %d of them "
                                   "with weights, as in 4KiB:70%%, 64KiB:30%%",
                                   MAX_MIX_SIZES);
        }
        total += weight;
        mix->up_to[mix->count++] = total;
    } while (*at++ == ',');
    if (total == 0 || (strchr(text, '%') && (total < 0.995 || total > 1.005))) {
        return gen_keys_refuse(keys, name, "the weights add up to %s; make that 100%%",
                               quantity_text(UNIT_SHARE, total).text);
    }
    for (uint32_t i = 0; i < mix->count; i++) {
        mix->up_to[i] /= total;
    }
    return true;
}

/* Also lowers `smallest` to the least size of the mix. */
static bool mix_fits(const JobPlan *plan, const GenKeys *keys, const SizeMix *mix,
                     uint64_t *smallest) {
    for (uint32_t i = 0; i < mix->count; i++) {
        if (mix->sectors[i] > plan->footprint) {
            return gen_keys_refuse(keys, "footprint", "a request of %s does not fit; raise it",
                                   size_text(mix->sectors[i]).text);
        }
        *smallest = min_u64(*smallest, mix->sectors[i]);
    }
    return true;
}

static bool plan_sizes(JobPlan *plan, GenKeys *keys) {
    const GenValues *const values = &plan->values;
    if (values->read_share + values->trim_share > 1 + SHARE_SLACK) {
        return gen_keys_refuse(keys, "trim_share",
                               "with a read_share of %s that is over 100%%; lower one of them",
                               quantity_text(UNIT_SHARE, values->read_share).text);
    }
    const bool reads = values->read_share > 0;
    const bool writes = values->read_share < 1;
    if (!reads || !writes) {
        gen_keys_moot(keys, reads ? "write_size" : "read_size");
        gen_keys_moot(keys, reads ? "write_unaligned" : "read_unaligned");
    }
    plan->reads.unaligned = reads ? values->read_unaligned : 0;
    plan->writes.unaligned = writes ? values->write_unaligned : 0;
    uint64_t smallest = UINT64_MAX;
    const bool good = parse_mix(keys, "read_size", values->read_size, &plan->reads) &&
                      parse_mix(keys, "write_size", values->write_size, &plan->writes) &&
                      (!reads || mix_fits(plan, keys, &plan->reads, &smallest)) &&
                      (!writes || mix_fits(plan, keys, &plan->writes, &smallest));
    plan->alignment = values->alignment ? values->alignment / SECTOR_BYTES : smallest;
    return good;
}

static bool is_multiple(const GenKeys *keys, const char *name, uint64_t bytes, uint64_t sectors) {
    return bytes % (sectors * SECTOR_BYTES) == 0 ||
           gen_keys_refuse(keys, name, "give a multiple of %s%s", size_text(sectors).text,
                           sectors > 1 ? ", the alignment" : "");
}

static bool check_alignment(const JobPlan *plan, const GenKeys *keys) {
    const GenValues *const values = &plan->values;
    if (plan->alignment == 1 && plan->reads.unaligned + plan->writes.unaligned > 0) {
        return gen_keys_refuse(
            keys, plan->reads.unaligned > 0 ? "read_unaligned" : "write_unaligned",
            "every sector is aligned to 512 B; add alignment = 4KiB or the like");
    }
    return is_multiple(keys, "alignment", values->alignment, 1) &&
           is_multiple(keys, "offset", values->offset, 1) &&
           is_multiple(keys, "extent", values->extent, plan->alignment);
}

static uint64_t in_extents(const JobPlan *plan, Amount amount) {
    return amount.bytes ? amount.bytes / SECTOR_BYTES / plan->extent
                        : (uint64_t)(amount.share * (double)plan->extents + 0.5);
}

static bool plan_skew(JobPlan *plan, GenKeys *keys, uint32_t phase) {
    const GenValues *const values = &plan->values;
    plan->extent = values->extent ? values->extent / SECTOR_BYTES : plan->alignment;
    plan->extents = max_u64(plan->footprint / plan->extent, 1);
    const uint64_t hot = in_extents(plan, values->hot_set);
    if (hot == 0 || hot > plan->extents) {
        return gen_keys_refuse(keys, "hot_set", "give from one extent (%s) to the footprint (%s)",
                               size_text(plan->extent).text, size_text(plan->footprint).text);
    }
    plan->hot = zipf_over(hot, values->zipf);
    plan->skewed = hot < plan->extents || values->zipf > 0;
    const uint64_t shift = in_extents(plan, values->hot_shift) % plan->extents;
    plan->first_hot = (in_extents(plan, values->hot_start) + phase * shift) % plan->extents;
    return true;
}

static bool plan_arrivals(JobPlan *plan, const GenKeys *keys) {
    const GenValues *const values = &plan->values;
    if (values->rate == 0) {
        return true;
    }
    const double cycle_ns = (double)values->burst * (double)SECOND / values->rate;
    plan->pause_ns = cycle_ns - (double)(values->burst - 1) * (double)values->burst_gap;
    return plan->pause_ns > 0 ||
           gen_keys_refuse(keys, "burst_gap",
                           "bursts this slow cannot reach the rate; shorten the gap to under %s",
                           quantity_text(UNIT_NS, (double)SECOND / values->rate).text);
}

static void note_moot_keys(const JobPlan *plan, GenKeys *keys) {
    const GenValues *const values = &plan->values;
    const bool open = values->iodepth == 0 || values->rate == 0;
    const bool jumps = values->sequential < 1;
    const bool skewed = jumps && plan->skewed;
    const struct {
        const char *name;
        bool matters;
    } conditions[] = {
        {"rate", open},        {"arrivals", open},
        {"burst", open},       {"burst_gap", open && values->burst > 1},
        {"alignment", jumps},  {"zipf", jumps},
        {"hot_set", jumps},    {"hot_share", jumps && plan->hot.count < plan->extents},
        {"extent", skewed},    {"scatter", skewed},
        {"hot_start", skewed}, {"hot_shift", skewed && values->phases > 1},
    };
    for (size_t i = 0; i < COUNT_OF(conditions); i++) {
        if (!conditions[i].matters) {
            gen_keys_moot(keys, conditions[i].name);
        }
    }
}

bool gen_plan(JobPlan *plan, GenKeys *keys, uint32_t phase, uint32_t job) {
    *plan = (JobPlan){.values = gen_keys_select(keys, phase, job)};
    plan->line = gen_keys_line(keys, "footprint");
    plan->footprint = plan->values.footprint / SECTOR_BYTES;
    if (!plan_sizes(plan, keys) || !check_alignment(plan, keys) || !plan_skew(plan, keys, phase) ||
        !plan_arrivals(plan, keys)) {
        return false;
    }
    note_moot_keys(plan, keys);
    return true;
}
