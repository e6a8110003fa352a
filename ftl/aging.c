#include "ftl/aging.h"

#include "ftl/steady.h"
#include "ftl/survey.h"

#include <inttypes.h>
#include <math.h>

static const Option options[] = {
    {OPTION(Aging, aged, OPTION_SWITCH, "0"), .help = "Age the drive before the trace"},
    {OPTION(Aging, aged_ratio, OPTION_SHARE, "0.7"), .max = 1,
     .help = "How much of the drive is aged; see aging_model. Setting it turns aging on, and 0 is "
             "a fresh drive"},
    {OPTION(Aging, aging_model, OPTION_CHOICE, "invalid"), .choices = "invalid|steady|sequential",
     .help = "invalid: aged_ratio of the flash starts invalid, as in SSDSim. steady: aged_ratio of "
             "the logical space holds data, scattered as after long random overwriting. "
             "sequential: that much was written once, in order"},
};

const OptionTable aging_options = {"SSD aging", options, COUNT_OF(options), NULL};

bool aging_read(Aging *aging, Config *config) {
    if (!config_read(config, &aging_options, aging)) {
        return false;
    }
    aging->aged |= config_source(config, "aged_ratio") > config_source(config, "aged");
    if (aging->aged && aging->aged_ratio == 0 &&
        config_source(config, "aged") > config_source(config, "aged_ratio")) {
        aging->aged_ratio = 0.7;
        config_derived(config, "aged_ratio", "0.7");
    }
    if (!aging->aged && aging->aged_ratio > 0) {
        config_no_effect(config, "aged_ratio", "aged is 0");
    }
    aging->aged &= aging->aged_ratio > 0;
    config_derived(config, "aged", "%d", aging->aged);
    if (!aging->aged) {
        config_derived(config, "aged_ratio", "0");
    }
    /* A file may well name the model for whoever ages the drive later. */
    if (!aging->aged && config_source(config, "aging_model") == SOURCE_OVERRIDE) {
        config_no_effect(config, "aging_model", "the drive is fresh");
    }
    return true;
}

/* Stops short of the free space that GC works toward, so that aging leaves it no work. */
static void age_invalid(Ftl *ftl, Diag *diag) {
    const Layout *const layout = &ftl->layout;
    const uint32_t wanted = (uint32_t)round(ftl->aging.aged_ratio * layout->group_slots);
    uint64_t refused = 0;
    uint64_t in_use = 0;
    for (Group *group = ftl->groups; group < ftl->groups + layout->groups; group++) {
        const uint32_t target = gc_target(&ftl->gc, group->valid_slots, ftl->gc.busy_free);
        const uint32_t slots =
            min_u32(wanted, group->free_slots - min_u32(group->free_slots, target));
        in_use += group_slots(group) - group->free_slots + 1;
        refused += wanted - slots;
        group_prefill(group, slots - slots % layout->program_slots, 0);
    }
    /* SSDSim's own file asks for 70% invalid and 30% free, and should not warn of its own data. */
    if (refused > in_use || refused > layout->slots / 100) {
        diag_warn(diag,
                  "aged_ratio: %" PRIu64 " fewer pages start invalid than asked, to leave room for "
                  "the trace's initial data and the free space of gc_hard_threshold",
                  layout_pages_of_units(layout, refused));
    }
}

/* The trace's initial data counts first; the lowest other units make up the rest. */
static uint32_t choose_aged_units(const Ftl *ftl, Diag *diag) {
    const uint32_t wanted = (uint32_t)round(ftl->aging.aged_ratio * ftl->logical_units);
    const uint32_t initial = survey_units_from(&ftl->survey, 0);
    if (initial > wanted) {
        diag_warn(diag,
                  "aged_ratio: the trace's initial data alone fills %.1f%% of the drive, which is "
                  "more than asked",
                  100.0 * initial / ftl->logical_units);
        return 0;
    }
    uint32_t low = wanted - initial;
    for (uint32_t high = wanted; low < high;) {
        const uint32_t middle = low + (high - low) / 2;
        if (middle + survey_units_from(&ftl->survey, middle) < wanted) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static void age_steady(Ftl *ftl) {
    const Survey *const survey = &ftl->survey;
    const Layout *const layout = &ftl->layout;
    uint32_t *const valid = ARENA_ARRAY(ftl->arena, uint32_t, layout->groups);
    for (uint32_t i = 0; i < survey->filled.count; i++) {
        for (uint32_t turn = 0; turn < layout->groups; turn++) {
            valid[layout->homes[turn]] +=
                prefill_share(&ftl->prefill, survey->filled.items[i], turn);
        }
    }
    for (uint32_t i = 0; i < survey->seen.count; i++) {
        const UnitRange seen = survey->seen.items[i];
        for (uint32_t unit = seen.first; unit < seen.end; unit++) {
            valid[prefill_group(&ftl->prefill, unit)]++;
        }
    }
    steady_fill(ftl->arena, ftl->groups, layout->groups, valid, &ftl->gc);
    owners_make(&ftl->owners, &ftl->map, 0, layout->slots); /* no unit has a slot to search for */
}

void aging_apply(Ftl *ftl, Diag *diag) {
    for (uint32_t group = 0; ftl->aging.aged && group < ftl->layout.groups; group++) {
        group_list_by_valid(&ftl->groups[group]); /* later, all the blocks would need sorting */
    }
    survey_merge(&ftl->survey, ftl->arena);
    if (aging_adds_data(&ftl->aging)) {
        survey_add_range(ftl, (UnitRange){0, choose_aged_units(ftl, diag)});
    }
    survey_add_range(ftl, (UnitRange){ftl->logical_units, ftl->mapped_units});
    survey_merge(&ftl->survey, ftl->arena);
    if (aging_is(&ftl->aging, AGING_STEADY)) {
        age_steady(ftl);
    } else {
        survey_place(ftl);
    }
    if (aging_is(&ftl->aging, AGING_INVALID)) {
        age_invalid(ftl, diag);
    }
    arena_release(ftl->arena, ftl->survey.seen.items);
    ftl->survey = (Survey){0};
}
