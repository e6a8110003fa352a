/* The folder that --out names. docs/sweeps.md gives its format:
 *   sweep.json              the grid, and the fingerprint of each cell
 *   pending.json            the same, of a sweep that is to take that one's place when it ends
 *   cells/FINGERPRINT.json  one record
 * Each file appears whole, and no two cells share one, so jobs on many machines need no lock. */
#ifndef APP_SWEEP_FOLDER_H
#define APP_SWEEP_FOLDER_H

#include "app/sweep/grid.h"

typedef struct {
    const char *folder;
    Grid *grid;
    uint64_t *fingerprints;    /* by cell */
    const char *const *inputs; /* files that no output may replace */
} Plan;

/* Refuses a folder that a later release wrote, or whose sweep.json is another program's. */
bool folder_check(Diag *diag, const char *folder);

/* Makes it, with any parents. */
bool folder_create(Diag *diag, const char *folder);

/* True for a regular file. */
bool folder_holds(const char *path);

/* Whether sweep.json names a finished cell that `plan` does not. */
bool folder_displaces(Arena *arena, const Plan *plan);

/* Writes the plan of a sweep that begins: as pending.json if it would displace results. */
bool folder_announce(Diag *diag, const Plan *plan);

/* Writes sweep.json, and ends this plan's time as pending.json. */
bool folder_write_plan(Diag *diag, const Plan *plan);

/* Fills the zeroed grid and the fingerprints: from pending.json if all its cells have results. */
bool folder_read_plan(Diag *diag, Plan *plan);

bool folder_write_record(Diag *diag, const char *folder, uint64_t fingerprint, const char *record);

/* NULL if there is none. */
const char *folder_read_record(Arena *arena, const char *folder, uint64_t fingerprint);

#endif
