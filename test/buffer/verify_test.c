/* Every registered policy keeps every sector right, in the host cache and in the SSD's buffer. */
#include "buffer/policy.h"
#include "core/random.h"
#include "test/rig.h"

#include <stdio.h>

enum { REQUESTS = 1500, LINE_BYTES = 32 };

static const char drive[] = "channel number = 2;\nchip number = 2;\ndie number = 1;\n"
                            "plane number = 1;\nblock number = 24;\npage number = 16;\n"
                            "page capacity = 4096;\noverprovide = 25%;\ninitial data = touched;\n"
                            "repeat = 2;\n";

/* Each ends with the key that takes the policy. */
static const char *const places[] = {
    "dram capacity = 4KiB;\nbuffer policy",
    "dram capacity = 96KiB;\nbuffer policy",
    "dram capacity = 96KiB;\nbuffer accounting = pages;\nbuffer policy",
    "dram capacity = 96KiB;\nbuffer reads = on;\nbuffer policy",
    "dram capacity = 96KiB;\npower loss protection = off;\nbuffer policy",
    "dram capacity = 0;\nhost cache = 4KiB;\nhost policy",
    "dram capacity = 16KiB;\nhost page = 8KiB;\nhost cache = 192KiB;\nhost policy",
};

/* Unaligned reads, writes and trims, with some flushes and FUA: skewed, and faster than the drive
 * can take them. */
static void make_trace(char *text) {
    Random random = random_seeded(1, "verify");
    for (uint32_t i = 0; i < REQUESTS; i++) {
        const uint64_t draw = random_below(&random, 20);
        const uint64_t sector = random_below(&random, 1 + random_below(&random, 1500));
        const uint64_t sectors = 1 + random_below(&random, 24);
        const char *const op = draw == 0 ? "T" : draw == 1 ? "WF" : draw < 12 ? "W" : "R";
        if (i % 100 == 99) {
            text += sprintf(text, "%u 0 0 0 F\n", i * 100000);
        } else {
            text += sprintf(text, "%u 0 %u %u %s\n", i * 100000, (unsigned)sector,
                            (unsigned)sectors, op);
        }
    }
}

static void verify(const char *trace, const char *place, const char *policy) {
    char parameters[1024];
    snprintf(parameters, sizeof parameters, "%s%s = %s;\n", drive, place, policy);
    check_context("%s", parameters);
    const Rig *const rig = rig_run(parameters, trace);
    CHECK_EQUAL(rig_figure(rig, "requests.completed"), 2 * (REQUESTS - REQUESTS / 100));
    CHECK_EQUAL(rig_figure(rig, "verify.mismatches"), 0);
    CHECK(rig_figure(rig, "verify.checked_sectors") > REQUESTS);
    CHECK(rig_figure(rig, "requests.trims") > 0 && rig_figure(rig, "requests.flushes") > 0);
    CHECK(rig_figure(rig, "ssd.flash.erases") > 0);
}

int main(void) {
    static char trace[(REQUESTS + 3) * LINE_BYTES];
    make_trace(trace);
    for (uint32_t i = 0; policy_at(i); i++) {
        for (size_t j = 0; j < COUNT_OF(places); j++) {
            verify(trace, places[j], policy_at(i)->name);
        }
    }
    return 0;
}
