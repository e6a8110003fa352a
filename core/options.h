/* An option is declared once, in a table owned by the module that uses it. Parsing, checking,
 * `ssdsim options`, the echoed configuration and the reference page all come from these tables. */
#ifndef CORE_OPTIONS_H
#define CORE_OPTIONS_H

#include "core/spelling.h"

typedef enum {
    OPTION_COUNT,  /* uint64_t */
    OPTION_BYTES,  /* uint64_t */
    OPTION_TIME,   /* uint64_t, ns */
    OPTION_REAL,   /* double */
    OPTION_SHARE,  /* double: 0.4 or 40% */
    OPTION_AMOUNT, /* Amount: a size, or a share written with % or as a fraction below 1 */
    OPTION_SWITCH, /* bool: 0, 1, off, on, no, yes, false, true */
    OPTION_CHOICE, /* an enum: the position in `choices` */
    OPTION_TEXT,   /* const char *, which the module checks */
    OPTION_PATH,   /* const char *, made relative to the parameter file that gave it */
    OPTION_IGNORED /* accepted for SSDSim's sake, without effect, and warned about */
} OptionType;

typedef struct {
    uint64_t bytes; /* 0 when a share was given */
    double share;
} Amount;

typedef struct {
    const char *name; /* lower case; "name[i]" takes an index */
    OptionType type;
    size_t offset;        /* of the value in the module's struct */
    const char *fallback; /* the default as a user would write it; NULL leaves the field alone */
    double min;
    double max;        /* 0: no upper bound */
    const char *usual; /* a time without a default: a common value, to judge bare numbers by */
    const char *help;
    const char *choices; /* "a|b|c"; "a=0|b=1" adds another spelling of each */
    const char *alias;   /* another name that forks use */
} Option;

/* Starts a row. Follow it with .help and whichever of .min, .max, .choices and .alias apply. */
#define OPTION(Struct, field, option_type, default_text)                                           \
    .name = #field, .type = (option_type), .offset = offsetof(Struct, field),                      \
    .fallback = (default_text)

typedef struct OptionTable {
    const char *title;
    const Option *options;
    size_t count;
    /* Tables listed after this one, ending in NULL. A folder shows all its tables through one. */
    const struct OptionTable *const *parts;
} OptionTable;

/* Calls `visit` on `table` and its parts, in order, until it returns false. */
bool option_tables_walk(const OptionTable *table, bool (*visit)(const OptionTable *, void *),
                        void *context);

/* By name or alias, in `table` and its parts; NULL if there is none. */
const Option *option_find(const OptionTable *table, const char *name);

/* The declared name that is the fewest edits from `name`, however many: see suggestion(). */
const char *option_nearest(const OptionTable *table, const char *name);

/* Stores the value at `field`. False if it is malformed or out of bounds. Text is not copied. */
bool option_parse(const Option *option, const char *text, void *field);

/* What option_parse() accepts, for messages and the reference page: "a size from 512 B to 64 KiB".
 */
void option_describe(const Option *option, char *text, size_t size);

/* The name of choice number `index`, as a start and a length; NULL past the last. */
const char *option_choice(const Option *option, uint32_t index, size_t *length);

/* "level1.chip_number[3]" is declared as "chip_number[i]". */
const char *option_declared_name(Arena *arena, const char *key);

/* For a bare number that is far too small as ns or bytes: "200 is taken as 200 ns; ...". Or NULL.
 */
const char *option_doubt(Arena *arena, const Option *option, const char *text);

#endif
