#include "buffer/report.h"

/* A cause has no comma, so that scripts can go on splitting results.csv at them. */
static void explain(Results *results, const BufferAdvice *advice, const char *cause,
                    const char *remedy) {
    results_text(results, "no_difference", cause);
    if (cause && !advice->is_unwanted) {
        results_line(results, "", "{no_difference}");
        results_line(results, "", remedy);
    }
}

void buffer_report(const Buffer *buffer, const BufferAdvice *advice, Results *results) {
    const Policy *const policy = buffer->policy;
    const bool acted = !policy->report || policy->report(buffer->state, results);
    if (!buffer->counts.evictions) {
        explain(results, advice, "nothing was evicted: no policy could make a difference",
                advice->to_evict);
    } else if (policy->favours == FAVOURS_PARTIAL && !acted) {
        explain(results, advice, "the policy kept no partial page and so acted as lru",
                advice->for_partial_pages);
    } else if (policy->favours == FAVOURS_DIRTY && advice->for_clean_pages) {
        explain(results, advice, "no page is ever clean: the policy acted as lru",
                advice->for_clean_pages);
    } else {
        explain(results, advice, NULL, NULL);
    }
}
