#include "core/quantity.h"
#include "core/trace/record.h"
#include "core/trace/workload/fio_plan.h"

#include <string.h>

enum { DEFAULT_SECTORS = 8 };

#define BLANK UINT32_MAX

static void plan_modifier(const FioSection *section, FioPart modifier, FioSpec *spec) {
    if (spec->is_random) {
        spec->run_length = max_u64(fio_part_count(section, modifier, 0, UINT32_MAX), 1);
        spec->run_stays = fio_choice(section, "rw_sequencer", "sequential|identical") == 1;
        return;
    }
    const bool backwards = *modifier.text == '-';
    modifier.text += backwards;
    const int64_t sectors = (int64_t)fio_part_sectors(section, modifier, 0, MAX_SECTOR / 4);
    spec->skip = backwards ? -sectors : sectors;
}

static void plan_rw(const FioSection *section, FioSpec *spec) {
    static const struct {
        const char *name;
        Mix mix;
    } mixes[] = {
        {"read", MIX_READ},     {"write", MIX_WRITE},          {"trim", MIX_TRIM},
        {"rw", MIX_READ_WRITE}, {"readwrite", MIX_READ_WRITE}, {"trimwrite", MIX_TRIM_WRITE}};
    spec->run_length = 1;
    FioPart rest = fio_whole(section, "rw");
    if (!rest.setting) {
        return;
    }
    const char *name = fio_part_take(&rest, ":").text;
    spec->is_random = strncmp(name, "rand", 4) == 0;
    name += spec->is_random ? 4 : 0;
    size_t i = 0;
    while (i < COUNT_OF(mixes) && strcmp(mixes[i].name, name) != 0) {
        i++;
    }
    if (i == COUNT_OF(mixes)) {
        fio_refuse(section, rest.setting,
                   "give read, write, trim, rw or trimwrite, or one of them after rand");
        return;
    }
    spec->mix = mixes[i].mix;
    if (rest.text) {
        plan_modifier(section, rest, spec);
    }
}

static double read_share(const FioSection *section) {
    const FioSetting *const setting = fio_find_either(section, "rwmixread", "rwmixwrite");
    if (!setting) {
        return 0.5;
    }
    const uint64_t percent = fio_count(section, setting->key.name, 0, 0, 100);
    return (double)(strcmp(setting->key.name, "rwmixread") == 0 ? percent : 100 - percent) / 100;
}

/* Rows without a percentage share what is left. Returns the total. */
static uint32_t fill_blanks(Split *rows, uint32_t count) {
    uint32_t total = 0;
    uint32_t blanks = 0;
    for (uint32_t i = 0; i < count; i++) {
        blanks += rows[i].percent == BLANK;
        total += rows[i].percent == BLANK ? 0 : rows[i].percent;
    }
    const uint32_t each = blanks ? (100 - min_u32(total, 100)) / blanks : 0;
    for (uint32_t i = 0; i < count; i++) {
        rows[i].percent = rows[i].percent == BLANK ? each : rows[i].percent;
    }
    return total + blanks * each;
}

static uint32_t percent_of(const FioSection *section, FioPart part) {
    return part.text && *part.text ? (uint32_t)fio_part_count(section, part, 0, 100) : BLANK;
}

static uint32_t count_rows(const FioSection *section, FioPart part) {
    uint32_t count = 1;
    for (const char *at = part.text; (at = strchr(at, ':')) != NULL; at++) {
        count += at[1] != '\0';
    }
    if (count > MAX_SPLITS) {
        fio_refuse(section, part.setting, "give at most %d parts", MAX_SPLITS);
    }
    return min_u32(count, MAX_SPLITS);
}

