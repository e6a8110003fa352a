/* The separation policy of docs/extending.md, which tests.cmake builds into this test, is found by
 * its name and works. Policies that give wrong answers are errors, not crashes. */
#include "ftl/separation.h"
#include "ftl/victim.h"
#include "test/rig.h"

#define DRIVE                                                                                      \
    "channel_number=1; chip_number=1; die_number=1; plane_number=1; block_number=64; "             \
    "overprovide=20%; gc_hard_threshold=0;"
#define CHURN "requests=8000; read_share=0.1; size=2KiB; footprint=6MiB; rate=100"

static void *create(SeparationSetup *setup) {
    setup->host_points = 2;
    return setup->arena;
}

static uint32_t third_point(void *state, const UnitHistory *unit) {
    (void)state, (void)unit;
    return 2;
}

const SeparationPolicy separation_astray = {
    .name = "astray", .create = create, .place_write = third_point};
const SeparationPolicy separation_unfinished = {.name = "unfinished", .create = create};

static uint32_t no_such_block(const VictimChoice *choice) {
    return choice->group->shape.blocks;
}

static uint32_t open_block(const VictimChoice *choice) {
    return choice->group->points->block;
}

static uint32_t fullest_block(const VictimChoice *choice) {
    const Group *group = choice->group;
    uint32_t fullest = group->by_age.head;
    for (uint32_t i = fullest; i != NO_INDEX; i = group->age_links[i].next) {
        fullest = group->blocks[i].valid > group->blocks[fullest].valid ? i : fullest;
    }
    return fullest;
}

static VictimPolicy planted = {.name = "planted"};

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names */
const VictimPolicy *__real_victim_policy_find(const Config *config, const char *key,
                                              const char *text, uint32_t *argument);

const VictimPolicy *__wrap_victim_policy_find(const Config *config, const char *key,
                                              const char *text, uint32_t *argument) {
    return planted.pick ? &planted : __real_victim_policy_find(config, key, text, argument);
}
/* NOLINTEND(bugprone-reserved-identifier) */

static void expect_error(const char *parameters, Status status, const char *message) {
    const Rig *rig = rig_try(parameters, CHURN);
    CHECK_EQUAL(rig->diag->status, status);
    CHECK_CONTAINS(rig->diag->error, message);
}

int main(void) {
    /* Pages 0 to 2 are new, and then page 0 comes twice more. */
    const Rig *rig =
        rig_run(DRIVE "separation=recent", "0 0 0 12 0\n1000000 0 0 4 0\n2000000 0 0 4 0\n");
    CHECK_EQUAL(rig_figure(rig, "ssd.handles[0].written_bytes"), 3 * 2048);
    CHECK_EQUAL(rig_figure(rig, "ssd.handles[1].written_bytes"), 2 * 2048);

    expect_error(DRIVE "separation=astray", STATUS_FAILED,
                 "place_write chose write point 2, but the policy has only 2");
    expect_error(DRIVE "separation=unfinished", STATUS_BAD_INPUT, "lacks create or place_write");
    planted.pick = no_such_block;
    expect_error(DRIVE, STATUS_FAILED, "gc_policy = planted chose block 64, which is not closed");
    expect_error(DRIVE "aging_model=steady; aged_ratio=1", STATUS_FAILED, "which is not closed");
    planted.pick = open_block;
    expect_error(DRIVE, STATUS_FAILED, "which is not closed");
    planted.pick = fullest_block;
    expect_error(DRIVE "aging_model=sequential; aged_ratio=1", STATUS_FAILED,
                 "keeps choosing blocks that free nothing");
    return 0;
}
