#include "core/trace/workload/gen_keys.h"

#include "core/index_map.h"
#include "core/trace/record.h"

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
    {KEY(duration, OPTION_TIME, NULL), .min = 1, .max = 3.6e16, .help = "Length of a phase"},
    {KEY(device, OPTION_COUNT, NULL), .max = UINT32_MAX, .help = "The job's device number"},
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

struct GenKeys {
    Diag *diag;
    const char *file;
    Rule *rules;
    uint32_t rule_count;
    IndexMap by_scope;
    GenValues defaults;
    Rule *selected[KEY_COUNT];
};

static uint64_t scope_key(uint32_t phase, uint32_t job, const Option *option) {
    return (uint64_t)(phase + 1) << 40 | (uint64_t)(job + 1) << 8 |
           (uint64_t)(option - key_options);
}

static bool refuse_setting(const GenKeys *keys, const Setting *setting, const char *cause) {
    return diag_bad_input(keys->diag, "%s: %.80s = %.80s: %s",
                          setting_origin(keys->diag->arena, setting), setting->key, setting->value,
                          cause);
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
        return true;
    }
    char expected[256];
    option_describe(rule->option, expected, sizeof expected);
    return refuse_setting(
        keys, rule->setting,
        arena_format(keys->diag->arena, "not a value that this key takes; give %s", expected));
}

static bool add_rule(GenKeys *keys, const Setting *setting) {
    Rule rule = {.setting = setting, .phase = NO_INDEX, .job = NO_INDEX};
    const char *name = setting->key;
    while (take_scope(&name, "phase", &rule.phase) || take_scope(&name, "job", &rule.job)) {
    }
    rule.option = option_find(&gen_key_table, name);
    if (!rule.option && strpbrk(name, "[.")) {
        return refuse_setting(keys, setting,
                              "not a workload key; write KEY, job[N].KEY, phase[N].KEY or "
                              "phase[N].job[N].KEY");
    }
    if (!rule.option) {
        return refuse_setting(keys, setting,
                              arena_format(keys->diag->arena,
                                           "not a workload key; did you mean %s?",
                                           option_nearest(&gen_key_table, name)));
    }
    index_map_put(&keys->by_scope, scope_key(rule.phase, rule.job, rule.option), keys->rule_count);
    keys->rules[keys->rule_count++] = rule;
    return check_rule(keys, &rule);
}

/* Without a `jobs` or `phases` key there are as many as the settings name. */
static bool count_scopes(GenKeys *keys, const char *name, size_t index_at, uint64_t *count) {
    const Option *const option = option_find(&gen_key_table, name);
    const uint32_t given = index_map_get(&keys->by_scope, scope_key(NO_INDEX, NO_INDEX, option));
    uint64_t limit = (uint64_t)option->max;
    if (given != NO_INDEX) {
        option_parse(option, keys->rules[given].setting->value, &limit);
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
    *keys = (GenKeys){.diag = diag, .file = lines_name(lines), .defaults.seed = 1};
    config_read_one(config, "seed", &keys->defaults.seed);
    keys->rules = ARENA_ARRAY(diag->arena, Rule, settings.count + 1);
    index_map_init(&keys->by_scope, diag->arena);
    for (uint32_t i = 0; i < settings.count; i++) {
        if (!add_rule(keys, &settings.items[i])) {
            return NULL;
        }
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

static void select_scope(GenKeys *keys, uint32_t phase, uint32_t job) {
    for (size_t i = 0; i < KEY_COUNT; i++) {
        const uint32_t at = index_map_get(&keys->by_scope, scope_key(phase, job, &key_options[i]));
        if (at != NO_INDEX && key_options[i].offset == sizeof(GenValues)) {
            keys->selected[i + 1] = keys->selected[i + 2] = &keys->rules[at];
        } else if (at != NO_INDEX) {
            keys->selected[i] = &keys->rules[at];
        }
    }
}

GenValues gen_keys_select(GenKeys *keys, uint32_t phase, uint32_t job) {
    memset(keys->selected, 0, sizeof keys->selected);
    select_scope(keys, NO_INDEX, NO_INDEX);
    select_scope(keys, phase, NO_INDEX);
    select_scope(keys, NO_INDEX, job);
    select_scope(keys, phase, job);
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

uint64_t gen_keys_line(const GenKeys *keys, const char *name) {
    const Rule *const rule = selected(keys, name);
    return rule && strcmp(rule->setting->file, keys->file) == 0 ? rule->setting->line : 1;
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

/* Overriding a setting of an included file is the point of including it. */
void gen_keys_warn_unused(const GenKeys *keys) {
    const Setting *first = NULL;
    uint32_t count = 0;
    for (const Rule *rule = keys->rules; rule < keys->rules + keys->rule_count; rule++) {
        if (rule->uses == 0 && strcmp(rule->setting->file, keys->file) == 0) {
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
