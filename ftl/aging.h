/* The state of the flash when time starts. Every model costs by the block, not by the page. */
#ifndef FTL_AGING_H
#define FTL_AGING_H

#include "ftl/ftl.h"

extern const OptionTable aging_options;

bool aging_read(Aging *aging, Config *config);

static inline bool aging_is(const Aging *aging, AgingModel model) {
    return aging->aged && aging->aging_model == model;
}

static inline bool aging_adds_data(const Aging *aging) {
    return aging->aged && aging->aging_model != AGING_INVALID;
}

/* Call once, after the survey, whether or not the drive is to be aged. */
void aging_apply(Ftl *ftl, Diag *diag);

#endif
