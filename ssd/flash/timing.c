#include "ssd/flash/timing.h"

#include "core/quantity.h"

#include <inttypes.h>

enum { COMMAND_CYCLES = 7 };
#define LONGEST_STEP 10e9
#define LONGEST_CYCLE 1e6

typedef enum { CELL_SLC, CELL_MLC, CELL_TLC, CELL_QLC } CellType;
typedef enum { PAGE_LSB, PAGE_CSB, PAGE_MSB, PAGE_TSB } PageType;

typedef struct {
    uint64_t t_r;
    uint64_t t_prog;
    uint64_t t_wc;
    uint64_t t_rc;
    uint64_t channel_rate;
    CellType cell_type;
    uint64_t reads[MAX_PAGE_TYPES];
    uint64_t programs[MAX_PAGE_TYPES];
} Speeds;

#define BY_TYPE(key, field)                                                                        \
    .name = (key), .type = OPTION_TIME, .offset = offsetof(Speeds, field), .max = LONGEST_STEP

enum { FIRST_READ_ROW = 6, FIRST_PROGRAM_ROW = FIRST_READ_ROW + MAX_PAGE_TYPES };

static const Option speeds[] = {
    {OPTION(Speeds, t_r, OPTION_TIME, "20us"), .max = LONGEST_STEP,
     .help = "Reading a page from the array"},
    {OPTION(Speeds, t_prog, OPTION_TIME, "200us"), .max = LONGEST_STEP,
     .help = "Programming a page, or all the pages of one shot"},
    {OPTION(Speeds, t_wc, OPTION_TIME, "25"), .max = LONGEST_CYCLE,
     .help = "Moving one byte into a chip. A command with its address takes 7 times this"},
    {OPTION(Speeds, t_rc, OPTION_TIME, "25"), .max = LONGEST_CYCLE,
     .help = "Moving one byte out of a chip"},
    {OPTION(Speeds, channel_rate, OPTION_BYTES, "0"), .max = 1e13,
     .help =
         "Data bytes a second on a channel, for buses too fast for whole ns; 0 uses t_wc and t_rc"},
    {OPTION(Speeds, cell_type, OPTION_CHOICE, "slc"), .choices = "slc|mlc|tlc|qlc",
     .help = "Bits in a cell, from 1 to 4, and so the page types that repeat through a block: LSB "
             "(slc); LSB, MSB (mlc); LSB, CSB, MSB (tlc); or those and TSB (qlc). Times given by "
             "type imply it"},
    [FIRST_READ_ROW] = {BY_TYPE("t_rlsb", reads[PAGE_LSB]), .alias = "t_r_l",
                        .help = "t_r of an LSB page"},
    {BY_TYPE("t_rcsb", reads[PAGE_CSB]), .alias = "t_r_c", .help = "t_r of a CSB page"},
    {BY_TYPE("t_rmsb", reads[PAGE_MSB]), .alias = "t_r_m", .help = "t_r of an MSB page"},
    {BY_TYPE("t_rtsb", reads[PAGE_TSB]), .alias = "t_r_t", .help = "t_r of a TSB page"},
    [FIRST_PROGRAM_ROW] = {BY_TYPE("t_plsb", programs[PAGE_LSB]), .alias = "t_prog_l",
                           .help = "t_prog of an LSB page"},
    {BY_TYPE("t_pcsb", programs[PAGE_CSB]), .alias = "t_prog_c", .help = "t_prog of a CSB page"},
    {BY_TYPE("t_pmsb", programs[PAGE_MSB]), .alias = "t_prog_m", .help = "t_prog of an MSB page"},
    {BY_TYPE("t_ptsb", programs[PAGE_TSB]), .alias = "t_prog_t", .help = "t_prog of a TSB page"},
};

static const OptionTable speed_options = {"SSD timing", speeds, COUNT_OF(speeds), NULL};

