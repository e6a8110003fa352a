#include "core/trace/formats/stages.h"

#include "core/trace/formats/heading.h"

enum { SAMPLED_ROWS = 256, SAMPLED_COLUMNS = 16 };

static const char column_names[] = "action,act,event,eventtype,stage,phase,state";

/* What one column holds. */
typedef struct {
    Parsed first; /* request of a stage before completion */
    uint32_t rows[STAGE_OTHER + 1];
    Stage first_stage;
    bool named;
    bool is_action; /* so named, as blkparse's is */
    bool repeats;   /* another stage repeats `first`... */
    bool completes; /* ...and is a completion */
} Tally;

static Stage stage_named(const char *word) {
    static const char *const words[STAGE_OTHER] = {
        [STAGE_ISSUED] =
            "d,b,issue,issued,dispatch,dispatched,submit,submitted,start,started,begin,request,"
            "blockrqissue,blockblockrqissue",
        [STAGE_QUEUED] = "q,queue,queued,enqueue,arrive,arrival,blockbioqueue",
        [STAGE_COMPLETED] =
            "c,e,complete,completed,completion,done,end,ended,finish,finished,response,"
            "blockrqcomplete,blockblockrqcomplete",
        [STAGE_INSERTED] = "i,insert,inserted,blockrqinsert"};
    for (Stage stage = STAGE_ISSUED; stage < STAGE_OTHER; stage++) {
        if (words[stage] && heading_is(word, words[stage])) {
            return stage;
        }
    }
    return STAGE_OTHER;
}

static bool has_role(const Layout *layout, uint32_t column) {
    for (Role role = ROLE_TIME; role < ROLE_NONE; role++) {
        if (layout->columns[role] == column) {
            return true;
        }
    }
    return false;
}

static void count_row(Tally *tally, Stage stage, const Parsed *request) {
    const bool same = tally->first.sectors > 0 && tally->first.sector == request->sector &&
                      tally->first.sectors == request->sectors;
    tally->repeats |= same && stage != tally->first_stage && stage != STAGE_OTHER;
    tally->completes |= same && stage == STAGE_COMPLETED;
    if (stage != STAGE_COMPLETED && stage != STAGE_OTHER && tally->first.sectors == 0) {
        tally->first = *request;
        tally->first_stage = stage;
    }
    tally->rows[stage]++;
}

/* C and D might be drives, and "start" and "end" the phases of a benchmark, so a column must show a
 * request twice unless its name leaves no doubt. */
static Stage best_stage(const Tally *tally) {
    uint32_t known = 0;
    for (Stage stage = STAGE_ISSUED; stage < STAGE_OTHER; stage++) {
        known += tally->rows[stage];
    }
    const bool evident = tally->is_action || (tally->named && tally->repeats) ||
                         (tally->completes && known > tally->rows[STAGE_OTHER]);
    for (Stage stage = STAGE_ISSUED;
         evident && known * 4 >= tally->rows[STAGE_OTHER] && stage < STAGE_OTHER; stage++) {
        if (tally->rows[stage] > 0) {
            return stage;
        }
    }
    return STAGE_OTHER;
}

StageColumn stages_find(TraceSource *source, const Layout *layout, char separator) {
    Tally tallies[SAMPLED_COLUMNS] = {0};
    Sample sample = {.rest = lines_head(source->lines), .separator = separator};
    bool hopeless = false; /* rows without a word have no stage */
    for (uint32_t seen = 0; !hopeless && seen < SAMPLED_ROWS && sample_next(&sample); seen++) {
        const Row row = layout_parse(layout, &sample.fields, 1);
        hopeless = row.fits;
        for (uint32_t i = 0; i < min_u32(sample.fields.count, SAMPLED_COLUMNS); i++) {
            const char *const text = sample.fields.items[i];
            if (!row.fits) {
                tallies[i].named |= heading_is(text, column_names);
                tallies[i].is_action |= heading_is(text, "action,act,event,eventtype");
            } else if (!has_role(layout, i + 1)) {
                hopeless &= number_like(text);
                count_row(&tallies[i], stage_named(text), &row.request);
            }
        }
    }
    for (uint32_t i = 0; i < SAMPLED_COLUMNS; i++) {
        Stage stage = best_stage(&tallies[i]);
        Stage chosen = STAGE_AUTO;
        if (stage != STAGE_OTHER && config_read_one(source->config, "blkparse_action", &chosen)) {
            return (StageColumn){i + 1, chosen == STAGE_AUTO ? stage : chosen};
        }
    }
    return (StageColumn){0, STAGE_AUTO};
}

bool stages_leave_out(StageColumn stages, const Fields *row) {
    const char *const word = fields_at(row, stages.column - 1);
    return stages.column > 0 && *word && stage_named(word) != stages.taken &&
           !heading_is(word, column_names);
}
