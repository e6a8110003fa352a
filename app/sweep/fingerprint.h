/* One number for everything that a cell's result depends on: the program's own bytes, every
 * setting, and the content of the trace and of each file that a setting names. */
#ifndef APP_SWEEP_FINGERPRINT_H
#define APP_SWEEP_FINGERPRINT_H

#include "app/sweep/cell.h"

/* Remembers files, so that each is hashed once in a sweep unless it changes. */
typedef struct Fingerprinter Fingerprinter;

/* `program` is argv[0]. Each file that it comes upon is added to `inputs`. */
Fingerprinter *fingerprinter_open(Arena *arena, const char *program, Names *inputs);

/* By the files as they were when it first came upon each. It works in `scratch`. */
uint64_t fingerprint_cell(Fingerprinter *fingerprinter, Arena *scratch, const Cell *cell);

/* Has it look at every file again. */
void fingerprinter_refresh(Fingerprinter *fingerprinter);

uint64_t hash_text(uint64_t hash, const char *text);

#endif
