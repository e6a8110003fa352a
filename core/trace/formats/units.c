#include "core/trace/formats/units.h"

#include "core/quantity.h"
#include "core/trace/formats/claims.h"

#include <inttypes.h>
#include <strings.h>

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
