/* A reader's fields as numbers, with the messages that all formats share. */
#include "core/trace/format.h"

static bool accept(const TraceSource *source, uint64_t line, const char *what, const char *text,
                   NumberStatus status) {
    if (status == NUMBER_ROUNDED) {
        loader_note(source->loader, "a time was rounded to whole ns", line);
    }
    return status == NUMBER_OK || status == NUMBER_ROUNDED ||
           source_refuse(source, line,
                         "%s \"%.40s\" %s; fix the line, or check that the format is %s", what,
                         text, number_problem(status), source->info->format);
}

bool source_whole(const TraceSource *source, uint64_t line, const char *what, const char *text,
                  uint64_t *value) {
    return accept(source, line, what, text, number_whole(text, value));
}

bool source_time(const TraceSource *source, uint64_t line, const char *what, const char *text,
                 uint64_t unit_ns, uint64_t *ns) {
    return accept(source, line, what, text, number_scaled(text, unit_ns, ns));
}
