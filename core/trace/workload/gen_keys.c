#include "core/trace/workload/gen_keys.h"

#include "core/index_map.h"
#include "core/spelling.h"
#include "core/trace/record.h"
#include "core/trace/workload/fio_keys.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_JOBS = 256, MAX_PHASES = 1000 };

#define KEY(field, type, fallback) OPTION(GenValues, field, type, fallback)
/* Stands for the read_ and write_ keys in the next two rows, and has no field of its own. */
#define BOTH(key, option_type) .name = #key, .type = (option_type), .offset = sizeof(GenValues)
#define LARGEST_ADDRESS ((double)(KIB * KIB * TIB))

static const Option key_options[] = {
    {KEY(seed, OPTION_COUNT, NULL), .help = "Fixes the random numbers"},
    {KEY(jobs, OPTION_COUNT, NULL), .min = 1, .max = MAX_JOBS, .help = "Jobs that run at once"},
    {KEY(phases, OPTION_COUNT, NULL), .min = 1, .max = MAX_PHASES, .help = "Phases in a row"},
    {KEY(requests, OPTION_COUNT, NULL), .min = 1, .max = 1e10, .help = "Requests in a phase"},
    {KEY(duration, OPTION_TIME, NULL), .min = 1, .max = 3.6e16, .usual = "10s",
     .help = "Length of a phase"},
    {KEY(device, OPTION_COUNT, NULL), .max = UINT32_MAX, .help = "The job's device number"},
    {KEY(handle, OPTION_COUNT, "0"), .max = MAX_HANDLES - 1,
     .help = "Its writes' placement handle"},
    {KEY(iodepth, OPTION_COUNT, "0"), .max = 1 << 20, .help = "Requests kept outstanding"},
    {KEY(rate, OPTION_REAL, "1000"), .max = 1e9, .help = "Mean requests a second"},
    {KEY(arrivals, OPTION_CHOICE, "poisson"), .choices = "poisson|even", .help = "Their spacing"},
    {KEY(burst, OPTION_COUNT, "1"), .min = 1, .max = 1e6, .help = "Mean requests in a burst"},
    {KEY(burst_gap, OPTION_TIME, "0"), .max = 3.6e12, .help = "Spacing within a burst"},
    {KEY(read_share, OPTION_SHARE, "50%"), .max = 1, .help = "Requests that read"},
    {KEY(trim_share, OPTION_SHARE, "0"), .max = 1, .help = "Requests that trim"},
    {BOTH(size, OPTION_TEXT), .help = "Both of the next two"},
    {KEY(read_size, OPTION_TEXT, "4KiB"), .help = "A size, or sizes with weights"},
    {KEY(write_size, OPTION_TEXT, "4KiB"), .help = "The same for writes and trims"},
    {KEY(alignment, OPTION_BYTES, NULL), .min = SECTOR_BYTES, .max = 4.0 * GIB,
     .help = "Requests start on a multiple of this"},
    {BOTH(unaligned, OPTION_SHARE), .max = 1, .help = "Both of the next two"},
    {KEY(read_unaligned, OPTION_SHARE, "0"), .max = 1, .help = "Reads that start off it"},
    {KEY(write_unaligned, OPTION_SHARE, "0"), .max = 1, .help = "The same for writes and trims"},
    {KEY(offset, OPTION_BYTES, "0"), .max = LARGEST_ADDRESS, .help = "The job's lowest address"},
    {KEY(footprint, OPTION_BYTES, "1GiB"), .min = SECTOR_BYTES, .max = LARGEST_ADDRESS,
     .help = "The length of its address range"},
    {KEY(sequential, OPTION_SHARE, "0"), .max = 1, .help = "Requests that follow on from the last"},
    {KEY(extent, OPTION_BYTES, NULL), .min = SECTOR_BYTES, .max = LARGEST_ADDRESS,
     .help = "The unit of popularity"},
    {KEY(zipf, OPTION_REAL, "0"), .max = 10, .help = "Zipf exponent of the extents' popularity"},
    {KEY(hot_set, OPTION_AMOUNT, "100%"), .help = "The popular part of the footprint"},
    {KEY(hot_share, OPTION_SHARE, "80%"), .max = 1, .help = "Requests that go there"},
    {KEY(hot_start, OPTION_AMOUNT, "0"), .help = "Where the most popular extent lies"},
    {KEY(hot_shift, OPTION_AMOUNT, "0"), .help = "How far it moves with each phase"},
    {KEY(scatter, OPTION_SWITCH, "off"), .help = "Shuffles the extents over the footprint"},
};

