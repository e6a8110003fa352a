#include "test/hybrid/race.h"

#include "hybrid/storage.h"

#include <string.h>

static void drive_survey(Device *device, const Request *request) {
    CHECK(request->sector + request->sectors <= device->sectors);
    if (request->op == OP_READ) {
        memset(((RaceDrive *)device)->readable + request->sector, true, request->sectors);
    }
}

typedef struct {
    RaceDrive *drive;
    Request *request;
    uint64_t written_before;
} Underway;

static void drive_finish(void *context) {
    const Underway *const underway = context;
    RaceDrive *const drive = underway->drive;
    Request *const request = underway->request;
    for (uint32_t i = 0; request->op == OP_WRITE && i < request->sectors; i++) {
        ARENA_GROW(drive->device.sim->arena, drive->written, drive->written_count + 1);
        drive->written[drive->written_count++] = request->stamps[i];
        drive->race->durable[request->stamps[i]] |= request->fua;
    }
    while (request->op == OP_FLUSH && drive->flushed_count < underway->written_before) {
        drive->race->durable[drive->written[drive->flushed_count++]] = true;
    }
    request->done(request);
}

static void finish_sometime(Device *device, Request *request) {
    RaceDrive *const drive = (RaceDrive *)device;
    Underway *const underway = ARENA_NEW(device->sim->arena, Underway);
    *underway = (Underway){drive, request, drive->written_count};
    drive->requests[request->op]++;
    const uint64_t longest = UINT64_C(1) << random_below(&drive->random, 16);
    events_after(&device->sim->events, random_below(&drive->random, longest), drive_finish,
                 underway);
}

static void drive_submit(Device *device, Request *request) {
    RaceDrive *const drive = (RaceDrive *)device;
    CHECK(request->sectors > 0 && request->sector + request->sectors <= device->sectors);
    for (uint64_t at = request->sector; at < request->sector + request->sectors; at++) {
        drive->readable[at] |= request->op == OP_WRITE;
        CHECK(request->op != OP_READ || drive->readable[at]);
        drive->holds[at] = request->op == OP_READ ? drive->holds[at] : request->op == OP_WRITE;
    }
    stamp_store_apply(&drive->store, request->op, request->sector, request->sectors,
                      request->stamps);
    finish_sometime(device, request);
}

static void drive_report(const Device *device, Results *results) {
    (void)device, (void)results;
}

static const DeviceOps drive_ops = {.survey = drive_survey,
                                    .submit = drive_submit,
                                    .flush = finish_sometime,
                                    .report = drive_report};

Race *race_open(uint64_t seed, const char *parameters) {
    Diag *const diag = test_diag();
    Race *const race = ARENA_NEW(diag->arena, Race);
    sim_init(&race->sim, diag, seed);
    race->sim.verify = true;
    race->random = random_seeded(seed, "race");
    race->config = config_open(diag, &storage_options, test_file("race.par", parameters), NULL);
    CHECK(race->config);
    return race;
}

RaceDrive *race_drive(Race *race, uint64_t sectors) {
    Arena *const arena = race->sim.arena;
    RaceDrive *const drive = ARENA_NEW(arena, RaceDrive);
    device_init(&drive->device, &race->sim, &drive_ops, sectors);
    drive->race = race;
    drive->random.state = random_next(&race->random);
    stamp_store_init(&drive->store, arena);
    drive->readable = ARENA_ARRAY(arena, bool, sectors);
    drive->holds = ARENA_ARRAY(arena, bool, sectors);
    return drive;
}

/* Half of the requests fall on the device's last quarter, so that some pages run hot. */
static Request draw_request(Random *random, uint64_t capacity, uint32_t largest) {
    const uint64_t range = random_below(random, 2) ? capacity : divide_up(capacity, 4);
    const uint64_t left = 1 + random_below(random, range);
    const uint64_t kind = random_below(random, 10);
    if (random_below(random, 25) == 0) {
        return (Request){.op = OP_FLUSH};
    }
    const Op op = kind < 5 ? OP_READ : (kind < 9 ? OP_WRITE : OP_TRIM);
    const bool fua = op == OP_WRITE && random_below(random, 8) == 0;
    return (Request){.sector = capacity - left,
                     .sectors = (uint32_t)min_u64(1 + random_below(random, largest), left),
                     .op = op,
                     .fua = fua};
}

