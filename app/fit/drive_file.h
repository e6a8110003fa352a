/* The parameter file of a fitted drive, which says where each value came from. */
#ifndef APP_FIT_DRIVE_FILE_H
#define APP_FIT_DRIVE_FILE_H

#include "app/fit/comparison.h"
#include "app/fit/search.h"

/* `inputs` ends in NULL. */
void drive_file_print(FILE *file, const Fit *fit, const Givens *givens,
                      const Comparison *comparison, const char *const *inputs);

#endif
