/* Reads a layout file: rows of a name, a first sector and a size, in the columns that its header
 * gives, or else in that order. */
#ifndef HYBRID_MINING_LAYOUT_FILE_H
#define HYBRID_MINING_LAYOUT_FILE_H

#include "core/lines.h"

typedef struct {
    const char *path; /* of the layout, for messages */
    uint64_t line;
    char *name; /* may be changed; lasts until the next entry */
    uint64_t sector;
    uint64_t bytes;
    bool by_position; /* no header says where the name ends */
} LayoutEntry;

/* Calls `take` on each entry until it returns false. False after an error. */
bool layout_file_read(Diag *diag, const char *path,
                      bool (*take)(void *context, const LayoutEntry *), void *context);

/* Cuts a number off the end of a name that was read by position. False if it ends in none. */
bool layout_cut_number(char **name);

/* Reports bad input at the entry's line, with the form that an entry takes, and returns false. */
bool layout_refuse(Diag *diag, const LayoutEntry *entry, const char *cause);

#endif