static void plan_split(const FioSection *section, FioPart part, Direction *direction) {
    const uint32_t count = count_rows(section, part);
    Split *const rows = ARENA_ARRAY(section->diag->arena, Split, count);
    direction->least = UINT32_MAX;
    for (uint32_t i = 0; i < count; i++) {
        FioPart row = fio_part_take(&part, ":");
        rows[i].value = fio_part_sectors(section, fio_part_take(&row, "/"), 1, MAX_REQUEST_SECTORS);
        rows[i].percent = percent_of(section, row);
        direction->least = min_u32(direction->least, (uint32_t)rows[i].value);
        direction->most = max_u32(direction->most, (uint32_t)rows[i].value);
    }
    if (fill_blanks(rows, count) > 100) {
        fio_refuse(section, part.setting, "the percentages add up to over 100; lower them");
    }
    for (uint32_t i = 1; i < count; i++) {
        for (uint32_t at = i; at > 0 && rows[at].percent < rows[at - 1].percent; at--) {
            const Split rarer = rows[at];
            rows[at] = rows[at - 1];
            rows[at - 1] = rarer;
        }
    }
    direction->split = (SplitList){rows, count};
}

static uint32_t size_in(const FioSection *section, FioPart part) {
    return (uint32_t)fio_part_sectors(section, part, 1, MAX_REQUEST_SECTORS);
}

static void plan_sizes(const FioSection *section, Op op, Direction *direction) {
    const FioPart split = fio_direction(section, "bssplit", op);
    FioPart range = fio_direction(section, "bsrange", op);
    const FioPart size = fio_direction(section, "bs", op);
    if (split.setting) {
        plan_split(section, split, direction);
    } else if (range.setting) {
        const uint32_t first = size_in(section, fio_part_take(&range, "-:"));
        if (!range.text) {
            fio_refuse(section, range.setting, "give two sizes, as in 4k-64k");
        }
        const uint32_t second = size_in(section, range);
        direction->least = min_u32(first, second);
        direction->most = max_u32(first, second);
    } else {
        direction->least = direction->most =
            size.setting ? size_in(section, size) : DEFAULT_SECTORS;
    }
}

static void warn_of_false_range(const FioSection *section) {
    const FioSetting *const size = fio_find(section, "bs");
    if (size && strchr(size->setting.value, '-') && !strpbrk(size->setting.value, "(*+") &&
        diag_ok(section->diag)) {
        diag_warn(section->diag,
                  "%s: as in fio, %s=%.80s is one size for reads and one for writes; for a range "
                  "give bsrange",
                  setting_origin(section->diag->arena, &size->setting), size->setting.key,
                  size->setting.value);
    }
}

static uint32_t random_percent(const FioSection *section, Op op) {
    const FioPart part = fio_direction(section, "percentage_random", op);
    return part.setting ? (uint32_t)fio_part_count(section, part, 0, 100) : 100;
}

static SplitList zones_in(const FioSection *section, FioPart part, bool absolute) {
    const uint32_t count = count_rows(section, part);
    Split *const rows = ARENA_ARRAY(section->diag->arena, Split, count);
    Split lengths[MAX_SPLITS] = {{0}};
    for (uint32_t i = 0; i < count; i++) {
        FioPart row = fio_part_take(&part, ":");
        rows[i].percent = percent_of(section, fio_part_take(&row, "/"));
        if (absolute) {
            rows[i].value = fio_part_sectors(section, row, 1, MAX_SECTOR / 4);
        } else {
            lengths[i].percent = percent_of(section, row);
        }
    }
    const uint32_t length = fill_blanks(lengths, count);
    for (uint32_t i = 0; i < count && !absolute; i++) {
        rows[i].value = lengths[i].percent;
    }
    if (fill_blanks(rows, count) != 100 || length > 100) {
        fio_refuse(section, part.setting,
                   "the shares of the requests must add up to 100, and those of the range to no "
                   "more, as in zoned:80/20:20/80");
    }
    return (SplitList){rows, count};
}

static void plan_zones(const FioSection *section, FioPart rest, FioSpec *spec) {
    SplitList zones = {0};
    for (Op op = OP_READ; op <= OP_TRIM; op++) {
        const FioPart part = fio_part_take(&rest, ",");
        if (part.text) {
            zones = *part.text ? zones_in(section, part, spec->spread.kind == SPREAD_ZONED_ABSOLUTE)
                               : (SplitList){0};
        }
        spec->directions[op].zones = zones;
    }
}

