/* Once every block has been written, more requests over the same footprint take no more memory. */
#include "app/simulation.h"
#include "test/check.h"

#include <stdlib.h>

static uint64_t bytes_held(const char *repeat, const char *setting) {
    Diag *const diag = test_diag();
    const char *const drive = arena_format(diag->arena, "%s/test/options/ssd.par", getenv("ROOT"));
    const char *const trace = arena_format(diag->arena, "%s/test/options/ssd.gen", getenv("ROOT"));
    Simulation *const simulation =
        simulation_open(diag, drive, (const char *[]){repeat, setting, NULL}, false);
    CHECK(simulation && simulation_run(simulation, trace, NULL, (Progress){0}));
    return diag->arena->bytes;
}

int main(void) {
    static const char *const settings[] = {"aged=0", "time_scale=1000", "host_cache=256KiB"};
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        check_context("%s", settings[i]);
        /* A list of the drive's own may still reach a new peak. One byte a request would be 90 KB.
         */
        CHECK(bytes_held("repeat=50", settings[i]) <=
              bytes_held("repeat=5", settings[i]) + 8 * KIB);
    }
    return 0;
}
