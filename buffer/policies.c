/* The registry of replacement policies. */
#include "buffer/policy.h"

#include "core/spelling.h"

#include <string.h>
#include <strings.h>

/* One row per policy: the name of the Policy that its file defines. */
#define POLICIES(ROW)                                                                              \
    ROW(lru_policy)                                                                                \
    ROW(pc_lru_policy)                                                                             \
    ROW(pc_lru_adaptive_policy)                                                                    \
    ROW(bplru_policy)                                                                              \
    ROW(tri_list_policy)                                                                           \
    ROW(cflru_policy)                                                                              \
    ROW(cfdc_policy)                                                                               \
    ROW(casa_policy)                                                                               \
    ROW(lirs_policy)                                                                               \
    ROW(lru_wsr_policy)                                                                            \
    ROW(ccf_lru_policy)                                                                            \
    ROW(arc_policy)                                                                                \
    ROW(s3_fifo_policy)                                                                            \
    ROW(opt_policy)

#define DECLARE(policy) extern const Policy policy;
#define ADDRESS(policy) &(policy),

POLICIES(DECLARE)
static const Policy *const policies[] = {POLICIES(ADDRESS)};

const Policy *policy_at(uint32_t index) {
    return index < COUNT_OF(policies) ? policies[index] : NULL;
}

const char *policy_names(Arena *arena) {
    const char *names = "";
    for (size_t i = 0; i < COUNT_OF(policies); i++) {
        const Policy *const policy = policies[i];
        names = arena_format(arena, "%s%s%s%s", names, i ? ", " : "", policy->name,
                             policy->usage ? policy->usage : "");
    }
    return names;
}

/* What follows the name in `text`: "" or the arguments. NULL if `text` names something else. */
static const char *match(const Policy *policy, const char *text) {
    const size_t length = strlen(policy->name);
    if (strncasecmp(text, policy->name, length) != 0) {
        return NULL;
    }
    const char *const rest = text + length;
    if (rest[0] == ':' && rest[1] && policy->usage) {
        return rest + 1;
    }
    return rest[0] ? NULL : rest;
}

static const Policy *nearest(const char *text) {
    const Policy *best = policies[0];
    for (size_t i = 1; i < COUNT_OF(policies); i++) {
        if (edit_distance(text, policies[i]->name) < edit_distance(text, best->name)) {
            best = policies[i];
        }
    }
    return best;
}

/* Tri-List answers to its full name as well as to its paper's abbreviation. */
static const char *abbreviated(Arena *arena, const char *text) {
    const Policy spelt_out = {.name = "tri-list", .usage = tri_list_policy.usage};
    return match(&spelt_out, text)
               ? arena_format(arena, "%s%s", tri_list_policy.name, text + strlen(spelt_out.name))
               : text;
}

const Policy *policy_find(Config *config, const char *key, const char *text,
                          const char **arguments) {
    text = abbreviated(config_diag(config)->arena, text);
    const Policy *found = NULL;
    for (size_t i = 0; i < COUNT_OF(policies); i++) {
        if (!policies[i]->name && !policy_is_complete(config, key, policies[i])) {
            return NULL;
        }
        const char *const rest = match(policies[i], text);
        /* The longest name wins, so a variant can have a row of its own. */
        if (rest && (!found || strlen(policies[i]->name) > strlen(found->name))) {
            found = policies[i];
            *arguments = rest;
        }
    }
    if (!found) {
        Arena *const arena = config_diag(config)->arena;
        const char *const name = arena_format(arena, "%.*s", (int)strcspn(text, ":"), text);
        const char *const hint = suggestion(arena, name, nearest(name)->name);
        config_refuse(config, key, "no such policy%s The policies are %s", *hint ? hint : ".",
                      policy_names(arena));
    }
    return found && policy_is_complete(config, key, found) ? found : NULL;
}
