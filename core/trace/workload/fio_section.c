#include "core/trace/workload/fio_section.h"

#include "core/quantity.h"
#include "core/spelling.h"
#include "core/trace/workload/keys.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#define LONGEST_NS UINT64_C(36000000000000000) /* 10,000 hours */

static void add(FioSection *section, const FioSetting *setting) {
    ARENA_GROW(section->diag->arena, section->settings, section->count + 1);
    section->settings[section->count++] = *setting;
}

/* --set has made its keys lower case, with _ between words. */
static bool is_named(const char *prefix, size_t length, const char *name) {
    if (strlen(name) != length) {
        return false;
    }
    for (size_t i = 0; i < length; i++) {
        if (prefix[i] != (strchr(" -", name[i]) ? '_' : tolower((unsigned char)name[i]))) {
            return false;
        }
    }
    return true;
}

static bool is_for(const FioSection *section, uint32_t index, const char *prefix, size_t length) {
    char numbered[32];
    snprintf(numbered, sizeof numbered, "job[%u]", index);
    return is_named(prefix, length, numbered) || is_named(prefix, length, section->heading->name) ||
           is_named(prefix, length, fio_text(section, "name", ""));
}

/* Keys of which fio heeds one, whatever their order. --set must win all the same. */
static int rivalry_of(const char *key) {
    if (strcmp(key, "bs") == 0 || strcmp(key, "bsrange") == 0 || strcmp(key, "bssplit") == 0) {
        return 1;
    }
    return strcmp(key, "rate") == 0 || strcmp(key, "rate_iops") == 0 ? 2 : 0;
}

static void drop_rivals(FioSection *section, const char *key) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < section->count; i++) {
        const char *const other = section->settings[i].key.name;
        if (!rivalry_of(key) || rivalry_of(other) != rivalry_of(key) || strcmp(other, key) == 0) {
            section->settings[kept++] = section->settings[i];
        }
    }
    section->count = kept;
}

static void add_overrides(FioSection *section, uint32_t index, Config *config, bool scoped) {
    const Setting *setting = NULL;
    for (uint32_t i = 0; (setting = config_workload_setting(config, i)) != NULL; i++) {
        const char *const dot = strrchr(setting->key, '.');
        const FioKey key = fio_key_find(dot ? dot + 1 : setting->key);
        if (scoped == (dot != NULL) && (key.kind == FIO_SHAPES || key.kind == FIO_LACKING) &&
            (!dot || is_for(section, index, setting->key, (size_t)(dot - setting->key)))) {
            drop_rivals(section, key.name);
            add(section, &(FioSetting){.setting = *setting, .key = key});
            config_workload_used(config, setting);
        }
    }
}

void fio_section_select(FioSection *section, const FioFile *file, uint32_t index, Config *config) {
    const FioHeading *const heading = &file->headings[index];
    section->diag = config_diag(config);
    section->config = config;
    section->heading = heading;
    section->count = 0;
    for (uint32_t i = 0; i < heading->end; i++) {
        if (i >= heading->first || file->settings[i].is_global) {
            add(section, &file->settings[i]);
        }
    }
    add_overrides(section, index, config, false);
    add_overrides(section, index, config, true);
    section->kb_base = fio_choice(section, "kb_base", "1024|1000") ? 1000 : 1024;
}

const FioSetting *fio_find_either(const FioSection *section, const char *key, const char *other) {
    for (uint32_t i = section->count; i-- > 0;) {
        const char *const name = section->settings[i].key.name;
        if (strcmp(name, key) == 0 || strcmp(name, other) == 0) {
            return &section->settings[i];
        }
    }
    return NULL;
}

const FioSetting *fio_find(const FioSection *section, const char *key) {
    return fio_find_either(section, key, key);
}

bool fio_refuse(const FioSection *section, const FioSetting *setting, const char *format, ...) {
    Arena *const arena = section->diag->arena;
    va_list arguments;
    va_start(arguments, format);
    const char *cause = arena_vformat(arena, format, arguments);
    va_end(arguments);
    if (!setting) {
        return diag_bad_input(section->diag, "%s:%" PRIu64 ": [%.80s]: %s", section->file,
                              section->heading->line, section->heading->name, cause);
    }
    if (setting->unknown && setting->key.kind == FIO_SHAPES) {
        cause = setting->unknown[1] == '{'
                    ? arena_format(arena, "%.80s is not in the environment; export it",
                                   setting->unknown)
                    : arena_format(arena,
                                   "%s would make the run depend on this machine; write "
                                   "its value",
                                   setting->unknown);
    }
    const Setting *const text = &setting->setting;
    return diag_bad_input(section->diag, "%s%s %.80s%s%.80s: %s", setting_origin(arena, text),
                          text->file ? ":" : "", text->key, *text->value ? "=" : "", text->value,
                          cause);
}

static const char *advice_for(const FioSection *section, const char *name) {
    const char *const nearest = fio_key_nearest(name);
    if (spelling_is_close(name, nearest)) {
        return arena_format(section->diag->arena, "did you mean %s?", nearest);
    }
    const char *const advice =
        workload_has_key(name) ? NULL : config_workload_advice(section->config, name);
    return advice ? advice : "remove it";
}

bool fio_section_check_keys(const FioSection *section) {
    for (uint32_t i = 0; i < section->count; i++) {
        const FioSetting *const setting = &section->settings[i];
        const FioKey *const key = &setting->key;
        if (key->kind == FIO_UNKNOWN) {
            return fio_refuse(section, setting, "not a key of fio's; %s",
                              advice_for(section, key->name));
        }
        if (key->kind == FIO_LACKING &&
            (!key->neutral || strcmp(key->neutral, setting->setting.value) != 0) &&
            fio_find(section, key->name) == setting) {
            return fio_refuse(section, setting,
                              "this key changes the I/O, and ssdsim does not model %s; remove it",
                              key->subject);
        }
    }
    return true;
}