static const Option options[] = {
    {OPTION(Timing, t_bers, OPTION_TIME, "1.5ms"), .max = LONGEST_STEP, .help = "Erasing a block"},
    {OPTION(Timing, advanced_command, OPTION_COUNT, "0"), .max = 31,
     .help = "The commands that the flash has. Add 2 for copyback, 4 for multi-plane programs, 8 "
             "for die interleave and 16 for multi-plane reads. Adding 1 changes nothing"},
    {OPTION(Timing, advanced_command_priority, OPTION_CHOICE, "0"),
     .choices = "0=interleave|1=multi-plane",
     .help = "Whether waiting writes spread over free dies first, or fill one die's planes first"},
    {OPTION(Timing, t_decode, OPTION_TIME, "0"), .max = LONGEST_STEP,
     .help = "Error correction, for each try at reading a page"},
    {OPTION(Timing, t_r_slc, OPTION_TIME, NULL), .max = LONGEST_STEP,
     .help = "t_r in the SLC cache; half the mean t_r unless it is set"},
    {OPTION(Timing, t_prog_slc, OPTION_TIME, NULL), .max = LONGEST_STEP,
     .help = "Programming one page in the SLC cache; a quarter of a dense page's time unless it is "
             "set"},
    {OPTION(Timing, t_dbsy, OPTION_TIME, "50"), .max = LONGEST_STEP,
     .help = "The pause between the planes of a multi-plane command"},
    {OPTION(Timing, suspend, OPTION_CHOICE, "none"), .choices = "none|program|erase|both",
     .help = "What a die interrupts to serve a read"},
    {OPTION(Timing, t_suspend, OPTION_TIME, "20us"), .max = LONGEST_STEP,
     .help = "Suspending a program or erase"},
    {OPTION(Timing, read_priority, OPTION_COUNT, "16"), .min = 1, .max = 1e6,
     .help = "How many reads may overtake or suspend a write or a step of GC before that gets its "
             "turn"},
    {OPTION(Timing, t_r_spread, OPTION_SHARE, "0"), .max = 1,
     .help = "The share of an array read's time that is drawn at random, exponentially. The mean "
             "stays the same"},
    {OPTION(Timing, t_prog_spread, OPTION_SHARE, "0"), .max = 1,
     .help = "The share of a program's time that is drawn at random, as with t_r_spread"},
    {OPTION(Timing, t_suspend_spread, OPTION_SHARE, "0"), .max = 1,
     .help = "The share of t_suspend that is drawn at random, as with t_r_spread"},
};

static const OptionTable *const parts[] = {&speed_options, NULL};

const OptionTable timing_options = {"SSD commands", options, COUNT_OF(options), parts};

static bool is_given(const Config *config, size_t first_row, PageType type) {
    return config_source(config, speeds[first_row + type].name) != SOURCE_DEFAULT;
}

static bool is_above_zero(const Config *config, const char *key) {
    const char *const text = config_text(config, key);
    uint64_t bytes = 0;
    return text && parse_bytes(text, &bytes) && bytes > 0;
}

static void settle_cell_type(Speeds *values, Config *config) {
    static const CellType least_cell[] = {
        [PAGE_LSB] = CELL_SLC, [PAGE_MSB] = CELL_MLC, [PAGE_CSB] = CELL_TLC, [PAGE_TSB] = CELL_QLC};
    static const char *const names[] = {"slc", "mlc", "tlc", "qlc"};
    const bool stated = config_source(config, "cell_type") != SOURCE_DEFAULT;
    bool any = false;
    for (PageType type = PAGE_LSB; type <= PAGE_TSB; type++) {
        const bool given =
            is_given(config, FIRST_READ_ROW, type) || is_given(config, FIRST_PROGRAM_ROW, type);
        any |= given;
        if (least_cell[type] > values->cell_type && stated) {
            config_no_effect(config, speeds[FIRST_READ_ROW + type].name,
                             "cell_type has no such page");
            config_no_effect(config, speeds[FIRST_PROGRAM_ROW + type].name,
                             "cell_type has no such page");
        } else if (least_cell[type] > values->cell_type && given) {
            values->cell_type = least_cell[type];
        }
    }
    const bool has_slc_cache =
        is_above_zero(config, "slc_cache") || is_above_zero(config, "slc_cache_dynamic");
    if (!any && !has_slc_cache && config_source(config, "cell_type") == SOURCE_OVERRIDE) {
        config_no_effect(config, "cell_type", "no time is given by page type");
    }
    if (!any && has_slc_cache && !stated) {
        values->cell_type = CELL_TLC;
        diag_warn(config_diag(config),
                  "an SLC cache needs denser cells behind it; assuming cell_type = tlc");
    }
    config_derived(config, "cell_type", "%s", names[values->cell_type]);
}

/* A type without a time of its own takes the `common` one, as all do when --set gives that. */
static void fill_by_type(uint64_t *times, CellType cell, Config *config, size_t first_row,
                         const uint64_t *given, const char *common, uint64_t common_ns) {
    bool uses_common = false;
    for (uint32_t i = 0; i <= (uint32_t)cell; i++) {
        const PageType type = cell == CELL_MLC && i == 1 ? PAGE_MSB : (PageType)i;
        const char *const key = speeds[first_row + type].name;
        const bool yields = config_source(config, key) < config_source(config, common);
        const bool is_own = is_given(config, first_row, type) && !yields;
        uses_common |= !is_own;
        times[i] = is_own ? given[type] : common_ns;
        if (is_given(config, first_row, type)) {
            config_derived(config, key, "%" PRIu64, times[i]);
        }
    }
    if (!uses_common) {
        config_no_effect(config, common, "each page type has its own time");
    }
}

