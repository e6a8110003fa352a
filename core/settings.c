#include "core/settings.h"

#include "core/mqsim/drive.h"
#include "core/mqsim/xml.h"
#include "core/shipped.h"

#include <inttypes.h>
#include <string.h>

static bool read_file(Settings *settings, const char *path, uint32_t depth);

const char *setting_origin(Arena *arena, const Setting *setting) {
    return setting->file ? arena_format(arena, "%s:%" PRIu64, setting->file, setting->line)
                         : "--set";
}

const char *setting_path(Arena *arena, const Setting *setting) {
    const char *const slash = setting->file ? strrchr(setting->file, '/') : NULL;
    const char *const path = slash && setting->value[0] != '/'
                                 ? arena_format(arena, "%.*s/%s", (int)(slash - setting->file),
                                                setting->file, setting->value)
                                 : setting->value;
    const char *const shipped = input_exists(path) ? NULL : shipped_input(arena, setting->value);
    return shipped ? shipped : path;
}

static bool is_blank(char c) {
    return c == ' ' || c == '\t';
}

static char *normal_key(Arena *arena, const char *text, size_t length) {
    char *const key = arena_alloc(arena, length + 1, 1);
    size_t used = 0;
    bool gap = false;
    for (size_t i = 0; i < length; i++) {
        const char c = text[i];
        if (is_blank(c) || c == '_' || c == '-') {
            gap = used > 0 && !strchr("[.", key[used - 1]);
            continue;
        }
        if (gap && !strchr("[].", c)) {
            key[used++] = '_';
        }
        gap = false;
        key[used++] = (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
    }
    return key;
}

static char *trimmed_value(Arena *arena, const char *start, const char *end) {
    while (start < end && is_blank(*start)) {
        start++;
    }
    while (end > start && is_blank(end[-1])) {
        end--;
    }
    const bool quoted = end - start >= 2 && *start == '"' && end[-1] == '"';
    return arena_text(arena, start + quoted, (size_t)(end - start - quoted - quoted));
}

static bool include(Settings *settings, const Setting *setting, uint32_t depth) {
    Diag *const diag = settings->diag;
    const char *const origin = setting_origin(diag->arena, setting);
    if (depth >= MAX_INCLUDE_DEPTH || settings->files >= MAX_INCLUDED_FILES) {
        return diag_bad_input(diag,
                              "%s: includes go more than %d deep or take in more than %d files; "
                              "does a file include itself?",
                              origin, MAX_INCLUDE_DEPTH, MAX_INCLUDED_FILES);
    }
    const char *const path = setting_path(diag->arena, setting);
    const char *const problem = lines_unreadable(path);
    if (problem) {
        return diag_bad_input(diag,
                              "%s: cannot include %s: %s; name a file relative to this one, or a "
                              "shipped preset or workload",
                              origin, path, problem);
    }
    return read_file(settings, path, depth + 1);
}

static bool add(Settings *settings, Setting setting) {
    Diag *const diag = settings->diag;
    if (settings->count == MAX_SETTINGS) {
        return diag_bad_input(diag, "%s: more than %d settings; is this a parameter file?",
                              setting_origin(diag->arena, &setting), MAX_SETTINGS);
    }
    ARENA_GROW(diag->arena, settings->items, settings->count + 1);
    settings->items[settings->count++] = setting;
    return true;
}

/* Takes the statement in [start, end). `place` says where it stands. */
static bool add_statement(Settings *settings, Setting place, const char *start, const char *end,
                          uint32_t depth) {
    Diag *const diag = settings->diag;
    const char *const equals = memchr(start, '=', (size_t)(end - start));
    if (equals) {
        place.key = normal_key(diag->arena, start, (size_t)(equals - start));
        place.value = trimmed_value(diag->arena, equals + 1, end);
    }
    if (!equals || !*place.key || !*place.value) {
        return diag_bad_input(diag, "%s: \"%.*s\" is not a setting; write key = value%s",
                              setting_origin(diag->arena, &place),
                              (int)min_u64((uint64_t)(end - start), 60), start,
                              place.file ? ", or start a comment with #" : "");
    }
    if (place.file && *start == '-') {
        diag_warn(diag, "%s: %s takes effect, as - starts no comment; # does",
                  setting_origin(diag->arena, &place), place.key);
    }
    if (strcmp(place.key, "include") == 0) {
        return include(settings, &place, depth);
    }
    return add(settings, place);
}

static const char *statement_end(const char *at) {
    for (bool quoted = false; *at && (quoted || (*at != ';' && *at != '#')); at++) {
        quoted ^= *at == '"';
    }
    return at;
}

/* A setting pasted from a web page or a PDF often has no-break spaces. */
static void plain_spaces(char *text) {
    for (char *at = text; (at = strstr(at, "\xc2\xa0"));) {
        at[0] = at[1] = ' ';
    }
}

/* A semicolon where a statement should start ends none, and is the comment of INI files. */
static bool starts_comment(const char *at) {
    return *at == '#' || *at == ';' || strncmp(at, "//", 2) == 0;
}

static void note_file(Settings *settings, const Lines *lines) {
    ARENA_GROW(settings->diag->arena, settings->paths, settings->files + 1);
    settings->paths[settings->files++] = lines_name(lines);
}

static bool add_from_xml(void *context, const char *key, const char *value, uint64_t line) {
    Settings *const settings = context;
    return add(settings, (Setting){key, value, settings->paths[settings->files - 1], line});
}

static bool read_xml(Settings *settings, Lines *lines) {
    note_file(settings, lines);
    return mqsim_read_drive(settings->diag, lines, add_from_xml, settings);
}

static bool read_statements(Settings *settings, Lines *lines, uint32_t depth) {
    note_file(settings, lines);
    for (Line line; lines_next(lines, &line);) {
        const Setting place = {.file = lines_name(lines), .line = line.number};
        plain_spaces(line.text);
        const char *at = line.text + strspn(line.text, " \t");
        while (*at && !starts_comment(at)) {
            const char *const end = statement_end(at);
            if (!add_statement(settings, place, at, end, depth)) {
                return false;
            }
            at = end + strspn(end, ";");
            at += strspn(at, " \t");
        }
    }
    return diag_ok(settings->diag);
}

static bool read_file(Settings *settings, const char *path, uint32_t depth) {
    Lines *const lines = lines_open(settings->diag, path);
    if (!lines) {
        return false;
    }
    const char *const head = lines_head(lines);
    const bool read = head && (xml_starts(head) ? read_xml(settings, lines)
                                                : read_statements(settings, lines, depth));
    lines_close(lines);
    return read;
}

bool settings_read_file(Settings *settings, const char *path) {
    const uint32_t before = settings->count;
    return read_file(settings, path, 0) &&
           (settings->count > before ||
            diag_bad_input(settings->diag,
                           "%s:1: the file is empty of settings; write lines such as "
                           "dram_capacity = 8MiB;",
                           path));
}

bool settings_read_lines(Settings *settings, Lines *lines) {
    return read_statements(settings, lines, 0);
}

bool settings_add_override(Settings *settings, const char *assignment) {
    const char *end = assignment + strlen(assignment);
    end -= end > assignment && end[-1] == ';';
    return add_statement(settings, (Setting){0}, assignment, end, 0);
}