const char *fio_text(const FioSection *section, const char *key, const char *fallback) {
    const FioSetting *const setting = fio_find(section, key);
    return setting ? setting->setting.value : fallback;
}

bool fio_switch(const FioSection *section, const char *key, bool fallback) {
    const FioPart part = fio_whole(section, key);
    if (!part.setting) {
        return fallback;
    }
    return !*part.text || fio_part_count(section, part, 0, INT32_MAX) != 0;
}

uint64_t fio_count(const FioSection *section, const char *key, uint64_t fallback, uint64_t least,
                   uint64_t most) {
    const FioPart part = fio_whole(section, key);
    return part.setting ? fio_part_count(section, part, least, most) : fallback;
}

uint64_t fio_duration(const FioSection *section, const char *key, uint64_t bare_unit_ns) {
    const FioPart part = fio_whole(section, key);
    return part.setting ? fio_part_duration(section, part, bare_unit_ns) : 0;
}

uint32_t fio_choice(const FioSection *section, const char *key, const char *choices) {
    const FioSetting *const setting = fio_find(section, key);
    const Option option = {.type = OPTION_CHOICE, .choices = choices};
    uint32_t choice = 0;
    if (setting && !option_parse(&option, setting->setting.value, &choice)) {
        char expected[256];
        option_describe(&option, expected, sizeof expected);
        fio_refuse(section, setting, "give one of %s", expected);
    }
    return choice;
}

static FioPart part_of(const FioSection *section, const FioSetting *setting) {
    const char *const value = setting->setting.value;
    return (FioPart){setting, arena_text(section->diag->arena, value, strlen(value))};
}

FioPart fio_whole(const FioSection *section, const char *key) {
    const FioSetting *const setting = fio_find(section, key);
    return setting ? part_of(section, setting) : (FioPart){0};
}

FioPart fio_part_take(FioPart *part, const char *separators) {
    const FioPart front = *part;
    if (part->text) {
        char *const end = part->text + strcspn(part->text, separators);
        part->text = *end ? end + 1 : NULL;
        *end = '\0';
    }
    return front;
}

/* Between plain numbers fio takes a colon or a dash for a comma. */
static const char *direction_separators(const FioSetting *setting) {
    const char *const key = setting->key.name;
    const bool are_plain = strcmp(key, "bsrange") != 0 && strcmp(key, "bssplit") != 0 &&
                           isdigit((unsigned char)*setting->setting.value) &&
                           !strpbrk(setting->setting.value, "(*+");
    return are_plain ? ",:-" : ",";
}

FioPart fio_direction(const FioSection *section, const char *key, Op op) {
    for (uint32_t i = section->count; i-- > 0;) {
        if (strcmp(section->settings[i].key.name, key) != 0) {
            continue;
        }
        FioPart rest = part_of(section, &section->settings[i]);
        const char *const separators = direction_separators(rest.setting);
        FioPart part = fio_part_take(&rest, separators);
        for (Op at = OP_READ; at < op && rest.text; at++) {
            part = fio_part_take(&rest, separators);
        }
        if (op == OP_TRIM && rest.text) {
            fio_refuse(section, part.setting, "give at most three values: READ,WRITE,TRIM");
        }
        if (*part.text || !*part.setting->setting.value) {
            return part;
        }
    }
    return (FioPart){0};
}

/* On the command line KiB means what it does for every other option. */
static FioBase base_of(const FioSection *section, const FioSetting *setting) {
    const bool swapped = section->kb_base == 1024 && setting->setting.file;
    return (FioBase){section->kb_base, swapped ? 1000 : 1024};
}

uint64_t fio_part_count(const FioSection *section, FioPart part, uint64_t least, uint64_t most) {
    uint64_t value = 0;
    if (part.text && fio_number(part.text, base_of(section, part.setting), &value) &&
        value >= least && value <= most) {
        return value;
    }
    fio_refuse(section, part.setting, "give a whole number from %" PRIu64 " to %s%s", least,
               quantity_text(UNIT_NONE, (double)most).text,
               most > KIB * KIB ? "; k, m, g or t may follow it" : "");
    return least;
}

uint64_t fio_part_duration(const FioSection *section, FioPart part, uint64_t bare_unit_ns) {
    uint64_t ns = 0;
    if (part.text && fio_time(part.text, bare_unit_ns, &ns) && ns <= LONGEST_NS) {
        return ns;
    }
    fio_refuse(section, part.setting,
               "give a whole number of %s, or one with us, ms, s, m, h or d, up to 10000h",
               bare_unit_ns == SECOND ? "seconds" : "microseconds");
    return 0;
}

uint64_t fio_part_sectors(const FioSection *section, FioPart part, uint64_t least, uint64_t most) {
    const uint64_t bytes = fio_part_count(section, part, least ? 1 : 0, most * SECTOR_BYTES);
    if (bytes % SECTOR_BYTES == 0) {
        return bytes / SECTOR_BYTES;
    }
    const bool has_i = part.text && strpbrk(part.text, "iI") && section->kb_base == 1024;
    fio_refuse(section, part.setting, "%" PRIu64 " bytes are not whole 512-byte sectors; %s", bytes,
               has_i ? "to fio, KiB is 1000 and k is 1024" : "give a multiple, such as 4k");
    return least;
}