enum { KEY_COUNT = COUNT_OF(key_options) };

const OptionTable gen_key_table = {"Workload", key_options, KEY_COUNT, NULL};

typedef struct {
    const Setting *setting;
    const Option *option;
    uint32_t phase; /* NO_INDEX: all */
    uint32_t job;
    uint32_t uses;
} Rule;

enum { FROM_FILE, FROM_SET, ORIGINS };

struct GenKeys {
    Config *config;
    Diag *diag;
    const char *file;
    Rule *rules;
    uint32_t rule_count;
    IndexMap by_scope[ORIGINS];
    GenValues defaults;
    Rule *selected[KEY_COUNT];
};

static uint64_t scope_key(uint32_t phase, uint32_t job, const Option *option) {
    return (uint64_t)(phase + 1) << 40 | (uint64_t)(job + 1) << 8 |
           (uint64_t)(option - key_options);
}

static bool refuse_setting(const GenKeys *keys, const Setting *setting, const char *cause) {
    return diag_bad_input(
        keys->diag, setting->file ? "%s: %.80s = %.80s: %s" : "%s %.80s=%.80s: %s",
        setting_origin(keys->diag->arena, setting), setting->key, setting->value, cause);
}

/* Takes "NAME[N]." off the front of a key, if it is there. */
static bool take_scope(const char **key, const char *name, uint32_t *index) {
    const size_t length = strlen(name);
    if (*index != NO_INDEX || strncmp(*key, name, length) != 0 || (*key)[length] != '[') {
        return false;
    }
    const char *const number = *key + length + 1;
    const size_t digits = strspn(number, "0123456789");
    if (digits == 0 || digits > 9 || strncmp(number + digits, "].", 2) != 0) {
        return false;
    }
    *index = (uint32_t)strtoul(number, NULL, 10);
    *key = number + digits + 2;
    return true;
}

static const char *scope_problem(const Rule *rule) {
    const size_t offset = rule->option->offset;
    if (offset >= offsetof(GenValues, device)) {
        return NULL;
    }
    if (offset >= offsetof(GenValues, requests)) {
        return rule->job == NO_INDEX ? NULL : "all jobs share this key; leave out job[N]";
    }
    return rule->job == NO_INDEX && rule->phase == NO_INDEX
               ? NULL
               : "this key is for the whole workload; leave out job[N] and phase[N]";
}

static bool check_rule(const GenKeys *keys, const Rule *rule) {
    const char *const problem = scope_problem(rule);
    if (problem) {
        return refuse_setting(keys, rule->setting, problem);
    }
    GenValues scratch;
    if (option_parse(rule->option, rule->setting->value, &scratch)) {
        const char *const doubt =
            option_doubt(keys->diag->arena, rule->option, rule->setting->value);
        if (doubt) {
            diag_warn(keys->diag, "%s: %s = %s: %s",
                      setting_origin(keys->diag->arena, rule->setting), rule->setting->key,
                      rule->setting->value, doubt);
        }
        return true;
    }
    char expected[256];
    option_describe(rule->option, expected, sizeof expected);
    return refuse_setting(
        keys, rule->setting,
        arena_format(keys->diag->arena, "not a value that this key takes; give %s", expected));
}

/* Its option is NULL if the key is none of ours. */
static Rule rule_of(const Setting *setting, const char **name) {
    Rule rule = {.setting = setting, .phase = NO_INDEX, .job = NO_INDEX};
    *name = setting->key;
    while (take_scope(name, "phase", &rule.phase) || take_scope(name, "job", &rule.job)) {
    }
    rule.option = option_find(&gen_key_table, *name);
    return rule;
}

static bool add_rule(GenKeys *keys, Rule rule) {
    IndexMap *const by_scope = &keys->by_scope[rule.setting->file ? FROM_FILE : FROM_SET];
    index_map_put(by_scope, scope_key(rule.phase, rule.job, rule.option), keys->rule_count);
    ARENA_GROW(keys->diag->arena, keys->rules, keys->rule_count + 1);
    keys->rules[keys->rule_count++] = rule;
    return check_rule(keys, &rule);
}

