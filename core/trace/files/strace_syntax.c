#include "core/trace/files/strace_syntax.h"

#include "core/trace/number.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* Process IDs and pauses lie far below this, and dates far above. */
#define FIRST_EPOCH_SECOND UINT64_C(100000000)
#define LAST_EPOCH_SECOND UINT64_C(9000000000)

static const char *skip_blanks(const char *at) {
    return at + strspn(at, " \t");
}

/* Stops at LAST_EPOCH_SECOND, leaving digits that no caller accepts. */
static const char *scan_whole(const char *at, uint64_t *value) {
    for (*value = 0; is_digit(*at) && *value < LAST_EPOCH_SECOND / 10; at++) {
        *value = *value * 10 + (uint64_t)(*at - '0');
    }
    return at;
}

static const char *scan_pid(const char *line, StracePrefix *prefix) {
    const bool bracketed = strncmp(line, "[pid ", 5) == 0;
    uint64_t pid = 0;
    const char *at = scan_whole(bracketed ? skip_blanks(line + 5) : line, &pid);
    if (pid == 0 || pid >= FIRST_EPOCH_SECOND || !*at || !strchr(" \t<]", *at)) {
        return line;
    }
    prefix->pid = pid;
    if (*at == '<') {
        prefix->command = at + 1;
        prefix->command_length = strcspn(prefix->command, ">\n");
        at = prefix->command + prefix->command_length;
        at += *at == '>';
    }
    return at + (*at == ']');
}

static const char *scan_stamp(const char *start, StracePrefix *prefix) {
    uint64_t seconds = 0;
    const char *at = scan_whole(start, &seconds);
    StampKind kind = seconds < FIRST_EPOCH_SECOND ? STAMP_RELATIVE : STAMP_EPOCH;
    for (int i = 0; i < 2 && *at == ':' && seconds < 24 * UINT64_C(60); i++) {
        uint64_t part = 0;
        at = scan_whole(at + 1, &part);
        seconds = seconds * 60 + part;
        kind = STAMP_CLOCK;
    }
    uint64_t time_ns = seconds * SECOND;
    const bool whole_seconds = *at != '.' && *at != ',';
    at = number_add_fraction(at, &time_ns);
    if (!is_digit(*start) || (*at != ' ' && *at != '\t')) {
        return start;
    }
    prefix->stamp = kind;
    prefix->time_ns = time_ns;
    prefix->whole_seconds = whole_seconds;
    return at;
}

/* The "(+ 0.1)" of -r beside -t, and the "[n]" of -n and -i. */
static const char *skip_extras(const char *at) {
    for (at = skip_blanks(at); *at == '[' || strncmp(at, "(+", 2) == 0;) {
        const char *const end = at + 1 + strspn(at + 1, "+ .?0123456789abcdef");
        if (*end != ']' && *end != ')') {
            break;
        }
        at = skip_blanks(end + 1);
    }
    return at;
}

StracePrefix strace_prefix(const char *line) {
    StracePrefix prefix = {0};
    const char *const stamp = skip_blanks(scan_pid(line, &prefix));
    prefix.length = (size_t)(skip_extras(scan_stamp(stamp, &prefix)) - line);
    return prefix;
}

size_t strace_call_name(const char *text) {
    const size_t length = strspn(text, "abcdefghijklmnopqrstuvwxyz_0123456789");
    return text[length] == '(' && !is_digit(*text) ? length : 0;
}

/* `at` is on the opening mark. Returns the closing one, or the last character. */
static char *closing_mark(char *at, char mark) {
    while (at[1] && *++at != mark) {
        at += *at == '\\' && at[1];
    }
    return at;
}

/* The comma or parenthesis that ends an argument, or the end of the text. */
static char *argument_end(char *at) {
    for (uint32_t depth = 0; *at && (depth > 0 || (*at != ',' && *at != ')')); at++) {
        if (*at == '"') {
            at = closing_mark(at, '"');
        } else if (*at == '<' && (at[1] == '/' || at[1] == '\\')) {
            at = closing_mark(at, '>');
        } else if (*at == '(' || *at == '[' || *at == '{') {
            depth++;
        } else if (*at == ')' || *at == ']' || *at == '}') {
            depth -= depth > 0;
        }
    }
    return at;
}

