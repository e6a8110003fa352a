#include "core/trace/workload/fio_file.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_TEXT_BYTES = 8192 };

typedef struct {
    FioFile *file;
    Diag *diag;
    bool in_section;
    bool in_global;
    uint32_t depth;
} Reader;

/* No line of a trace is just a name in brackets. */
bool fio_file_detect(const char *head) {
    const char *at = head + strspn(head, " \t\n");
    while (*at == '#' || *at == ';') {
        at += strcspn(at, "\n");
        at += strspn(at, " \t\n");
    }
    const size_t length = strcspn(at, "]\n");
    if (*at != '[' || at[length] != ']') {
        return false;
    }
    at += length + 1;
    return strchr("#;\n", at[strspn(at, " \t")]) != NULL;
}

static char *trimmed(char *text) {
    text += strspn(text, " \t");
    for (size_t length = strlen(text); length > 0 && strchr(" \t", text[length - 1]);) {
        text[--length] = '\0';
    }
    return text;
}

static bool refuse(const Reader *reader, const Setting *place, const char *cause) {
    return diag_bad_input(reader->diag, "%s:%" PRIu64 ": %s", place->file, place->line, cause);
}

static void note_variable(const Reader *reader, const char *name, const char *value) {
    Arena *const arena = reader->diag->arena;
    const char *const known = reader->file->environment;
    const char *const entry = arena_format(arena, " %s=%s", name, value);
    if (!known) {
        reader->file->environment = entry;
    } else if (!strstr(known, entry) && strlen(known) < MOST_TEXT_BYTES) {
        reader->file->environment = arena_format(arena, "%s%s", known, entry);
    }
}

/* The value of the variable at `at`, which is `length` long; NULL if it has none. The keywords that
 * describe the machine have none, since a run must not depend on it. */
static const char *variable(const Reader *reader, const char *at, size_t *length, bool matters) {
    static const char *const keywords[] = {"$pagesize", "$mb_memory", "$ncpus"};
    for (size_t i = 0; i < COUNT_OF(keywords); i++) {
        *length = strlen(keywords[i]);
        if (strncmp(at, keywords[i], *length) == 0) {
            return i == 0 ? "4096" : NULL;
        }
    }
    *length = strcspn(at, "}") + 1;
    if (at[1] != '{' || at[*length - 1] != '}') {
        *length = 1;
        return "$";
    }
    const char *const name = arena_text(reader->diag->arena, at + 2, *length - 3);
    const char *const value = getenv(name);
    if (value && matters) {
        note_variable(reader, name, value);
    }
    return value;
}

/* A variable without a value stays as it is written. NULL after an error. */
static char *expand(const Reader *reader, FioSetting *setting, const char *text, bool matters) {
    char expanded[MOST_TEXT_BYTES];
    size_t used = 0;
    for (size_t length = 0; *text; text += length) {
        length = strcspn(text, "$");
        const char *const value = length ? NULL : variable(reader, text, &length, matters);
        if (!value && *text == '$') {
            setting->unknown = arena_text(reader->diag->arena, text, length);
        }
        const char *const piece = value ? value : text;
        const size_t added = value ? strlen(value) : length;
        if (used + added >= sizeof expanded) {
            refuse(reader, &setting->setting, "the line is longer than fio's 8 KiB; shorten it");
            return NULL;
        }
        used += (size_t)snprintf(expanded + used, added + 1, "%.*s", (int)added, piece);
    }
    return trimmed(arena_text(reader->diag->arena, used ? expanded : "", used));
}

static bool read_heading(Reader *reader, FioSetting *place, char *text) {
    const size_t length = strlen(text);
    if (reader->depth > 0) {
        return refuse(reader, &place->setting,
                      "an included file may not have a [section]; move it to the job file");
    }
    if (length < 3 || text[length - 1] != ']') {
        return refuse(reader, &place->setting, "a section starts with [NAME], alone on its line");
    }
    text[length - 1] = '\0';
    const char *const name = expand(reader, place, text + 1, true);
    FioFile *const file = reader->file;
    reader->in_section = true;
    /* As in fio, [global-2] and [globals] count too. */
    reader->in_global = !name || strncmp(name, "global", strlen("global")) == 0;
    if (!reader->in_global) {
        ARENA_GROW(reader->diag->arena, file->headings, file->heading_count + 1);
        file->headings[file->heading_count++] =
            (FioHeading){name, place->setting.line, file->setting_count, file->setting_count};
    }
    return name != NULL;
}