typedef struct {
    Race *race;
    Device *device;
    StampStore truth;
    Stamp last_stamp;
    Stamp **expected;   /* by request */
    uint32_t *finished; /* by request: how many had been submitted by then; 0 until it has */
    uint32_t submitted;
    uint32_t completed;
} Run;

/* Data that has since been overwritten or trimmed need not be. */
static void check_durable(Run *run, const Request *write) {
    for (uint32_t i = 0; i < write->sectors; i++) {
        Stamp latest;
        stamp_store_apply(&run->truth, OP_READ, write->sector + i, 1, &latest);
        CHECK(run->race->durable[write->stamps[i]] || latest != write->stamps[i]);
    }
}

static void check_flush(Run *run, uint32_t flush) {
    for (uint32_t i = 0; i < flush; i++) {
        const Request *const earlier = &run->race->requests[i];
        if (earlier->op == OP_WRITE && run->finished[i] && run->finished[i] <= flush) {
            check_durable(run, earlier);
            run->finished[i] = UINT32_MAX; /* once is enough */
        }
    }
}

static void completed(Request *request) {
    Run *const run = request->owner;
    const uint32_t number = (uint32_t)(request - run->race->requests);
    run->finished[number] = run->submitted;
    if (request->op == OP_FLUSH) {
        check_flush(run, number);
    } else if (request->fua) {
        check_durable(run, request);
    }
    const Stamp *const expected = run->expected[number];
    for (uint32_t i = 0; expected && i < request->sectors; i++) {
        CHECK_EQUAL(request->stamps[i], expected[i]);
    }
    run->completed++;
}

static void arrive(void *context) {
    Run *const run = context;
    Race *const race = run->race;
    Request *const request = &race->requests[run->submitted];
    Stamp *const stamps = ARENA_ARRAY(race->sim.arena, Stamp, request->sectors * UINT64_C(2));
    for (uint32_t i = 0; i < request->sectors; i++) {
        stamps[i] = request->op == OP_WRITE ? ++run->last_stamp : STAMP_GARBAGE;
    }
    Stamp *const expected = request->op == OP_READ ? stamps + request->sectors : NULL;
    stamp_store_apply(&run->truth, request->op, request->sector, request->sectors,
                      expected ? expected : stamps);
    run->expected[run->submitted++] = expected;
    request->stamps = request->op == OP_READ || request->op == OP_WRITE ? stamps : NULL;
    request->done = completed;
    request->owner = run;
    const uint32_t before = run->completed;
    device_submit(run->device, request);
    CHECK_EQUAL(run->completed, before);
    if (run->submitted < race->count) {
        const uint64_t longest = UINT64_C(1) << random_below(&race->random, 17);
        events_after(&race->sim.events, random_below(&race->random, longest), arrive, run);
    }
}

Results *race_run(Race *race, Device *device, uint32_t count, uint32_t largest) {
    Sim *const sim = &race->sim;
    CHECK(device);
    sim->trace = &race->info;
    race->requests = ARENA_ARRAY(sim->arena, Request, count);
    race->count = count;
    race->durable = ARENA_ARRAY(sim->arena, bool, (uint64_t)count *largest + 1);
    for (uint32_t i = 0; i < count; i++) {
        race->requests[i] = draw_request(&race->random, device->sectors, largest);
        device_survey(device, &race->requests[i]);
    }
    CHECK(device_start(device));
    Run run = {.race = race,
               .device = device,
               .expected = ARENA_ARRAY(sim->arena, Stamp *, count),
               .finished = ARENA_ARRAY(sim->arena, uint32_t, count)};
    stamp_store_init(&run.truth, sim->arena);
    arrive(&run);
    CHECK(sim_drain(sim) && sim_audit(sim));
    CHECK_EQUAL(run.completed, count);
    Results *const results = ARENA_NEW(sim->arena, Results);
    results->arena = sim->arena;
    device_report(device, results);
    return results;
}

uint64_t race_count(const Results *results, const char *key) {
    const Figure *const figure = results_find(results, key);
    CHECK(figure && figure->kind == FIGURE_COUNT);
    return figure->count;
}
