/* Tiers under a program that submits its own requests. */
#include "app/ssdsim.h"
#include "test/check.h"

static uint64_t read_at(ssdsim_simulator *tiers, uint64_t time_ns, uint64_t sector) {
    ssdsim_completion done;
    CHECK(ssdsim_advance(tiers, time_ns) == SSDSIM_OK);
    CHECK(ssdsim_submit(tiers, SSDSIM_READ, sector, 8, 0) == SSDSIM_OK);
    CHECK(ssdsim_advance(tiers, time_ns + 50 * MILLISECOND) == SSDSIM_OK);
    CHECK(ssdsim_take(tiers, &done));
    return (done.finish_ns - done.arrival_ns) / MICROSECOND;
}

/* Both blocks start on level 3. The ranking at 1 s takes them to levels 1 and 2. */
static void blocks_start_last_and_rise(const char *sizing) {
    const char *const settings[] = {
        "level0_size=0", "level1_size=4KiB", "level2_size=4KiB", "tier_epoch=1s", sizing, NULL};
    ssdsim_simulator *tiers = NULL;
    CHECK(ssdsim_open(&tiers, test_source("test/options/tiers_flat.par"), settings) == SSDSIM_OK);
    CHECK_EQUAL(read_at(tiers, 0, 0), 8000);
    CHECK_EQUAL(read_at(tiers, 100 * MILLISECOND, 80000), 8000);
    CHECK_EQUAL(read_at(tiers, 200 * MILLISECOND, 80000), 8000);
    CHECK_EQUAL(read_at(tiers, 2 * SECOND, 80000), 100);
    CHECK_EQUAL(read_at(tiers, 2100 * MILLISECOND, 0), 2000);
    ssdsim_close(tiers);
}

static void shares_need_a_trace(void) {
    ssdsim_simulator *tiers = NULL;
    CHECK(ssdsim_open(&tiers, test_source("test/options/tiers_flat.par"), NULL) == SSDSIM_OK);
    CHECK(ssdsim_submit(tiers, SSDSIM_READ, 0, 8, 0) == SSDSIM_BAD_INPUT);
    CHECK_CONTAINS(ssdsim_error(tiers), "no footprint to share; give a size");
    ssdsim_close(tiers);
}

int main(void) {
    blocks_start_last_and_rise("tier_sizing=static");
    blocks_start_last_and_rise("tier_sizing=dynamic");
    blocks_start_last_and_rise("tier_sizing=optimal");
    blocks_start_last_and_rise("tier_sizing=shared");
    shares_need_a_trace();
    return 0;
}
