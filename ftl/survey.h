/* The first pass: notes which data existed before the trace, and then puts it in place. */
#ifndef FTL_SURVEY_H
#define FTL_SURVEY_H

#include "ftl/ftl.h"

/* Whether such a request tells of data that would not be there anyway. A trim never does. */
static inline bool survey_looks_at(const Ftl *ftl, Op op) {
    if (ftl->initial_data == INITIAL_READ) {
        return op == OP_READ;
    }
    const Aging *const aging = &ftl->aging;
    const bool is_full =
        aging->aged_ratio == 1 && aging->aged && aging->aging_model != AGING_INVALID;
    return ftl->initial_data == INITIAL_TOUCHED && op != OP_TRIM && !is_full;
}

void survey_add_request(Ftl *ftl, uint64_t sector, uint32_t sectors);
void survey_add_range(Ftl *ftl, UnitRange range);

/* Sorts and joins the filled ranges, and drops the seen units that lie in them. */
void survey_merge(Survey *survey, Arena *arena);

/* After that: how many units from `first` on exist. */
uint32_t survey_units_from(const Survey *survey, uint32_t first);

/* Writes it all to the empty drive: the filled ranges by formula, and the rest one by one. */
void survey_place(Ftl *ftl);

#endif
