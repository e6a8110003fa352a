/* Read retries and read disturb, on cases that are worked out. A try is 20 us of sensing, 51.2 us
 * on the channel and 5 us of decoding. */
#include "test/rig.h"

#define DRIVE                                                                                      \
    "channel_number=1; chip_number=1; die_number=1; plane_number=1; block_number=64; "             \
    "t_decode=5us;"
#define TABLE DRIVE "read_retries=1000:1 2000:3;"

enum { COMMAND = 175, TRY = 20000 + 51200 + 5000 };

static void retries(void) {
    const char *read = "0 0 0 4 1\n";
    CHECK_EQUAL(rig_latency(rig_run(TABLE "initial_erases=999", read), 0), COMMAND + TRY);
    CHECK_EQUAL(rig_latency(rig_run(TABLE "initial_erases=1000", read), 0), COMMAND + 2 * TRY);
    const Rig *rig = rig_run(TABLE "initial_erases=5000", read);
    CHECK_EQUAL(rig_latency(rig, 0), COMMAND + 4 * TRY);
    CHECK_EQUAL(rig_figure(rig, "ssd.flash.read_retries"), 3);
    CHECK_EQUAL(rig_figure(rig, "ssd.wear.min_erases"), 5000);
    rig = rig_run(DRIVE "read_retries=0.25",
                  "requests=8000; read_share=1; size=2KiB; footprint=1MiB; rate=100");
    CHECK_NEAR(rig_figure(rig, "ssd.flash.read_retries"), 2000, 0.06);
    /* Wear from the run itself counts too. */
    const char *churn = "requests=20000; read_share=0.2; size=2KiB; footprint=4MiB; rate=100";
    CHECK(rig_figure(rig_run(TABLE "initial_erases=998", churn), "ssd.flash.read_retries") > 1000);
    CHECK_EQUAL(rig_figure(rig_run(TABLE "initial_erases=900", churn), "ssd.flash.read_retries"),
                0);
    static const char *const wrong[] = {DRIVE "read_retries=2000:1 1000:2",
                                        DRIVE "read_retries=many",
                                        DRIVE "read_retries=10:", DRIVE "read_retries=500"};
    for (size_t i = 0; i < COUNT_OF(wrong); i++) {
        CHECK_CONTAINS(rig_try(wrong[i], read)->diag->error, "ERASES:RETRIES");
    }
}

/* One block's 64 pages are read 1,050 times, so it moves ten times. */
static void disturb(void) {
    static const char *const drives[] = {DRIVE "read_disturb_limit=100",
                                         DRIVE "read_disturb_limit=100; superblock=on",
                                         DRIVE "read_disturb_limit=100; mapping_unit=1KiB"};
    for (size_t i = 0; i < COUNT_OF(drives); i++) {
        check_context("%s", drives[i]);
        const Rig *rig = rig_run(
            drives[i],
            "requests=1050; read_share=1; size=2KiB; sequential=100%; footprint=128KiB; rate=1");
        CHECK_EQUAL(rig_figure(rig, "ssd.gc.disturbed_victims"), 10);
        CHECK_EQUAL(rig_figure(rig, "ssd.flash.gc_programs"), 640);
        CHECK_EQUAL(rig_figure(rig, "ssd.flash.erases"), 10);
    }
}

int main(void) {
    retries();
    disturb();
    return 0;
}
