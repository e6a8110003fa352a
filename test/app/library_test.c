/* The public API: hand-calculated times, refusals, and simulators in two threads. */
#include "app/ssdsim.h"
#include "test/check.h"

#include <math.h>
#include <pthread.h>

static void requests_by_hand(void) {
    ssdsim_simulator *drive = NULL;
    ssdsim_completion done;
    double value = 0;
    const char *text = NULL;
    CHECK(ssdsim_open(&drive, NULL, (const char *[]){"t_cls=1", NULL}) == SSDSIM_OK);
    CHECK_EQUAL(ssdsim_sectors(drive), 1887436 * 4);
    CHECK(ssdsim_advance(drive, 1000) == SSDSIM_OK);
    CHECK_CONTAINS(ssdsim_warning(drive, 0), "t_cls");
    CHECK(!ssdsim_warning(drive, 1));

    CHECK(ssdsim_submit(drive, SSDSIM_WRITE, 0, 4, 77) == SSDSIM_OK);
    CHECK_EQUAL(ssdsim_next_event(drive), 1000 + 51375);
    CHECK(ssdsim_advance(drive, 1000 + 51374) == SSDSIM_OK && !ssdsim_take(drive, &done));
    CHECK(ssdsim_advance(drive, 1000000) == SSDSIM_OK && ssdsim_take(drive, &done));
    CHECK(done.tag == 77 && done.arrival_ns == 1000 && done.finish_ns == 1000 + 51375);
    CHECK(ssdsim_result(drive, "latency_ns.read.mean", &value) == SSDSIM_OK && isnan(value));

    CHECK(ssdsim_submit(drive, SSDSIM_READ, 0, 4, 78) == SSDSIM_OK);
    CHECK(ssdsim_advance(drive, SSDSIM_NEVER) == SSDSIM_OK);
    CHECK_EQUAL(ssdsim_now(drive), 1071375);
    CHECK(ssdsim_result(drive, "latency_ns.read.mean", &value) == SSDSIM_OK && value == 71375);
    CHECK(ssdsim_result_text(drive, "config.gc_policy", &text) == SSDSIM_OK);
    CHECK_CONTAINS(text, "greedy");

    /* A refused call changes nothing. */
    CHECK(ssdsim_submit(drive, SSDSIM_READ, ssdsim_sectors(drive) - 1, 2, 0) == SSDSIM_BAD_INPUT);
    CHECK_CONTAINS(ssdsim_error(drive), "pass the end");
    CHECK(ssdsim_submit(drive, SSDSIM_READ, 0, 0, 0) == SSDSIM_BAD_INPUT);
    CHECK(ssdsim_submit(drive, (ssdsim_op)3, 0, 1, 0) == SSDSIM_BAD_INPUT);
    CHECK(ssdsim_submit_placed(drive, SSDSIM_WRITE, 0, 1, 0, 120) == SSDSIM_BAD_INPUT);
    CHECK_CONTAINS(ssdsim_error(drive), "not one of 0 to 119");
    CHECK(ssdsim_advance(drive, 5) == SSDSIM_BAD_INPUT);
    CHECK(ssdsim_result(drive, "no.such.key", &value) == SSDSIM_BAD_INPUT);
    CHECK(ssdsim_run(drive, "any", NULL) == SSDSIM_BAD_INPUT);
    CHECK(ssdsim_take(drive, &done) && done.tag == 78 && !ssdsim_take(drive, &done));
    CHECK(ssdsim_submit(drive, SSDSIM_TRIM, 0, 4, 0) == SSDSIM_OK);
    ssdsim_close(drive);
}

static void errors_are_returned(void) {
    ssdsim_simulator *drive = NULL;
    CHECK(ssdsim_open(&drive, NULL, (const char *[]){"overprovide=0", NULL}) == SSDSIM_BAD_INPUT);
    CHECK(ssdsim_submit(drive, SSDSIM_READ, 0, 1, 0) == SSDSIM_BAD_INPUT);
    CHECK_CONTAINS(ssdsim_error(drive), "too little spare");
    ssdsim_close(drive);
    CHECK(ssdsim_open(&drive, NULL, NULL) == SSDSIM_OK);
    CHECK(ssdsim_run(drive, test_file("bad", "0 0 0 8 1\n1 0 x 8 1\n"), NULL) == SSDSIM_BAD_INPUT);
    CHECK_CONTAINS(ssdsim_error(drive), "bad:2:");
    ssdsim_close(drive);
    ssdsim_close(NULL);
}

/* Every kind of stack either takes requests, or says that it needs a trace. */
static void every_stack(void) {
    static const char *const presets[] = {"parameters/hdd_atlas3.par", "parameters/nvme_4t.par",
                                          "parameters/trend.par", "parameters/launch.par",
                                          "parameters/tiers.par"};
    for (size_t i = 0; i < COUNT_OF(presets); i++) {
        check_context("%s", presets[i]);
        ssdsim_simulator *drive = NULL;
        ssdsim_completion done;
        CHECK(ssdsim_open(&drive, test_source(presets[i]), NULL) == SSDSIM_OK);
        if (ssdsim_submit(drive, SSDSIM_WRITE, 64, 8, 1) == SSDSIM_OK) {
            CHECK(ssdsim_advance(drive, SSDSIM_NEVER) == SSDSIM_OK && ssdsim_take(drive, &done));
        } else {
            CHECK(i >= 2);
            CHECK_CONTAINS(ssdsim_error(drive), "trace");
        }
        ssdsim_close(drive);
    }
}

typedef struct {
    const char *parameters;
    const char *trace;
    const char *override;
    double mean;
} Run;

static void *run_whole(void *context) {
    Run *run = context;
    ssdsim_simulator *drive = NULL;
    CHECK(ssdsim_open(&drive, run->parameters,
                      (const char *[]){run->override, "repeat=20", NULL}) == SSDSIM_OK);
    CHECK(ssdsim_run(drive, run->trace, NULL) == SSDSIM_OK);
    CHECK(ssdsim_result(drive, "latency_ns.all.mean", &run->mean) == SSDSIM_OK);
    ssdsim_close(drive);
    return NULL;
}

static void two_threads(void) {
    const char *parameters = test_source("test/options/ssd.par");
    const char *trace = test_source("test/options/ssd.gen");
    Run alone[] = {{parameters, trace, "gc_policy=d-choices:2", 0},
                   {parameters, trace, "seed=9", 0}};
    Run together[] = {alone[0], alone[1]};
    pthread_t threads[2];
    for (size_t i = 0; i < 2; i++) {
        CHECK(pthread_create(&threads[i], NULL, run_whole, &together[i]) == 0);
    }
    for (size_t i = 0; i < 2; i++) {
        CHECK(pthread_join(threads[i], NULL) == 0);
    }
    for (size_t i = 0; i < 2; i++) {
        run_whole(&alone[i]);
        CHECK_NEAR(together[i].mean, alone[i].mean, 0);
    }
    CHECK(alone[0].mean != alone[1].mean);
}

int main(void) {
    test_diag(); /* frees the scratch files at exit */
    CHECK_CONTAINS(ssdsim_version(), SSDSIM_VERSION);
    requests_by_hand();
    errors_are_returned();
    every_stack();
    two_threads();
    return 0;
}
