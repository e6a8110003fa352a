#include "core/trace/workload/fio_plan.h"

#include <string.h>
#include <strings.h>

enum { LONGEST_PATH = 4096 }; /* fio cuts a name short there */

/* The length of the first name in a list. A backslash keeps a colon within a name. */
static size_t name_length(const char *list) {
    size_t length = 0;
    while (list[length] && (list[length] != ':' || (length > 0 && list[length - 1] == '\\'))) {
        length++;
    }
    return length;
}

/* The jobs of a section take its directories in turn. */
static const char *directory_of(const FioSection *section, uint32_t clone) {
    const char *const list = fio_text(section, "directory", ".");
    const char *at = list;
    for (uint32_t i = 0; i < clone; i++) {
        at += name_length(at);
        at = *at && at[1] ? at + 1 : list;
    }
    return arena_text(section->diag->arena, at, name_length(at));
}

static const char *formatted_name(const FioSection *section, uint32_t clone) {
    Arena *const arena = section->diag->arena;
    const char *const keywords[][2] = {{"$jobname", section->heading->name},
                                       {"$jobnum", arena_format(arena, "%u", clone)},
                                       {"$filenum", "0"}};
    const char *format = fio_text(section, "filename_format", "$jobname.$jobnum.$filenum");
    char *name = NULL;
    for (size_t used = 0;;) {
        const char *piece = format;
        size_t taken = 1;
        size_t added = 1;
        for (size_t i = 0; i < COUNT_OF(keywords); i++) {
            if (strncasecmp(format, keywords[i][0], strlen(keywords[i][0])) == 0) {
                piece = keywords[i][1];
                taken = strlen(keywords[i][0]);
                added = strlen(piece);
            }
        }
        ARENA_GROW(arena, name, used + added + 1);
        if (!*format || used > LONGEST_PATH) {
            return name;
        }
        memcpy(name + used, piece, added);
        used += added;
        format += taken;
    }
}

const char *fio_plan_file(const FioSection *section, uint32_t clone, bool *is_named) {
    /* fio takes a section that is named after a device to be for that device. */
    const char *const heading = section->heading->name;
    const bool is_device = strncmp(heading, "/dev/", strlen("/dev/")) == 0;
    const FioSetting *const setting = fio_find(section, "filename");
    const char *const name = setting ? setting->setting.value : is_device ? heading : NULL;
    if (setting && name[name_length(name)]) {
        fio_refuse(section, setting,
                   "a colon makes this several files, and ssdsim models one for each job; "
                   "name one");
    }
    *is_named = name || fio_find(section, "filename_format");
    return arena_format(section->diag->arena, "%s/%s", directory_of(section, name ? 0 : clone),
                        name ? name : formatted_name(section, clone));
}
