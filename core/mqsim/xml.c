#include "core/mqsim/xml.h"

#include <inttypes.h>
#include <string.h>

enum { MAX_DEPTH = 16, MAX_ELEMENTS = 2000, MAX_BYTES = 1 << 20 };

static const char blanks[] = " \t\n";

typedef struct {
    Diag *diag;
    const char *file;
    const char *at;
    uint64_t line;
    XmlDocument *document;
    uint32_t open[MAX_DEPTH];
    uint32_t depth;
} Reader;

bool xml_starts(const char *head) {
    return head[strspn(head, blanks)] == '<';
}

PRINTF_LIKE(2, 3)
static bool refuse(const Reader *reader, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *const cause = arena_vformat(reader->diag->arena, format, arguments);
    va_end(arguments);
    return diag_bad_input(reader->diag, "%s:%" PRIu64 ": %s", reader->file, reader->line, cause);
}

static void move_to(Reader *reader, const char *to) {
    for (; reader->at < to; reader->at++) {
        reader->line += *reader->at == '\n' && reader->at[1];
    }
}

static XmlElement *innermost(const Reader *reader) {
    return reader->depth ? &reader->document->elements[reader->open[reader->depth - 1]] : NULL;
}

static bool pass(Reader *reader, size_t opener, const char *closer) {
    const char *const end = strstr(reader->at + opener, closer);
    if (!end) {
        return refuse(reader, "this %.*s never ends; close it with %s", (int)opener, reader->at,
                      closer);
    }
    move_to(reader, end + strlen(closer));
    return true;
}

/* The > of the tag that `at` is inside, or NULL. */
static const char *tag_end(const char *at) {
    for (; at && *at && *at != '<'; at = at ? at + 1 : NULL) {
        if (*at == '>') {
            return at;
        }
        at = *at == '"' || *at == '\'' ? strchr(at + 1, *at) : at;
    }
    return NULL;
}

static bool open_element(Reader *reader, const char *name) {
    XmlDocument *const document = reader->document;
    XmlElement *const outer = innermost(reader);
    if (!outer && document->count) {
        return refuse(reader, "<%.60s> follows the end of <%.60s>; move it inside, or remove it",
                      name, document->elements[0].name);
    }
    if (outer && *outer->text) {
        return refuse(reader, "<%.60s> of line %" PRIu64 " is still open; close it with </%.60s>",
                      outer->name, outer->line, outer->name);
    }
    if (reader->depth == MAX_DEPTH || document->count == MAX_ELEMENTS) {
        return refuse(reader, "more than %d elements, or %d deep; is this MQSim's drive file?",
                      MAX_ELEMENTS, MAX_DEPTH);
    }
    const XmlElement element = {name, outer ? outer->name : "", "", reader->line, false};
    if (outer) {
        outer->has_children = true;
    }
    ARENA_GROW(reader->diag->arena, document->elements, document->count + 1);
    reader->open[reader->depth++] = document->count;
    document->elements[document->count++] = element;
    return true;
}

static bool close_element(Reader *reader, const char *name) {
    const XmlElement *const element = innermost(reader);
    if (!element) {
        return refuse(reader, "</%.60s> closes nothing; remove it", name);
    }
    if (strcmp(element->name, name) != 0) {
        return refuse(reader, "</%.60s> does not close <%.60s> of line %" PRIu64 "; write </%.60s>",
                      name, element->name, element->line, element->name);
    }
    reader->depth--;
    return true;
}

static bool read_tag(Reader *reader) {
    const bool closes = reader->at[1] == '/';
    const char *const start = reader->at + 1 + closes;
    const size_t length = strcspn(start, " \t\n/<>");
    const char *const end = tag_end(start + length);
    if (!length || !end) {
        return refuse(reader, "\"%.*s\" is not a tag; write <Name> or </Name>",
                      (int)min_u64(strcspn(reader->at, "\n"), 60), reader->at);
    }
    const char *const name = arena_text(reader->diag->arena, start, length);
    const bool good =
        closes ? close_element(reader, name)
               : open_element(reader, name) && (end[-1] != '/' || close_element(reader, name));
    move_to(reader, end + 1);
    return good;
}

static bool read_text(Reader *reader) {
    size_t length = strcspn(reader->at, "<");
    while (strchr(blanks, reader->at[length - 1])) {
        length--;
    }
    XmlElement *const element = innermost(reader);
    if (!element || element->has_children || *element->text) {
        return refuse(reader, "\"%.*s\" is no element's value; make it a <!-- comment -->",
                      (int)min_u64(strcspn(reader->at, "<\n"), 60), reader->at);
    }
    element->text = arena_text(reader->diag->arena, reader->at, length);
    move_to(reader, reader->at + length);
    return true;
}

static bool read_piece(Reader *reader) {
    if (strncmp(reader->at, "<!--", 4) == 0) {
        return pass(reader, 4, "-->");
    }
    if (strncmp(reader->at, "<?", 2) == 0) {
        return pass(reader, 2, "?>");
    }
    if (strncmp(reader->at, "<!DOCTYPE", 9) == 0) {
        return pass(reader, 9, ">");
    }
    if (strncmp(reader->at, "<!", 2) == 0) {
        return refuse(reader, "CDATA and the like are not read; write the value plainly");
    }
    return *reader->at == '<' ? read_tag(reader) : read_text(reader);
}

/* NULL after an error. */
static char *whole_text(Diag *diag, Lines *lines) {
    char *text = arena_alloc(diag->arena, 1, 1);
    size_t used = 0;
    for (Line line; lines_next(lines, &line);) {
        if (used + line.length > MAX_BYTES) {
            diag_bad_input(diag, "%s:%" PRIu64 ": over 1 MiB of XML; is this MQSim's drive file?",
                           lines_name(lines), line.number);
            return NULL;
        }
        ARENA_GROW(diag->arena, text, used + line.length + 2);
        memcpy(text + used, line.text, line.length);
        used += line.length;
        text[used++] = '\n';
    }
    return diag_ok(diag) ? text : NULL;
}

bool xml_read(Diag *diag, Lines *lines, XmlDocument *document) {
    *document = (XmlDocument){0};
    Reader reader = {diag, lines_name(lines), whole_text(diag, lines), 1, document, {0}, 0};
    if (!reader.at) {
        return false;
    }
    for (;;) {
        move_to(&reader, reader.at + strspn(reader.at, blanks));
        if (!*reader.at) {
            break;
        }
        if (!read_piece(&reader)) {
            return false;
        }
    }
    const XmlElement *const open = innermost(&reader);
    if (open) {
        return refuse(&reader,
                      "the file ends inside <%.60s> of line %" PRIu64 "; was it cut short?",
                      open->name, open->line);
    }
    return document->count || refuse(&reader, "the XML has no element; give MQSim's drive file");
}
