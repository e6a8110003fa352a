/* The options of one run: what the user set, read by each module through its own table.
 * It remembers what was read, to echo the effective options and to name those without effect. */
#ifndef CORE_CONFIG_H
#define CORE_CONFIG_H

#include "core/diag.h"
#include "core/options.h"
#include "core/results.h"
#include "core/settings.h"

typedef struct Config Config;

/* Ordered by who wins. */
typedef enum { SOURCE_DEFAULT, SOURCE_FILE, SOURCE_OVERRIDE } Source;

/* `catalog` holds every option of the program. `path` may be NULL; `overrides` ("KEY=VALUE") ends
 * in NULL, or is NULL. NULL after an error. */
Config *config_open(Diag *diag, const OptionTable *catalog, const char *path,
                    const char *const *overrides);

/* Another parameter file (or NULL) as a part of this one, named by the option NAME_file. The
 * parent's "NAME.key" overrides the part's "key", and the part's options are echoed under NAME.
 * NULL after an error. */
Config *config_open_part(Config *parent, const char *name, const char *path);

/* Has a part follow its parent's setting of `name`, unless "PART.name" was set later. */
void config_pass_down(Config *parent, Config *part, const char *name);

Diag *config_diag(const Config *config);

/* The parameter file, then every file that it, its options or its parts name, ending in NULL. */
const char *const *config_files(const Config *config);

/* Adds another input to that list. The path is not copied. */
void config_add_file(Config *config, const char *path);

/* Fills `values` from one table, not from its parts, leaving out "name[i]" options. Read a table
 * only when its model runs: what no module reads is reported as having no effect. */
bool config_read(Config *config, const OptionTable *table, void *values);

/* Reads one option that another module declares. False after an error. */
bool config_read_one(Config *config, const char *name, void *value);

/* Reads "name[index]" into `value`. False if it is not set, or after an error. */
bool config_read_indexed(Config *config, const char *name, uint64_t index, void *value);

/* The value as the user wrote it, or NULL. This does not count as reading it. */
const char *config_text(const Config *config, const char *name);

Source config_source(const Config *config, const char *name);

/* True if `name` was set, and later than `other` or with `other` unset. --set comes last. */
bool config_overrides(const Config *config, const char *name, const char *other);

/* "FILE:LINE: name = value", "--set name=value" or "FILE: name (default)": starts a message. */
const char *config_where(const Config *config, const char *name);

/* Reports bad input as "WHERE: message" and returns false. Give the cause and the remedy. */
bool config_refuse(const Config *config, const char *name, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* Says that `name`, though read, changes nothing in this run, "because REASON". */
void config_no_effect(Config *config, const char *name, const char *reason);

/* Says that the setting of `by` puts a simpler model in place of the one that `table` and its parts
 * describe. Of their keys that stay unread, only those from --set or from the same file as `by` get
 * a warning: a preset is meant to serve both models. */
void config_set_aside(Config *config, const OptionTable *table, const char *by);

/* Echoes a value that the module worked out, written as a user would, in place of the one read. */
void config_derived(Config *config, const char *name, const char *format, ...) PRINTF_LIKE(3, 4);

/* The settings of --set that name a key of a workload, in the order given; NULL past the last. */
const Setting *config_workload_setting(const Config *config, uint32_t index);

/* Has one of them echoed. The others are reported as having no effect. */
void config_workload_used(Config *config, const Setting *setting);

/* For a key that a workload does not take: "it belongs in ...", "did you mean ...?", or NULL. */
const char *config_workload_advice(const Config *config, const char *key);

/* So that work done under one Config can serve another. `watched` notes every key that is looked up
 * after config_watch(). A Config agrees with it if it gives those keys the same settings, and can
 * then follow it: count as read what was read there, and take over its warnings. */
void config_watch(Config *watched);
bool config_agrees(const Config *config, const Config *watched);
void config_follow(Config *config, const Config *watched);

/* Warns about every key that was set without effect. Call once, when all modules have read. */
void config_warn_unused(const Config *config);

/* Reports config.*: every effective option. */
void config_report(const Config *config, Results *results);

#endif