bool strace_split(char *text, StraceCall *call) {
    uint32_t count = 0;
    char *at = text;
    for (char mark = '('; mark != ')'; *at = '\0') {
        char *const start = at + 1 + strspn(at + 1, " ");
        if (count < MAX_CALL_ARGUMENTS) {
            call->arguments[count++] = start;
        }
        at = argument_end(start);
        mark = *at;
        if (!mark) {
            return false;
        }
    }
    while (count < MAX_CALL_ARGUMENTS) {
        call->arguments[count++] = at;
    }
    at += 1 + strspn(at + 1, " \t");
    if (*at != '=') {
        return false;
    }
    call->result = at + 1 + strspn(at + 1, " \t");
    return *call->result != '\0';
}

char *strace_cut_element(char *text) {
    char *const end = argument_end(text);
    char *const next = *end ? end + 1 + strspn(end + 1, " ") : NULL;
    *end = '\0';
    return next;
}

bool strace_number(const char *text, uint64_t *value) {
    if (!is_digit(*text)) {
        return false;
    }
    char *end = NULL;
    errno = 0;
    *value = strtoull(text, &end, text[1] == 'x' ? 16 : 10);
    return errno == 0 && !isalpha((unsigned char)*end) && *end != '.';
}

bool strace_field(const char *text, const char *label, uint64_t *value) {
    const char *const at = strstr(text, label);
    return at && strace_number(at + strlen(label), value);
}

/* `*at` is behind the backslash, and moves past the escape. */
static char unescaped(const char **at) {
    static const char letters[] = "tnvfr";
    const bool hex = **at == 'x';
    const char *const digits = *at + hex;
    const size_t length = strspn(digits, hex ? "0123456789abcdef" : "01234567");
    if (length == 0) {
        const char *const letter = strchr(letters, *(*at)++);
        return (char)(letter ? '\t' + (letter - letters) : (*at)[-1]);
    }
    char number[4] = {0};
    const size_t taken = min_u64(length, hex ? 2 : 3);
    memcpy(number, digits, taken);
    *at = digits + taken;
    return (char)strtoul(number, NULL, hex ? 16 : 8);
}

static char *decoded(char *text, const char *stops) {
    char *out = text;
    for (const char *at = text; *at && !strchr(stops, *at);) {
        const char c = *at++;
        *out++ = (char)(c == '\\' && *at ? unescaped(&at) : c);
    }
    *out = '\0';
    return text;
}

char *strace_string(char *text) {
    return *text == '"' ? decoded(text + 1, "\"") : NULL;
}

char *strace_annotation(char *text) {
    static const char deleted[] = " (deleted)"; /* older versions put it inside the brackets */
    char *const mark = text + strcspn(text, "< ");
    if (*mark != '<') {
        return NULL;
    }
    char *const path = decoded(mark + 1, "<>");
    const size_t length = strlen(path);
    if (length >= sizeof deleted && strcmp(path + length - strlen(deleted), deleted) == 0) {
        path[length - strlen(deleted)] = '\0';
    }
    return path;
}

void strace_tidy_path(char *path) {
    char *const root = path + (*path == '/');
    char *floor = root; /* the leading .. of a relative path stay */
    char *out = root;
    for (const char *at = root; *at; at += strspn(at, "/")) {
        const size_t length = strcspn(at, "/");
        const bool up = length == 2 && at[0] == '.' && at[1] == '.';
        if (up && (out > floor || root > path)) {
            while (out > floor && *--out != '/') {
            }
        } else if (length > 1 || (length == 1 && *at != '.')) {
            if (out > root) {
                *out++ = '/';
            }
            memmove(out, at, length);
            out += length;
            floor = up ? out : floor;
        }
        at += length;
    }
    *out = '\0';
}
