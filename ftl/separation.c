#include "ftl/separation.h"

#include <inttypes.h>
#include <strings.h>

#define SEPARATION_POLICIES(ROW)                                                                   \
    ROW(separation_stream)                                                                         \
    ROW(separation_ranges)                                                                         \
    ROW(separation_sepbit)

#define DECLARE(policy) extern const SeparationPolicy policy;
#define ADDRESS(policy) &(policy),

SEPARATION_POLICIES(DECLARE)

static const SeparationPolicy *const policies[] = {SEPARATION_POLICIES(ADDRESS)};

static const Option options[] = {
    {OPTION(Separation, separation, OPTION_TEXT, "none"),
     .help = "How writes are sorted into different blocks, such as stream (by placement handle, "
             "else by device or job), ranges or sepbit; a wrong name lists them all. A load that "
             "names handles implies stream"},
    {OPTION(Separation, isolation, OPTION_CHOICE, "initial"), .choices = "initial|persistent",
     .help = "initial: GC's copies mix the handles' data. persistent: GC keeps it apart, which "
             "gc_policy = marginal implies"},
    {OPTION(Separation, handles, OPTION_COUNT, "8"), .min = 1, .max = MAX_HANDLES,
     .help =
         "Placement handles for separation = stream. Unless it is set, a trace or workload gets "
         "as many as it uses; with fewer, they share"},
    {OPTION(Separation, handle_ranges, OPTION_PATH, NULL),
     .help = "For separation = ranges: a file with lines of start, end, handle, in bytes"},
};

const OptionTable separation_options = {"SSD data placement", options, COUNT_OF(options), NULL};

const SeparationPolicy *separation_policy_at(uint32_t index) {
    return index < COUNT_OF(policies) ? policies[index] : NULL;
}

static bool find_policy(Separation *separation, const Config *config) {
    const char *names = "none";
    for (size_t i = 0; i < COUNT_OF(policies); i++) {
        if (strcasecmp(separation->separation, policies[i]->name) == 0) {
            separation->policy = policies[i];
            return (policies[i]->create && policies[i]->place_write) ||
                   config_refuse(config, "separation",
                                 "this policy lacks create or place_write, which it must have");
        }
        names = arena_format(config_diag(config)->arena, "%s, %s", names, policies[i]->name);
    }
    return strcasecmp(separation->separation, "none") == 0 ||
           config_refuse(config, "separation", "no such policy; give one of %s", names);
}

bool separation_read(Separation *separation, Config *config) {
    *separation = (Separation){.diag = config_diag(config), .host_points = 1};
    if (!config_read(config, &separation_options, separation)) {
        return false;
    }
    if (separation->handle_ranges && config_source(config, "separation") == SOURCE_DEFAULT) {
        config_derived(config, "separation", "%s", separation->separation = separation_ranges.name);
    }
    return find_policy(separation, config);
}

static void note_unused(const Separation *separation, Config *config) {
    if (separation->policy != &separation_stream) {
        config_no_effect(config, "handles", "separation is not stream");
    }
    if (separation->policy != &separation_ranges) {
        config_no_effect(config, "handle_ranges", "separation is not ranges");
    }
    if (!separation->policy || separation->policy->place_copy) {
        config_no_effect(config, "isolation",
                         separation->policy ? "the separation policy places GC's copies"
                                            : "separation is none");
    }
}

static bool settle_handles(Separation *separation, Config *config, uint32_t used) {
    if (separation->policy != &separation_stream || !used ||
        config_source(config, "handles") != SOURCE_DEFAULT) {
        return true;
    }
    separation->handles = used;
    config_derived(config, "handles", "%" PRIu32, used);
    return used <= MAX_HANDLES ||
           config_refuse(config, "separation",
                         "the load would need %" PRIu32
                         " handles, and the limit is %d; with --set handles=N they share N",
                         used, MAX_HANDLES);
}

bool separation_start(Separation *separation, Config *config, uint32_t named, uint32_t streams,
                      bool gc_write_point) {
    if (named && !separation->policy && config_source(config, "separation") == SOURCE_DEFAULT) {
        separation->policy = &separation_stream;
        config_derived(config, "separation", "%s", separation_stream.name);
    }
    note_unused(separation, config);
    separation->gc_points = gc_write_point;
    if (!separation->policy) {
        return true;
    }
    if (!settle_handles(separation, config, named ? named : streams)) {
        return false;
    }
    SeparationSetup setup = {separation->diag->arena,   config, (uint32_t)separation->handles,
                             separation->handle_ranges, 0,      0};
    separation->state = separation->policy->create(&setup);
    if (!separation->state) {
        return diag_ok(separation->diag) &&
               config_refuse(config, "separation", "the policy's create gave no state");
    }
    separation->host_points = setup.host_points;
    separation->gc_points = separation->policy->place_copy                  ? setup.gc_points
                            : separation->isolation == ISOLATION_PERSISTENT ? setup.host_points
                                                                            : 1;
    config_derived(config, "gc_write_point", "on");
    if (setup.host_points - 1 >= MAX_HANDLES || separation->gc_points - 1 >= MAX_HANDLES) {
        return config_refuse(config, "separation",
                             "the policy's create must ask for 1 to %d write points of each kind",
                             MAX_HANDLES);
    }
    separation->counters = ARENA_ARRAY(setup.arena, HandleCounters, setup.host_points);
    return true;
}

static uint32_t checked(const Separation *separation, uint32_t point, uint32_t points,
                        const char *function) {
    if (point < points) {
        return point;
    }
    diag_failed(separation->diag,
                "separation = %s: %s chose write point %" PRIu32
                ", but the policy has only %" PRIu32 "; this is a fault in the policy",
                separation->policy->name, function, point, points);
    return 0;
}

uint32_t separation_place_write(Separation *separation, const UnitHistory *unit) {
    const uint32_t point =
        checked(separation, separation->policy->place_write(separation->state, unit),
                separation->host_points, "place_write");
    separation->counters[point].written++;
    return point;
}

uint32_t separation_place_copy(Separation *separation, const UnitHistory *unit) {
    if (separation->policy->place_copy) {
        return checked(separation, separation->policy->place_copy(separation->state, unit),
                       separation->gc_points, "place_copy");
    }
    return separation->isolation == ISOLATION_PERSISTENT ? unit->handle : 0;
}

BlockSource separation_source(const Separation *separation, uint32_t point) {
    if (point < separation->host_points) {
        return (BlockSource){FROM_HOST_POINT, point};
    }
    point -= separation->host_points;
    return point < separation->gc_points ? (BlockSource){FROM_GC_POINT, point}
                                         : (BlockSource){FROM_ELSEWHERE, 0};
}
