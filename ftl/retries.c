#include "ftl/retries.h"

#include "core/quantity.h"

#include <string.h>

enum { MOST_RETRIES = 100 };

static const Option options[] = {
    {OPTION(Retries, read_retries, OPTION_TEXT, "0"),
     .help =
         "Mean retries of a read, by its block's wear, as ERASES:RETRIES pairs. 1000:0.5 2000:3 is "
         "0.5 from 1000 erases on, and 3 from 2000. A lone number holds for any wear"},
    {OPTION(Retries, read_disturb_limit, OPTION_COUNT, "0"), .max = 4e9,
     .help = "A block is rewritten after this many page reads; 0 is never"},
};

const OptionTable retry_options = {"SSD read errors", options, COUNT_OF(options), NULL};

static bool parse_step(char *text, RetryStep *step) {
    char *const colon = strchr(text, ':');
    *step = (RetryStep){0, 0};
    if (colon) {
        *colon = '\0';
    }
    return (!colon || parse_count(text, &step->erases)) &&
           parse_real(colon ? colon + 1 : text, &step->retries) && step->retries <= MOST_RETRIES;
}

bool retries_read(Retries *retries, Config *config, uint64_t seed) {
    static const char separators[] = ", \t";
    Arena *const arena = config_diag(config)->arena;
    if (!config_read(config, &retry_options, retries)) {
        return false;
    }
    retries->random = random_seeded(seed, "retries");
    char *const text = arena_text(arena, retries->read_retries, strlen(retries->read_retries));
    char *rest = NULL;
    uint32_t count = 0;
    bool has_any = false;
    for (char *word = strtok_r(text, separators, &rest); word;
         word = strtok_r(NULL, separators, &rest)) {
        ARENA_GROW(arena, retries->steps, count + 1);
        RetryStep *const step = &retries->steps[count++];
        if (!parse_step(word, step) || (count > 1 && step->erases <= step[-1].erases)) {
            return config_refuse(config, "read_retries",
                                 "give ERASES:RETRIES pairs in order of erases, with at most %d "
                                 "retries, such as 1000:0.5 2000:3",
                                 MOST_RETRIES);
        }
        has_any |= step->retries > 0;
    }
    retries->step_count = has_any ? count : 0;
    return true;
}

/* A fraction is the chance of one more. */
uint32_t retries_draw(Retries *retries, uint64_t erases) {
    double mean = 0;
    for (uint32_t i = 0; i < retries->step_count && retries->steps[i].erases <= erases; i++) {
        mean = retries->steps[i].retries;
    }
    return mean > 0 ? (uint32_t)(mean + random_unit(&retries->random)) : 0;
}
