/* The inside of a Config, for the files that implement config.h. */
#ifndef CORE_CONFIG_STATE_H
#define CORE_CONFIG_STATE_H

#include "core/config.h"
#include "core/lexicon.h"

/* What is known of one key: set by the user, read by a module, or both. */
typedef struct {
    const char *key;
    const Option *option;
    const Setting *setting; /* NULL if the user left it alone */
    uint32_t rank;          /* a later setting ranks higher */
    const char *effective;  /* NULL until it is read or derived */
    bool read;
    const char *no_effect;       /* the reason */
    const Setting *set_aside_by; /* chose a model that has no use for it */
} Entry;

typedef struct {
    const Setting *setting;
    bool used;
} WorkloadEntry;

struct Config {
    Diag *diag;
    const OptionTable *catalog;
    const char *path;
    const char *name; /* of a part */
    const char **files;
    uint32_t file_count;
    Entry *entries;
    uint32_t count;
    uint32_t ranks;
    WorkloadEntry *workload;
    uint32_t workload_count;
    const Setting **strays; /* unknown keys of files */
    uint32_t stray_count;
    Lexicon *looked_up; /* NULL unless it is watched */
    Config *parts;
    Config *next_part;
};

typedef union {
    uint64_t count;
    double real;
    Amount amount;
    bool on;
    uint32_t choice;
    const char *text;
} Value;

/* NULL if the key has been neither set nor read. */
Entry *config_entry(const Config *config, const char *key);

Entry *config_enter(Config *config, const char *key, const Option *option);

#endif
