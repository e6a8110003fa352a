#include "core/trace/formats/units.h"

#include "core/quantity.h"
#include "core/trace/formats/claims.h"

#include <inttypes.h>
#include <strings.h>

/* As sectors, 4096 is 2 MiB, more than most hosts send at once; as bytes it is the commonest size.
 * 2^35 sectors is 16 TiB. */
enum { USUAL_BYTES = 4096, FEWEST_ROWS = 3, ROWS_OF_BYTES = 1024, FEWEST_TURNS = 8 };
enum { FASTEST_BYTES_PER_NS = 32 };
#define LARGEST_USUAL_SECTOR (UINT64_C(1) << 35)

typedef struct {
    const char *address_unit;
    const char *size_unit;
    WriteCode write_code;
} UnitOptions;

static const Option options[] = {
    {OPTION(UnitOptions, address_unit, OPTION_TEXT, "auto"),
     .help = "What the addresses of a table count: bytes, sectors, or a size such as 4KiB"},
    {OPTION(UnitOptions, size_unit, OPTION_TEXT, "auto"),
     .help = "What the sizes of a table count: bytes, sectors, or a size such as 4KiB"},
    {OPTION(UnitOptions, write_code, OPTION_CHOICE, "auto"), .choices = "auto|0|1",
     .help = "Which of the op codes 0 and 1 is a write in a table; the other is a read"},
};

const OptionTable unit_options = {"Tables", options, COUNT_OF(options), NULL};

bool units_parse(const Config *config, const char *key, const char *text, uint32_t *bytes) {
    static const struct {
        const char *word;
        uint32_t bytes;
    } words[] = {{"auto", 0},
                 {"bytes", 1},
                 {"byte", 1},
                 {"sectors", SECTOR_BYTES},
                 {"sector", SECTOR_BYTES}};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (strcasecmp(text, words[i].word) == 0) {
            *bytes = words[i].bytes;
            return true;
        }
    }
    uint64_t size = 0;
    if (!parse_bytes(text, &size) || size == 0 || size > GIB) {
        return config_refuse(config, key, "not a unit; give bytes, sectors or a size up to 1GiB");
    }
    *bytes = (uint32_t)size;
    return true;
}

static bool is_set(const Config *config, const char *key) {
    const char *const text = config_text(config, key);
    return text && strcasecmp(text, "auto") != 0;
}

Units units_set(const Config *config) {
    return (Units){is_set(config, "time_unit") ? TIME_NS : TIME_AUTO,
                   is_set(config, "address_unit"), is_set(config, "size_unit"),
                   is_set(config, "write_code") ? ONE_WRITES : WRITE_CODE_NONE};
}

bool units_given(Config *config, Units *given) {
    UnitOptions chosen = {0};
    if (!config_read(config, &unit_options, &chosen)) {
        return false;
    }
    *given = (Units){.time_unit = units_set(config).time_unit, .write_code = chosen.write_code};
    return units_parse(config, "address_unit", chosen.address_unit, &given->address_bytes) &&
           units_parse(config, "size_unit", chosen.size_unit, &given->size_bytes);
}

static uint32_t disputed_bytes(uint32_t stated, uint32_t own, uint32_t given) {
    return given || own == 0 || stated == own ? 0 : stated;
}

Units units_disputed(const Layout *layout, Units stated, Units given) {
    const bool timed = layout->pacing != PACING_UNTIMED;
    const bool sized = layout->columns[ROLE_SIZE] > 0;
    return (Units){
        timed && !given.time_unit && stated.time_unit != layout->time_unit ? stated.time_unit
                                                                           : TIME_AUTO,
        sized ? disputed_bytes(stated.address_bytes, layout->address_bytes, given.address_bytes)
              : 0,
        sized ? disputed_bytes(stated.size_bytes, layout->size_bytes, given.size_bytes) : 0,
        layout->write_code && !given.write_code && stated.write_code != layout->write_code
            ? stated.write_code
            : WRITE_CODE_NONE};
}

static const char *bytes_option(Arena *arena, const char *key, uint32_t bytes) {
    if (bytes == 0) {
        return "";
    }
    return arena_format(arena, " --set %s=%s", key,
                        bytes == 1              ? "bytes"
                        : bytes == SECTOR_BYTES ? "sectors"
                        : bytes == SOME_UNIT    ? "SIZE"
                                                : arena_format(arena, "%" PRIu32, bytes));
}

const char *units_as_options(Arena *arena, Units units) {
    static const char *const times[] = {"", "ns", "100ns", "us", "ms", "s"};
    static const char *const codes[] = {"", " --set write_code=0", " --set write_code=1"};
    const char *const text = arena_format(
        arena, "%s%s%s%s%s", units.time_unit ? " --set time_unit=" : "", times[units.time_unit],
        bytes_option(arena, "address_unit", units.address_bytes),
        bytes_option(arena, "size_unit", units.size_bytes), codes[units.write_code]);
    return text + (*text == ' ');
}

static bool all_multiples(uint64_t bits) {
    return bits % SECTOR_BYTES == 0;
}