static const char *advice_for(const GenKeys *keys, const char *name) {
    if (strpbrk(name, "[.")) {
        return "write KEY, job[N].KEY, phase[N].KEY or phase[N].job[N].KEY";
    }
    if (fio_key_find(name).kind != FIO_UNKNOWN) {
        return "it is fio's, and belongs in a job file, under a [NAME] line";
    }
    const char *const nearest = option_nearest(&gen_key_table, name);
    if (spelling_is_close(name, nearest)) {
        return arena_format(keys->diag->arena, "did you mean %s?", nearest);
    }
    const char *const advice = config_workload_advice(keys->config, name);
    return advice ? advice : "docs/workloads.md lists them";
}

static bool add_file_rules(GenKeys *keys, const Settings *settings) {
    for (const Setting *setting = settings->items; setting < settings->items + settings->count;
         setting++) {
        const char *name = NULL;
        const Rule rule = rule_of(setting, &name);
        if (!rule.option) {
            return refuse_setting(
                keys, setting,
                arena_format(keys->diag->arena, "not a workload key; %s", advice_for(keys, name)));
        }
        if (!add_rule(keys, rule)) {
            return false;
        }
    }
    return true;
}

/* Any other key may be for a job file in the same run. */
static bool add_set_rules(GenKeys *keys) {
    const Setting *setting = NULL;
    for (uint32_t i = 0; (setting = config_workload_setting(keys->config, i)) != NULL; i++) {
        const char *name = NULL;
        const Rule rule = rule_of(setting, &name);
        if (rule.option && !add_rule(keys, rule)) {
            return false;
        }
    }
    return true;
}

/* Without a `jobs` or `phases` key there are as many as the settings name. */
static bool count_scopes(GenKeys *keys, const char *name, size_t index_at, uint64_t *count) {
    const Option *const option = option_find(&gen_key_table, name);
    uint64_t limit = (uint64_t)option->max;
    for (const IndexMap *map = keys->by_scope; map < keys->by_scope + ORIGINS; map++) {
        const uint32_t given = index_map_get(map, scope_key(NO_INDEX, NO_INDEX, option));
        if (given != NO_INDEX) {
            option_parse(option, keys->rules[given].setting->value, &limit);
        }
    }
    *count = 1;
    for (const Rule *rule = keys->rules; rule < keys->rules + keys->rule_count; rule++) {
        uint32_t index = 0;
        memcpy(&index, (const char *)rule + index_at, sizeof index);
        if (index != NO_INDEX && index >= limit) {
            return refuse_setting(keys, rule->setting,
                                  arena_format(keys->diag->arena, "the %s are numbered 0 to %u",
                                               name, (unsigned)limit - 1));
        }
        *count = max_u64(*count, (uint32_t)(index + 1));
    }
    return true;
}

static void store(const Option *option, const char *text, GenValues *values) {
    option_parse(option, text, (char *)values + option->offset);
}

GenKeys *gen_keys_read(Config *config, Lines *lines) {
    Diag *const diag = config_diag(config);
    Settings settings = {.diag = diag};
    if (!settings_read_lines(&settings, lines)) {
        return NULL;
    }
    for (uint32_t i = 0; i < settings.files; i++) {
        config_add_file(config, settings.paths[i]);
    }
    GenKeys *const keys = ARENA_NEW(diag->arena, GenKeys);
    *keys =
        (GenKeys){.config = config, .diag = diag, .file = lines_name(lines), .defaults.seed = 1};
    config_read_one(config, "seed", &keys->defaults.seed);
    index_map_init(&keys->by_scope[FROM_FILE], diag->arena);
    index_map_init(&keys->by_scope[FROM_SET], diag->arena);
    if (!add_file_rules(keys, &settings) || !add_set_rules(keys)) {
        return NULL;
    }
    for (const Option *option = key_options; option < key_options + KEY_COUNT; option++) {
        if (option->fallback) {
            store(option, option->fallback, &keys->defaults);
        }
    }
    const bool counted =
        count_scopes(keys, "jobs", offsetof(Rule, job), &keys->defaults.jobs) &&
        count_scopes(keys, "phases", offsetof(Rule, phase), &keys->defaults.phases);
    return counted ? keys : NULL;
}

