#include "buffer/policy.h"

#include "core/quantity.h"

#include <string.h>

uint32_t policy_pages(const PolicySetup *setup, double share) {
    /* The slack keeps 29% of 100 from rounding down to 28. */
    return (uint32_t)(share * setup->table->capacity + 1e-6);
}

bool policy_share_argument(const PolicySetup *setup, double share, uint32_t *pages) {
    const char *const text = setup->arguments;
    if (*text && !(strchr(text, '%') && parse_share(text, &share) && share <= 1)) {
        return config_refuse(setup->config, setup->key,
                             "'%s' is not a share of the capacity; give one from 0%% to 100%%, "
                             "with the %% sign",
                             text);
    }
    *pages = policy_pages(setup, share);
    return true;
}

void policy_report_kept(Results *results, uint64_t kept, uint64_t completed) {
    results_count(results, "kept_partials", UNIT_NONE, kept);
    results_count(results, "completed_partials", UNIT_NONE, completed);
    if (kept) {
        results_line(results, "",
                     "kept {kept_partials} partial pages past their turn, of which "
                     "{completed_partials} were completed");
    }
}

static const char *first_missing(const Policy *policy) {
    const struct {
        const char *field;
        bool present;
    } required[] = {{"name", policy->name != NULL},
                    {"create", policy->create != NULL},
                    {"insert", policy->insert != NULL},
                    {"hit", policy->hit != NULL},
                    {"evict", policy->evict != NULL},
                    {"remove", policy->remove != NULL},
                    {"foresee", policy->foresee || !policy->pass},
                    {"pass", policy->pass || !policy->foresee}};
    for (size_t i = 0; i < COUNT_OF(required); i++) {
        if (!required[i].present) {
            return required[i].field;
        }
    }
    return NULL;
}

bool policy_is_complete(Config *config, const char *key, const Policy *policy) {
    const char *const missing = first_missing(policy);
    return !missing ||
           config_refuse(config, key,
                         "the policy %s lacks .%s; set it as buffer/policy.h describes",
                         policy->name ? policy->name : "in a row of buffer/policies.c", missing);
}
