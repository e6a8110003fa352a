#include "core/trace/fields.h"

#include <string.h>
#include <strings.h>

enum { VOTING_LINES = 100, USUAL_COLUMNS = 5 };

/* The length of the blank at `at`, or 0. Spreadsheets and web pages leave no-break spaces. */
static size_t blank_length(const char *at, char separator) {
    if (*at == ' ' || (*at == '\t' && separator != '\t')) {
        return 1;
    }
    return at[0] == '\xc2' && at[1] == '\xa0' ? 2 : 0;
}

static size_t blanks_length(const char *text, char separator) {
    size_t length = 0;
    for (size_t one; (one = blank_length(text + length, separator)) > 0;) {
        length += one;
    }
    return length;
}

/* #N/A, #VALUE! and the like stand where a number should: the row must not vanish as a comment. */
static bool is_spreadsheet_error(const char *text) {
    const size_t name = strspn(text + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
    const char *const after = text + 1 + name;
    return strncmp(text, "#N/A", strlen("#N/A")) == 0 ||
           (name > 0 && (*after == '!' || *after == '?') && after[1] && strchr(",;\t", after[1]));
}

/* Between semicolons, a line may also start with an empty field. */
static bool is_comment(const char *text, char separator) {
    if (text[0] == ';') {
        return separator != ';' || text[1 + strcspn(text + 1, ";\n")] != ';';
    }
    if (text[0] == '#') {
        return !is_spreadsheet_error(text);
    }
    return (text[0] == '/' && text[1] == '/') || fields_is_separator_hint(text);
}

bool fields_is_separator_hint(const char *line) {
    const char *const word = line + (*line == '"');
    return word[0] == 's' && strncmp(word, "sep=", strlen("sep=")) == 0 &&
           strcspn(word, "\"\n") <= strlen("sep=;");
}

/* Moves the quoted text at `*from` down over its quotes, and returns where it then ends. */
static char *unquote(char **from) {
    char *to = *from;
    char *end = to; /* of the text, less its last blanks */
    char *at = to + 1 + blanks_length(to + 1, ' ');
    while (*at && (*at != '"' || at[1] == '"')) {
        at += *at == '"';
        const size_t blank = blank_length(at, ' ');
        *to++ = *at++;
        if (blank == 2) {
            *to++ = *at++;
        }
        end = blank ? end : to;
    }
    *from = at + (*at == '"');
    return end;
}

/* Ends the field that starts at `at` with a NUL. Returns the rest of the line, or NULL. */
static char *cut_field(char *at, char separator) {
    char *end = *at == '"' ? unquote(&at) : at;
    for (char *to = end; *at && *at != separator;) {
        const size_t blank = blank_length(at, separator);
        if (blank && separator == ' ') {
            break;
        }
        if (blank && at[blank] == '#' && at[blank + 1] == ' ') {
            at += strlen(at); /* a comment follows the row */
        } else if (blank) {
            *to++ = ' ';
            at += blank;
        } else {
            *to++ = *at++;
            end = to;
        }
    }
    char *const rest = *at ? at + max_u64(1, blank_length(at, separator)) : NULL;
    *end = '\0';
    return rest;
}

static void split_words(char *text, Fields *fields) {
    text += blanks_length(text, ' ');
    for (const bool wanted = !is_comment(text, ' ');
         wanted && *text && fields->count < MAX_FIELDS;) {
        fields->items[fields->count++] = text;
        while (*text && blank_length(text, ' ') == 0) {
            text++;
        }
        const size_t blanks = blanks_length(text, ' ');
        *text = '\0';
        text += blanks;
    }
}

void fields_split(char *text, char separator, Fields *fields) {
    fields->count = 0;
    if (separator == WORDS) {
        split_words(text, fields);
        return;
    }
    for (uint32_t index = 0; text && index < MAX_FIELDS; index++) {
        text += blanks_length(text, separator);
        if (index == 0 ? is_comment(text, separator) : separator == ' ' && *text == '#') {
            return;
        }
        fields->items[index] = text;
        text = cut_field(text, separator);
        if (*fields->items[index]) {
            fields->count = index + 1;
        }
    }
}

uint32_t fields_find(const Fields *fields, const char *name) {
    for (uint32_t i = 0; i < fields->count; i++) {
        if (strcasecmp(fields->items[i], name) == 0) {
            return i;
        }
    }
    return NO_INDEX;
}

static const char separators[] = ";\t,| ";
enum { SEPARATORS = sizeof separators - 1, SPACE = SEPARATORS - 1 };

/* The commonest separator of one line, as an index; the earlier of equals. Spaces count only
 * between words, not as padding, nor in the free text that may follow a row's own columns. */
static uint32_t line_vote(const char *line) {
    uint32_t counts[SEPARATORS] = {0};
    bool quoted = false;
    bool past_columns = false;
    char before = ',';
    for (const char *at = line; *at && *at != '\n' && (quoted || *at != '#'); at++) {
        quoted ^= *at == '"';
        const char *const found = quoted ? NULL : strchr(separators, *at);
        if (found && *at != ' ') {
            past_columns |= ++counts[found - separators] >= USUAL_COLUMNS;
        } else if (*at == ' ' && at[1] == ' ') {
            continue;
        } else if (found && !past_columns) {
            counts[SPACE] += !strchr(separators, before) && !strchr(";\t,|\n", at[1]);
        }
        before = *at;
    }
    uint32_t best = 0;
    for (uint32_t i = 1; i < SEPARATORS; i++) {
        best = counts[i] > counts[best] ? i : best;
    }
    return counts[best] ? best : SPACE;
}

static const char *next_line(const char *line) {
    const char *const end = line + strcspn(line, "\n");
    return *end ? end + 1 : end;
}

char fields_separator(const char *head) {
    uint32_t votes[SEPARATORS] = {0};
    uint32_t best = SPACE;
    for (uint32_t voters = 0; *head && voters < VOTING_LINES; head = next_line(head)) {
        const char *const line = head + blanks_length(head, ' ');
        const uint32_t after_mark = *line == ';' ? line_vote(line + 1) : SPACE;
        if (*line != '\n' && !is_comment(line, separators[after_mark])) {
            const uint32_t vote = line_vote(line);
            best = ++votes[vote] >= votes[best] ? vote : best; /* a row outvotes its title */
            voters++;
        }
    }
    return separators[best];
}

bool sample_next(Sample *sample) {
    while (*sample->rest) {
        const size_t length = min_u64(strcspn(sample->rest, "\n"), SAMPLE_BYTES - 1);
        memcpy(sample->text, sample->rest, length);
        sample->text[length] = '\0';
        sample->rest = next_line(sample->rest);
        sample->line++;
        fields_split(sample->text, sample->separator, &sample->fields);
        if (sample->fields.count > 0) {
            return true;
        }
    }
    return false;
}