static bool read_setting(const Reader *reader, FioSetting *setting, char *text) {
    FioFile *const file = reader->file;
    if (!reader->in_section) {
        return refuse(reader, &setting->setting,
                      "a key outside any section; put [global] or a job's [NAME] before it");
    }
    if (file->setting_count == MAX_SETTINGS) {
        return refuse(reader, &setting->setting, "more than 20,000 keys; is this a job file?");
    }
    char *const equals = text + strcspn(text, "=");
    const char *const value = *equals ? equals + 1 : "";
    *equals = '\0';
    setting->setting.key = expand(reader, setting, text, true);
    if (!setting->setting.key) {
        return false;
    }
    setting->key = fio_key_find(setting->setting.key);
    setting->is_global = reader->in_global;
    /* The others may hold passwords, which must not reach the results. */
    setting->setting.value = expand(reader, setting, value, setting->key.kind == FIO_SHAPES);
    ARENA_GROW(reader->diag->arena, file->settings, file->setting_count + 1);
    file->settings[file->setting_count++] = *setting;
    if (!reader->in_global) {
        file->headings[file->heading_count - 1].end = file->setting_count;
    }
    return setting->setting.value != NULL;
}

static bool read_lines(Reader *reader, Lines *lines);

/* Like fio, it looks in the current folder, and then beside the file that names it. */
static bool read_include(Reader *reader, FioSetting *place, const char *name) {
    Arena *const arena = reader->diag->arena;
    place->setting.value = expand(reader, place, name, true);
    if (!place->setting.value) {
        return false;
    }
    if (reader->depth == MAX_INCLUDE_DEPTH || reader->file->include_count == MAX_INCLUDED_FILES) {
        return refuse(reader, &place->setting, "too many includes; does a file include itself?");
    }
    const char *path = place->setting.value;
    if (lines_unreadable(path) || strcmp(path, "-") == 0) {
        path = setting_path(arena, &place->setting);
    }
    const char *const problem = lines_unreadable(path);
    if (problem) {
        return refuse(reader, &place->setting,
                      arena_format(arena, "cannot include %.200s: %s", path, problem));
    }
    Lines *const lines = lines_open(reader->diag, path);
    if (!lines) {
        return false;
    }
    FioFile *const file = reader->file;
    ARENA_GROW(arena, file->includes, file->include_count + 1);
    file->includes[file->include_count++] = path;
    reader->depth++;
    const bool read = read_lines(reader, lines);
    reader->depth--;
    lines_close(lines);
    return read;
}

static bool read_lines(Reader *reader, Lines *lines) {
    static const char include[] = "include";
    bool good = true;
    for (Line line; good && lines_next(lines, &line);) {
        line.text[strcspn(line.text, "#;")] = '\0';
        char *const text = trimmed(line.text);
        const size_t word = strcspn(text, " \t");
        FioSetting setting = {.setting = {.file = lines_name(lines), .line = line.number}};
        if (*text == '[') {
            good = read_heading(reader, &setting, text);
        } else if (word == strlen(include) && text[word] && strncmp(text, include, word) == 0) {
            good = read_include(reader, &setting, text + word);
        } else if (*text) {
            good = read_setting(reader, &setting, text);
        }
    }
    return diag_ok(reader->diag);
}

bool fio_file_read(FioFile *file, Diag *diag, Lines *lines) {
    Reader reader = {.file = file, .diag = diag};
    *file = (FioFile){0};
    if (!read_lines(&reader, lines)) {
        return false;
    }
    file->environment = file->environment ? file->environment + 1 : NULL;
    return file->heading_count > 0 ||
           diag_bad_input(reader.diag, "%s:1: there is no job; add a section such as [job1]",
                          lines_name(lines));
}
