/* How policies are named, and how a bad name or argument is refused. */
#include "test/buffer/driver.h"

static void refused(const char *policy, const char *message) {
    Diag *const diag = test_diag();
    check_context("%s", policy);
    CHECK(!driver_try(diag, policy, AS_HOST_CACHE, 8));
    CHECK_EQUAL(diag->status, STATUS_BAD_INPUT);
    CHECK_CONTAINS(diag->error, message);
}

static void test_every_name_finds_its_policy(void) {
    for (uint32_t i = 0; policy_at(i); i++) {
        Diag *const diag = test_diag();
        const Buffer *const buffer = driver_try(diag, policy_at(i)->name, AS_HOST_CACHE, 8);
        CHECK(buffer && buffer->policy == policy_at(i));
        CHECK_CONTAINS(policy_names(diag->arena), policy_at(i)->name);
    }
    CHECK(driver_try(test_diag(), "PC-LRU:60", AS_HOST_CACHE, 8));
}

static void test_tri_list_by_its_full_name(void) {
    const Buffer *const buffer = driver_try(test_diag(), "Tri-List", AS_HOST_CACHE, 8);
    CHECK(buffer);
    CHECK_CONTAINS(buffer->policy->name, "tl");
    refused("tri-list:1", "'1' is not a share");
    refused("tri-lists", "no such policy");
}

static void lacks(const Policy *policy, const char *message) {
    static const OptionTable no_options = {0};
    Diag *const diag = test_diag();
    CHECK(!policy_is_complete(config_open(diag, &no_options, NULL, NULL), "policy", policy));
    CHECK_CONTAINS(diag->error, message);
}

#define LACKS(field, message)                                                                      \
    do {                                                                                           \
        Policy copy = *opt;                                                                        \
        copy.field = NULL;                                                                         \
        lacks(&copy, message);                                                                     \
    } while (0)

static void test_incomplete_policies(void) {
    const Policy *const opt = driver_try(test_diag(), "opt", AS_HOST_CACHE, 8)->policy;
    LACKS(name, "buffer/policies.c lacks .name");
    LACKS(create, "opt lacks .create");
    LACKS(insert, "opt lacks .insert");
    LACKS(hit, "opt lacks .hit");
    LACKS(evict, "opt lacks .evict");
    LACKS(remove, "opt lacks .remove");
    LACKS(foresee, "opt lacks .foresee");
    LACKS(pass, "opt lacks .pass");
}

int main(void) {
    test_incomplete_policies();
    test_every_name_finds_its_policy();
    test_tri_list_by_its_full_name();
    refused("pclru", "did you mean pc-lru?");
    refused("lirz", "did you mean lirs?");
    refused("random", "no such policy. The policies are lru, ");
    refused("", "pc-lru[:N|:N%], ");
    refused("lru:5", "did you mean lru?");
    refused("pc-lru:", "did you mean pc-lru?");
    refused("pc-lru:0", "'0' is not a place in the list");
    refused("pc-lru:-1", "not a place");
    refused("pc-lru:0.5", "not a place");
    refused("pc-lru:101%", "not a place");
    refused("pc-lru:60:2", "not a place");
    refused("pc-lru:adaptiv", "or pc-lru:adaptive");
    refused("bplru:0", "'0' is not the size of a block");
    refused("bplru:5%", "not the size of a block");
    refused("tl:1", "'1' is not a share");
    refused("cflru:150%", "not a share");
    refused("cfdc:x%", "not a share");
    return 0;
}
