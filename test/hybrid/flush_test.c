/* Flushes and forced writes reach the drives under a launch and under tiers. The data lives on the
 * toy disk, whose sector s of the first track ends at (s + 1) / 10 ms in each turn of 10 ms. */
#include "hybrid/storage.h"
#include "test/hybrid/disk/lone_disk.h"
#include "test/hybrid/race.h"

#include <stdio.h>

#define CACHED_DISK TOY_DISK "hdd_cache = 128KiB; hdd_segments = 4; hdd_read_ahead = 0;\n"
#define LAUNCH CACHED_DISK "storage = hybrid; relocation = launch; placement = disk-only;"

typedef struct {
    Race *race;
    Device *device;
    Stream stream;
} Stack;

static Stack *stack_of(const char *parameters) {
    Race *const race = race_open(1, parameters);
    Stack *const stack = ARENA_NEW(race->sim.arena, Stack);
    race->sim.verify = false;
    race->info = (TraceInfo){.name = "made", .streams = &stack->stream, .stream_count = 1};
    race->sim.trace = &race->info;
    stack->race = race;
    stack->device = storage_create(&race->sim, race->config);
    CHECK(stack->device);
    device_survey(stack->device, &(Request){.sectors = 96, .op = OP_READ});
    CHECK(device_start(stack->device));
    return stack;
}

static Stack *tiers(const char *cache) {
    char text[512];
    snprintf(text, sizeof text,
             "storage = tiers; tier_block = 4KiB; level0_size = %s; level0_cost = 10us;\n"
             "level1_size = 0; level2_size = 0; level3_file = %s;",
             cache, test_file("toy.par", "storage = hdd;\n" CACHED_DISK));
    return stack_of(text);
}

static void note_finish(Request *request) {
    const Sim *const sim = request->owner;
    ((LoneRequest *)request)->finish_ns = sim->events.now;
}

static LoneRequest *submit(Stack *stack, Request request) {
    Sim *const sim = &stack->race->sim;
    LoneRequest *const lone = ARENA_NEW(sim->arena, LoneRequest);
    lone->request = request;
    lone->request.arrival_ns = sim->events.now;
    lone->request.done = note_finish;
    lone->request.owner = sim;
    device_submit(stack->device, &lone->request);
    return lone;
}

/* In microseconds. */
static uint64_t finish(Stack *stack, const LoneRequest *lone) {
    while (!lone->finish_ns) {
        CHECK(events_busy(&stack->race->sim.events));
        events_step(&stack->race->sim.events);
    }
    return lone->finish_ns / MICROSECOND;
}

static uint64_t serve(Stack *stack, Request request) {
    return finish(stack, submit(stack, request));
}

static uint64_t count(Stack *stack, const char *key) {
    Sim *const sim = &stack->race->sim;
    CHECK(sim_drain(sim) && sim_audit(sim));
    Results results = {.arena = sim->arena};
    device_report(stack->device, &results);
    return race_count(&results, key);
}

static const Request flush = {.op = OP_FLUSH};
static const Request read = {.sector = 48, .sectors = 8, .op = OP_READ};
static const Request write = {.sector = 48, .sectors = 8, .op = OP_WRITE};
static const Request forced = {.sector = 48, .sectors = 8, .op = OP_WRITE, .fua = true};

static void launch_passes_both_down(void) {
    Stack *const stack = stack_of(LAUNCH);
    CHECK_EQUAL(serve(stack, forced), 5600);
    CHECK_EQUAL(serve(stack, write), 5980); /* in the same leg, now without the flag */
    CHECK_EQUAL(serve(stack, flush), 15600);
    CHECK_EQUAL(count(stack, "hdd.flushes"), 1);
    CHECK_EQUAL(count(stack, "launch.time_ns"), 15600 * MICROSECOND);
}

static void tiers_flush_dirty_blocks_once(void) {
    Stack *const stack = tiers("16KiB");
    CHECK_EQUAL(serve(stack, read), 5610);
    CHECK_EQUAL(serve(stack, write), 5620);
    CHECK_EQUAL(serve(stack, flush), 15600);
    serve(stack, flush);
    CHECK_EQUAL(count(stack, "tiers.levels[3].hdd.writes"), 1);
    CHECK_EQUAL(count(stack, "tiers.levels[3].hdd.flushes"), 2);
    CHECK_EQUAL(count(stack, "tiers.levels[2].hdd.flushes"), 2);
    CHECK_EQUAL(count(stack, "tiers.apps[0].requests"), 2);
}

/* The write of sectors 0 to 7 evicts the dirty block, whose write-back is still on its way. */
static void tiers_flush_waits_for_an_eviction(void) {
    Stack *const stack = tiers("4KiB");
    serve(stack, read);
    serve(stack, write);
    submit(stack, (Request){.sectors = 8, .op = OP_WRITE});
    CHECK_EQUAL(serve(stack, flush), 15600);
}

static void tiers_force_each_kind_of_write(void) {
    Stack *const stack = tiers("16KiB");
    CHECK_EQUAL(serve(stack, forced), 5600);  /* a miss */
    CHECK_EQUAL(serve(stack, forced), 15600); /* a hit */
    /* Part of a block: it is read by 18,010, and written a turn later. */
    const Request part = {.sector = 73, .sectors = 1, .op = OP_WRITE, .fua = true};
    CHECK_EQUAL(serve(stack, part), 28000);
    serve(stack, flush);
    CHECK_EQUAL(count(stack, "tiers.levels[3].hdd.writes"), 3);
    CHECK_EQUAL(count(stack, "tiers.levels[3].hdd.cache.writes"), 0);
    CHECK_EQUAL(count(stack, "tiers.levels[3].accesses"), 2);
}

int main(void) {
    launch_passes_both_down();
    tiers_flush_dirty_blocks_once();
    tiers_flush_waits_for_an_eviction();
    tiers_force_each_kind_of_write();
    return 0;
}