static void fill_transfers(Timing *timing, const Speeds *values, const Geometry *geometry) {
    for (uint32_t sectors = 0; sectors <= geometry->page_sectors; sectors++) {
        const uint64_t bytes = divide_up(sectors, geometry->subpage_sectors) *
                               geometry->subpage_sectors * SECTOR_BYTES;
        const uint64_t rated =
            values->channel_rate ? divide_up(bytes * SECOND, values->channel_rate) : 0;
        timing->in_ns[sectors] = rated ? rated : bytes * values->t_wc;
        timing->out_ns[sectors] = rated ? rated : bytes * values->t_rc;
    }
}

static void note_unused(const Timing *timing, const Speeds *values, Config *config,
                        const Geometry *geometry) {
    const bool programs =
        geometry->die_planes > 1 && timing_allows(timing, COMMAND_MULTI_PLANE_PROGRAM);
    const bool reads = geometry->die_planes > 1 && timing_allows(timing, COMMAND_MULTI_PLANE_READ);
    const bool interleaves = geometry->chip_dies > 1 && timing_allows(timing, COMMAND_INTERLEAVE);
    if (timing->advanced_command && !programs && !reads && !interleaves &&
        !timing_allows(timing, COMMAND_COPYBACK)) {
        config_no_effect(config, "advanced_command",
                         "the chips have too few dies or planes for it");
    }
    if (!programs) {
        config_no_effect(config, "advanced_command_priority", "there are no multi-plane programs");
    }
    if (!programs && !reads) {
        config_no_effect(config, "t_dbsy", "there are no multi-plane commands");
    }
    if (timing->suspend == SUSPEND_NONE) {
        config_no_effect(config, "t_suspend", "suspend is none");
        config_no_effect(config, "t_suspend_spread", "suspend is none");
    }
    if (values->channel_rate) {
        config_no_effect(config, "t_rc", "channel_rate is set");
    }
}

bool timing_read(Timing *timing, Config *config, const Geometry *geometry) {
    Speeds values = {0};
    if (!config_read(config, &timing_options, timing) ||
        !config_read(config, &speed_options, &values)) {
        return false;
    }
    if (values.channel_rate && values.channel_rate < KIB) {
        return config_refuse(config, "channel_rate",
                             "this is bytes a second; give a rate such as 1200MiB");
    }
    if (config_source(config, "t_rc") > config_source(config, "channel_rate")) {
        values.channel_rate = 0;
        config_derived(config, "channel_rate", "0");
    }
    settle_cell_type(&values, config);
    timing->page_types = (uint32_t)values.cell_type + 1;
    timing->shot_pages = 1;
    timing->command_ns = COMMAND_CYCLES * values.t_wc;
    fill_by_type(timing->read_ns, values.cell_type, config, FIRST_READ_ROW, values.reads, "t_r",
                 values.t_r);
    fill_by_type(timing->program_ns, values.cell_type, config, FIRST_PROGRAM_ROW, values.programs,
                 "t_prog", values.t_prog);
    fill_transfers(timing, &values, geometry);
    note_unused(timing, &values, config, geometry);
    return true;
}

static double mean_by_type(const Timing *timing, const uint64_t *times) {
    uint64_t sum = 0;
    for (uint32_t type = 0; type < timing->page_types; type++) {
        sum += times[type];
    }
    return (double)sum / timing->page_types;
}

void timing_settle(Timing *timing, Config *config, uint32_t shot_pages, bool has_slc_cache) {
    timing->shot_pages = shot_pages;
    if (has_slc_cache && config_source(config, "t_r_slc") == SOURCE_DEFAULT) {
        timing->t_r_slc = (uint64_t)(mean_by_type(timing, timing->read_ns) / 2);
        config_derived(config, "t_r_slc", "%" PRIu64, timing->t_r_slc);
    }
    if (has_slc_cache && config_source(config, "t_prog_slc") == SOURCE_DEFAULT) {
        timing->t_prog_slc = (uint64_t)(mean_by_type(timing, timing->program_ns) / shot_pages / 4);
        config_derived(config, "t_prog_slc", "%" PRIu64, timing->t_prog_slc);
    }
}

double timing_read_cost(const Timing *timing, uint32_t sectors) {
    return (double)(timing->command_ns + timing->out_ns[sectors]) +
           mean_by_type(timing, timing->read_ns);
}

double timing_program_cost(const Timing *timing, uint32_t sectors) {
    return (double)(timing->command_ns + timing->in_ns[sectors]) +
           mean_by_type(timing, timing->program_ns);
}

double timing_program_unit_cost(const Timing *timing, uint32_t page_sectors, uint32_t planes,
                                uint32_t pages) {
    const uint32_t shots = pages / timing->shot_pages;
    return (double)(timing->command_ns + timing->in_ns[page_sectors]) * planes * pages +
           mean_by_type(timing, timing->program_ns) * shots;
}
