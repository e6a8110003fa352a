#include "app/serve/recording.h"

#include <inttypes.h>
#include <string.h>

bool recording_check_name(Diag *diag, const char *path) {
    static const char *const compressed[] = {".gz", ".xz", ".zst", ".bz2"};
    const char *const suffix = strrchr(path, '.');
    for (size_t i = 0; suffix && i < COUNT_OF(compressed); i++) {
        if (strcmp(suffix, compressed[i]) == 0) {
            return diag_bad_input(diag,
                                  "%s: a recording is plain text; leave out %s, and "
                                  "compress it afterwards",
                                  path, suffix);
        }
    }
    return true;
}

void recording_begin(FILE *file) {
    fputs("# time_ns device sector sectors op\n" STARTS_EMPTY_LINE, file);
}

void recording_add(FILE *file, const Arrival *arrival) {
    static const char letters[OP_KINDS] = {
        [OP_READ] = 'R', [OP_WRITE] = 'W', [OP_TRIM] = 'T', [OP_FLUSH] = 'F'};
    fprintf(file, "%" PRIu64 " 0 %" PRIu64 " %" PRIu32 " %c%s\n", arrival->arrival_ns,
            arrival->sector, arrival->sectors, letters[arrival->op], arrival->fua ? "F" : "");
}
