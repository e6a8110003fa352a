/* The placement of docs/extending.md, which tests.cmake builds into this test beside one that is
 * incomplete. Both stand first in the registry, whose order must not matter. */
#include "hybrid/mining/choice.h"
#include "hybrid/trend/scheme.h"
#include "test/rig.h"

#define PAIR "storage = hybrid; device_model = flat; ssd_space = 64KiB;"

const Placement unfinished_placement = {.pages = &(const PageScheme){.caches = true}};

int main(void) {
    /* Page 15 moves at once, page 16 on its second miss and page 17 never. */
    const Rig *rig = rig_run(PAIR "placement = second-miss;",
                             "0 0 120 8 1\n1 0 128 8 1\n2 0 136 8 1\n3 0 128 8 1\n4 0 120 8 1\n");
    CHECK_EQUAL(rig_figure(rig, "hybrid.migrations_to_ssd"), 2);
    CHECK_NEAR(rig_figure(rig, "hybrid.ssd_hit_ratio"), 0.2, 1e-12);

    rig = rig_run(PAIR "placement = fre;", "0 0 0 8 1\n");
    CHECK_EQUAL(rig_figure(rig, "launch.files"), 1);

    rig = rig_try(PAIR "placement = unfinished;", "0 0 0 8 1\n");
    CHECK_EQUAL(rig->diag->status, STATUS_BAD_INPUT);
    CHECK_CONTAINS(rig->diag->error, "has no PageScheme.place");
    CHECK_CONTAINS(placement_lacks(&(Placement){.files = &(FileScheme){0}}), "FileScheme.choose");
    CHECK_CONTAINS(placement_lacks(&(Placement){0}), "Placement.pages or Placement.files");
    return 0;
}
