/* Keys that stand where they mean nothing: where each belongs, or what it may be a slip for. */
#ifndef CORE_STRAYS_H
#define CORE_STRAYS_H

#include "core/options.h"
#include "core/settings.h"

typedef enum { PLACE_PARAMETERS, PLACE_SET, PLACE_WORKLOAD } Place;

/* For a key that `place` does not take: "it belongs in ...", "did you mean ...?", or NULL. */
const char *stray_advice(Arena *arena, const OptionTable *catalog, const char *key, Place place);

/* One warning for each parameter file among `strays`, with all its unknown keys. */
void strays_warn(Diag *diag, const OptionTable *catalog, const Setting *const *strays,
                 uint32_t count);

#endif
