#include "ftl/victim.h"

#include "core/quantity.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

#define VICTIM_POLICIES(ROW)                                                                       \
    ROW(victim_greedy)                                                                             \
    ROW(victim_fifo)                                                                               \
    ROW(victim_cost_benefit)                                                                       \
    ROW(victim_d_choices)                                                                          \
    ROW(victim_marginal)

#define DECLARE(policy) extern const VictimPolicy policy;
#define ADDRESS(policy) &(policy),

VICTIM_POLICIES(DECLARE)

static const VictimPolicy *const policies[] = {VICTIM_POLICIES(ADDRESS)};

const VictimPolicy *victim_policy_at(uint32_t index) {
    return index < COUNT_OF(policies) ? policies[index] : NULL;
}

static bool matches(const VictimPolicy *policy, const char *text, uint32_t *argument) {
    const size_t length = strlen(policy->name);
    if (strncasecmp(text, policy->name, length) != 0) {
        return false;
    }
    if (!policy->max_argument) {
        return !text[length];
    }
    uint64_t number = 0;
    const bool parsed = text[length] == ':' && parse_count(text + length + 1, &number);
    *argument = (uint32_t)number;
    return parsed && number >= 1 && number <= policy->max_argument;
}

const VictimPolicy *victim_policy_find(const Config *config, const char *key, const char *text,
                                       uint32_t *argument) {
    Arena *const arena = config_diag(config)->arena;
    const char *names = "";
    for (size_t i = 0; i < COUNT_OF(policies); i++) {
        const VictimPolicy *const policy = policies[i];
        if (matches(policy, text, argument)) {
            return policy->pick ||
                           config_refuse(config, key, "this policy lacks pick, which it must have")
                       ? policy
                       : NULL;
        }
        names = arena_format(arena, "%s%s%s", names, i ? ", " : "", policy->name);
        if (policy->max_argument) {
            names =
                arena_format(arena, "%s:N (N from 1 to %" PRIu32 ")", names, policy->max_argument);
        }
    }
    config_refuse(config, key, "no such policy; give one of %s", names);
    return NULL;
}
