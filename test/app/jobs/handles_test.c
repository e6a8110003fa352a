/* Each source of placement handles, as the drive at the bottom of the stack sees its writes. */
#include "app/simulation.h"
#include "test/check.h"

#include <string.h>

#define WRITER "[global]\nrw=write\nsize=240k\nend_fsync=1\n" /* 60 writes a job */

static const DeviceOps *real_ops;
static uint64_t pages[MAX_HANDLES];

static void count_and_submit(Device *device, Request *request) {
    pages[request->handle] += request->op == OP_WRITE ? request->sectors / 8 : 0;
    real_ops->submit(device, request);
}

/* Returns how many handles the load declared. */
static uint32_t run(const char *text, const char *setting) {
    static DeviceOps ops;
    Simulation *const simulation = simulation_open(
        test_diag(), NULL, (const char *[]){"device_model=flat", setting, NULL}, true);
    CHECK(simulation);
    const Sim *const sim = simulation_host(simulation)->sim;
    Device *drive = sim->devices;
    while (drive->next) {
        drive = drive->next;
    }
    real_ops = drive->ops;
    ops = *real_ops;
    ops.submit = count_and_submit;
    drive->ops = &ops;
    memset(pages, 0, sizeof pages);
    CHECK(simulation_run(simulation, test_file("load", text), NULL, (Progress){0}));
    return sim->trace->handles;
}

int main(void) {
    /* A cache writes a page back under the handle of its own write, not of what evicted it. */
    static const char *const stacks[] = {NULL, "host_cache=32KiB"};
    for (size_t i = 0; i < COUNT_OF(stacks); i++) {
        CHECK_EQUAL(run(WRITER "[a]\nfdp=1\nplids=1,5-6,1\n[b]\nwrite_hint=long\n[c]\n", stacks[i]),
                    7);
        CHECK(pages[0] == 60 && pages[1] == 30 && pages[3] == 60 && pages[5] == 15 &&
              pages[6] == 15);
    }
    CHECK_EQUAL(run(WRITER
                    "[a]\ndataplacement=streams\nplids=2,119\nplid_select=random\nloops=200\n",
                    NULL),
                120);
    CHECK_NEAR(pages[119], 6000, 0.04);
    CHECK_EQUAL(pages[2] + pages[119], 12000);
    CHECK_EQUAL(run(WRITER "[a]\nplids=3\n", NULL), 0);
    CHECK_EQUAL(pages[0], 60);

    /* Through the spool, and through the engine. */
    static const char gen[] = "requests = 50; read_share = 0; phases = 2; phase[1].handle = 9;";
    static const char *const paces[] = {"rate=1000", "iodepth=4"};
    for (size_t i = 0; i < COUNT_OF(paces); i++) {
        CHECK_EQUAL(run(gen, paces[i]), 10);
        CHECK(pages[0] == 50 && pages[9] == 50);
    }
    return 0;
}
