/* Puts a sweep's tables and plan in its folder, at the cost of nothing that is there: not a file of
 * the user's, and not the results of an earlier sweep. */
#ifndef APP_SWEEP_PUBLISH_H
#define APP_SWEEP_PUBLISH_H

#include "app/sweep/folder.h"

/* Refuses a folder in which a table of this grid would replace a file that no sweep wrote. */
bool publish_check(Diag *diag, const char *folder, const Grid *grid);

/* Sets `*written`, unless gaps would take the place of finished results: a warning then says so. */
bool publish(Diag *diag, const Plan *plan, bool *written);

#endif