static void select_scope(GenKeys *keys, const IndexMap *map, uint32_t phase, uint32_t job) {
    for (size_t i = 0; i < KEY_COUNT; i++) {
        const uint32_t at = index_map_get(map, scope_key(phase, job, &key_options[i]));
        if (at != NO_INDEX && key_options[i].offset == sizeof(GenValues)) {
            keys->selected[i + 1] = keys->selected[i + 2] = &keys->rules[at];
        } else if (at != NO_INDEX) {
            keys->selected[i] = &keys->rules[at];
        }
    }
}

GenValues gen_keys_select(GenKeys *keys, uint32_t phase, uint32_t job) {
    memset(keys->selected, 0, sizeof keys->selected);
    for (const IndexMap *map = keys->by_scope; map < keys->by_scope + ORIGINS; map++) {
        select_scope(keys, map, NO_INDEX, NO_INDEX);
        select_scope(keys, map, phase, NO_INDEX);
        select_scope(keys, map, NO_INDEX, job);
        select_scope(keys, map, phase, job);
    }
    GenValues values = keys->defaults;
    values.device = job;
    for (size_t i = 0; i < KEY_COUNT; i++) {
        if (keys->selected[i]) {
            store(&key_options[i], keys->selected[i]->setting->value, &values);
            keys->selected[i]->uses++;
        }
    }
    return values;
}

static Rule *selected(const GenKeys *keys, const char *name) {
    return keys->selected[option_find(&gen_key_table, name) - key_options];
}

bool gen_keys_has(const GenKeys *keys, const char *name) {
    return selected(keys, name) != NULL;
}

static bool is_in_file(const GenKeys *keys, const Rule *rule) {
    return rule->setting->file && strcmp(rule->setting->file, keys->file) == 0;
}

uint64_t gen_keys_line(const GenKeys *keys, const char *name) {
    const Rule *const rule = selected(keys, name);
    return rule && is_in_file(keys, rule) ? rule->setting->line : 1;
}

bool gen_keys_refuse(const GenKeys *keys, const char *name, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *const cause = arena_vformat(keys->diag->arena, format, arguments);
    va_end(arguments);
    const Rule *const rule = selected(keys, name);
    return rule ? refuse_setting(keys, rule->setting, cause)
                : diag_bad_input(keys->diag, "%s:1: %s (not set): %s", keys->file, name, cause);
}

void gen_keys_moot(GenKeys *keys, const char *name) {
    Rule *const rule = selected(keys, name);
    if (rule) {
        rule->uses--;
    }
}

/* Whether --set gives the same key, or iodepth in place of the arrivals' keys. */
static bool is_set_over(const GenKeys *keys, const Rule *rule) {
    const size_t own = rule->option->offset;
    const bool times_arrivals =
        own >= offsetof(GenValues, rate) && own <= offsetof(GenValues, burst_gap);
    for (const Rule *set = keys->rules + keys->rule_count;
         set > keys->rules && !set[-1].setting->file; set--) {
        const Option *const option = set[-1].option;
        const bool covers = option->offset == sizeof(GenValues) && rule->option >= option &&
                            rule->option <= option + 2;
        if (option == rule->option || covers ||
            (times_arrivals && option->offset == offsetof(GenValues, iodepth))) {
            return true;
        }
    }
    return false;
}

/* Overriding a setting of an included file is the point of including it, and of --set. */
void gen_keys_warn_unused(const GenKeys *keys) {
    const Setting *first = NULL;
    uint32_t count = 0;
    for (const Rule *rule = keys->rules; rule < keys->rules + keys->rule_count; rule++) {
        if (!rule->setting->file && rule->uses > 0) {
            config_workload_used(keys->config, rule->setting);
        }
        if (rule->uses == 0 && is_in_file(keys, rule) && !is_set_over(keys, rule)) {
            first = count++ ? first : rule->setting;
        }
    }
    if (first) {
        Arena *const arena = keys->diag->arena;
        diag_warn(keys->diag, "%s: %s has no effect: it is overridden, or other keys rule it out%s",
                  setting_origin(arena, first), first->key,
                  count > 1 ? arena_format(arena, " (and %u more settings)", count - 1) : "");
    }
}