bool evidence_add(Evidence *evidence, const Layout *layout, const Parsed *row, uint64_t line) {
    if (row->op > OP_WRITE || row->sectors == 0) {
        return true;
    }
    if (evidence->rows++ == 0) {
        evidence->first_line = line;
        evidence->first_ns = row->time_ns;
    }
    evidence->last_ns = max_u64(evidence->last_ns, row->time_ns);
    evidence->address_bits |= row->sector;
    evidence->size_bits |= row->sectors;
    evidence->furthest = max_u64(evidence->furthest, row->sector);
    evidence->largest = max_u64(evidence->largest, row->sectors);
    evidence->small += row->sectors < SECTOR_BYTES;
    const uint64_t step = row->sector - evidence->last_address;
    evidence->turns += step != evidence->last_step;
    evidence->last_address = row->sector;
    evidence->last_step = step;
    if (layout->size_bytes == 1) {
        return evidence->rows < ROWS_OF_BYTES;
    }
    return all_multiples(evidence->size_bits) || all_multiples(evidence->address_bits);
}

/* The units that the numbers suggest in place of the layout's. */
static Units suggested(const Evidence *evidence, const Layout *layout) {
    Units units = {0};
    if (layout->columns[ROLE_SIZE] == 0 || (evidence->rows < 2 && evidence->furthest == 0)) {
        return units; /* a lone request at 0 shows nothing */
    }
    const bool aligned = all_multiples(evidence->address_bits);
    if (layout->size_bytes == SECTOR_BYTES && all_multiples(evidence->size_bits)) {
        units.size_bytes = 1;
    } else if (layout->size_bytes == 1 && evidence->small * 2 > evidence->rows) {
        units.size_bytes = SECTOR_BYTES;
    }
    /* A synthetic trace may step by a round number, but then it seldom turns. */
    const bool scattered = evidence->turns >= FEWEST_TURNS && evidence->turns * 2 > evidence->rows;
    if (layout->address_bytes == SECTOR_BYTES && aligned &&
        (units.size_bytes == 1 || scattered || evidence->furthest >= LARGEST_USUAL_SECTOR)) {
        units.address_bytes = 1;
    } else if (layout->address_bytes == 1 && !aligned && units.size_bytes == SECTOR_BYTES) {
        units.address_bytes = SECTOR_BYTES;
    }
    return units;
}

Units evidence_extend(const Evidence *evidence, const Layout *layout, Units given) {
    const Units units = suggested(evidence, layout);
    const uint32_t both = units.address_bytes == units.size_bytes ? units.size_bytes : 0;
    if (both && given.address_bytes + given.size_bytes == both) {
        given.address_bytes = given.size_bytes = both;
    }
    return given;
}

/* SSDSim's own traces are often made by a script that fills the drive in large, even steps. That is
 * believable at a rate that a drive might take, or without any times. */
static bool is_scripted_fill(const Evidence *evidence, const Layout *layout) {
    const double span_ns = (double)(evidence->last_ns - evidence->first_ns);
    const double bytes = (double)(evidence->rows - 1) * (double)evidence->largest * SECTOR_BYTES;
    return layout->time_unit == TIME_NS && evidence->turns <= 2 &&
           evidence->last_step == evidence->largest && evidence->size_bits == evidence->largest &&
           (span_ns == 0 || bytes < span_ns * FASTEST_BYTES_PER_NS);
}

static bool is_strong(const Evidence *evidence, const Layout *layout, Units doubt) {
    if (doubt.size_bytes == 1) {
        return evidence->rows >= FEWEST_ROWS - 1 && evidence->largest >= USUAL_BYTES &&
               !is_scripted_fill(evidence, layout);
    }
    return evidence->rows >= FEWEST_ROWS &&
           (doubt.size_bytes || evidence->furthest >= LARGEST_USUAL_SECTOR);
}

bool evidence_judge(const Evidence *evidence, const TraceSource *source, const Layout *layout,
                    Units given) {
    const Units doubt = suggested(evidence, layout);
    const bool settled = doubt.size_bytes
                             ? given.size_bytes || (doubt.address_bytes && given.address_bytes)
                             : !doubt.address_bytes || given.address_bytes;
    const bool strong = is_strong(evidence, layout, doubt);
    if (settled || (!strong && evidence->rows < FEWEST_ROWS && evidence->largest < USUAL_BYTES)) {
        return true;
    }
    const bool both = doubt.address_bytes && doubt.size_bytes;
    const bool in_bytes = (doubt.size_bytes ? doubt.size_bytes : doubt.address_bytes) == 1;
    const char *const key = doubt.size_bytes ? "size_unit" : "address_unit";
    const char *const seen = in_bytes ? "bytes" : "sectors";
    const char *const own = in_bytes ? "sectors" : "bytes";
    const char *const text = arena_format(
        source->diag->arena,
        "%s, so the %s seem to be in %s, where %s has %s; --set %s=%s reads them so, and %s=%s as "
        "the format has them",
        !in_bytes          ? "most sizes are below 512"
        : both             ? "every address and size is a multiple of 512"
        : doubt.size_bytes ? "every size is a multiple of 512"
                           : "every address is a multiple of 512",
        both               ? "addresses and sizes"
        : doubt.size_bytes ? "sizes"
                           : "addresses",
        seen, source->info->format, own, key, seen, key, own);
    if (strong && !source->format_given) {
        return source_refuse(source, evidence->first_line, "%s", text);
    }
    diag_warn(source->diag, "%s: read as %s, but %s", source->info->name, own, text);
    return true;
}