static void plan_skew(const FioSection *section, FioPart rest, Spread *spread) {
    static const double usual[] = {[SPREAD_ZIPF] = 1.1, [SPREAD_PARETO] = 0.2, [SPREAD_NORMAL] = 0};
    const char *const text = fio_part_take(&rest, ":").text;
    double value = usual[spread->kind];
    const bool parsed = (!text || parse_real(text, &value)) &&
                        (!rest.text || parse_real(rest.text, &spread->centre));
    const bool fits = spread->kind == SPREAD_ZIPF     ? value != 1 && value <= 10
                      : spread->kind == SPREAD_PARETO ? value > 1e-9 && value < 1 - 1e-9
                                                      : value < 100;
    if (!parsed || !fits || spread->centre > 1) {
        fio_refuse(section, rest.setting,
                   "give zipf:T (up to 10, but not 1), pareto:H (between 0 and 1) or normal:D "
                   "(under 100); :CENTRE, from 0 to 1, may follow");
    }
    spread->parameter = value;
}

static void plan_spread(const FioSection *section, FioSpec *spec) {
    static const char *const names[] = {"random", "zipf", "pareto", "normal", "zoned", "zoned_abs"};
    FioPart rest = fio_whole(section, "random_distribution");
    const char *const name = rest.setting ? fio_part_take(&rest, ":").text : names[0];
    size_t kind = 0;
    while (kind < COUNT_OF(names) && strcmp(names[kind], name) != 0) {
        kind++;
    }
    if (kind == COUNT_OF(names)) {
        fio_refuse(
            section, rest.setting,
            "ssdsim has random, zipf, pareto, normal, zoned and zoned_abs; give one of them");
        return;
    }
    spec->spread = (Spread){.kind = (SpreadKind)kind, .centre = -1};
    if (kind == SPREAD_ZONED || kind == SPREAD_ZONED_ABSOLUTE) {
        plan_zones(section, rest, spec);
    } else if (kind != SPREAD_UNIFORM) {
        plan_skew(section, rest, &spec->spread);
    }
}

/* As in fio, a skewed spread or an alignment of its own turns the random map off. */
static Repeats plan_repeats(const FioSection *section, const FioSpec *spec) {
    bool is_mapped = !fio_switch(section, "norandommap", false);
    for (Op op = OP_READ; op <= OP_TRIM; op++) {
        is_mapped &= spec->directions[op].alignment == spec->directions[op].least;
    }
    const bool is_lfsr =
        fio_choice(section, "random_generator", "tausworthe|lfsr|tausworthe64") == 1;
    if (spec->spread.kind != SPREAD_UNIFORM) {
        return REPEATS_ALLOWED;
    }
    if (is_lfsr) {
        return REPEATS_SHUFFLED;
    }
    return is_mapped ? REPEATS_MAPPED : REPEATS_ALLOWED;
}

bool fio_plan_pattern(const FioSection *section, FioSpec *spec) {
    plan_rw(section, spec);
    spec->read_share = read_share(section);
    spec->sizes_by_pattern = fio_switch(section, "bs_is_seq_rand", false);
    spec->same_each_pass =
        fio_switch(section, "randrepeat", true) && !fio_find(section, "randseed");
    for (Op op = OP_READ; op <= OP_TRIM; op++) {
        Direction *const direction = &spec->directions[op];
        plan_sizes(section, op, direction);
        const FioPart alignment = fio_direction(section, "blockalign", op);
        direction->alignment =
            alignment.setting && spec->is_random ? size_in(section, alignment) : direction->least;
        direction->random_percent = random_percent(section, op);
    }
    warn_of_false_range(section);
    plan_spread(section, spec);
    spec->repeats = plan_repeats(section, spec);
    return diag_ok(section->diag);
}

uint32_t fio_least_size(const FioSpec *spec) {
    uint32_t least = UINT32_MAX;
    for (Op op = OP_READ; op <= OP_TRIM; op++) {
        least = fio_spec_uses_sizes(spec, op) ? min_u32(least, spec->directions[op].least) : least;
    }
    return least;
}
