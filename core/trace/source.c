/* Small services that most readers want. */
#include "core/trace/format.h"

#include <inttypes.h>

bool source_refuse(const TraceSource *source, uint64_t line, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *const cause = arena_vformat(source->diag->arena, format, arguments);
    va_end(arguments);
    return diag_bad_input(source->diag, "%s:%" PRIu64 ": %s", source->info->name, line, cause);
}

uint64_t source_next_row(const TraceSource *source, char separator, Fields *fields) {
    for (Line line; lines_next(source->lines, &line);) {
        fields_split(line.text, separator, fields);
        if (fields->count > 0) {
            return line.number;
        }
    }
    return 0;
}
