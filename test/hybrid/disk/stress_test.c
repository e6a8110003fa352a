/* Random disks under bursts of overlapping requests: every request completes, reads bring back
 * what was submitted before them, and the parts of the time add up to the latency. */
#include "core/random.h"
#include "test/hybrid/disk/lone_disk.h"

#include <stdio.h>
#include <string.h>

enum { REQUESTS = 400, MOST_SECTORS = 80, SECTORS = 30300 };

typedef struct {
    Request request;
    Stamp stamps[MOST_SECTORS];
    Stamp expected[MOST_SECTORS];
} Follower;

typedef struct {
    LoneDisk *disk;
    Random random;
    Stamp contents[SECTORS];
    Stamp written;
    uint64_t last_end;
    uint32_t completed;
    double latency;
} Stress;

static unsigned below(Stress *stress, unsigned bound) {
    return (unsigned)random_below(&stress->random, bound);
}

static void done(Request *request) {
    Stress *const stress = request->owner;
    const Follower *const probe = (const Follower *)request;
    const uint64_t now = stress->disk->sim.events.now;
    CHECK(request->arrival_ns <= request->start_ns && request->start_ns < now);
    CHECK(request->op != OP_READ ||
          memcmp(probe->stamps, probe->expected, sizeof probe->stamps) == 0);
    stress->latency += (double)(now - request->arrival_ns);
    stress->completed++;
}

/* Sequential, near the start of the disk, or anywhere up to its very end. */
static uint64_t draw_sector(Stress *stress, uint32_t sectors) {
    const unsigned kind = below(stress, 3);
    const uint64_t sector =
        kind == 0 ? stress->last_end : below(stress, kind == 1 ? 300 : SECTORS + 3000);
    return min_u64(sector, SECTORS - sectors);
}

static void arrive(void *context) {
    static const Op ops[] = {OP_READ, OP_READ, OP_READ, OP_WRITE, OP_WRITE, OP_TRIM};
    Stress *const stress = context;
    Follower *const probe = ARENA_NEW(stress->disk->sim.arena, Follower);
    const Op op = ops[below(stress, COUNT_OF(ops))];
    const uint32_t sectors = 1 + below(stress, MOST_SECTORS);
    const uint64_t sector = draw_sector(stress, sectors);
    for (uint32_t i = 0; i < sectors; i++) {
        if (op != OP_READ) {
            stress->contents[sector + i] = op == OP_WRITE ? ++stress->written : STAMP_BLANK;
        }
        probe->expected[i] = stress->contents[sector + i];
        probe->stamps[i] = op == OP_READ ? STAMP_GARBAGE : probe->expected[i];
    }
    stress->last_end = sector + sectors;
    probe->request = (Request){.sector = sector,
                               .sectors = sectors,
                               .op = op,
                               .arrival_ns = stress->disk->sim.events.now,
                               .stamps = op == OP_TRIM ? NULL : probe->stamps,
                               .done = done,
                               .owner = stress};
    device_submit(stress->disk->device, &probe->request);
}

static LoneDisk *draw_disk(Stress *stress) {
    static const char *const schedulers[] = {"fcfs", "sstf", "c-look", "sptf"};
    const uint64_t bits = random_next(&stress->random);
    char text[1024];
    snprintf(text, sizeof text,
             "%s hdd_scheduler = %s;\n hdd_queue_depth = %u;\n hdd_cache = %uKiB;\n"
             "hdd_segments = %u;\n hdd_write_cache = %u;\n hdd_keep_written = %u;\n"
             "hdd_bus_rate = %s;\n hdd_media_setup = %ums;\n hdd_read_ahead_after = %s;\n",
             TOY_DISK, schedulers[bits & 3], 1U << (bits >> 2 & 7), (unsigned)(bits >> 5 & 3) * 64,
             1 + (unsigned)(bits >> 7 & 3), (unsigned)(bits >> 9 & 1), (unsigned)(bits >> 10 & 1),
             bits >> 11 & 1 ? "2e6" : "5e7", (unsigned)(bits >> 12 & 1),
             bits >> 13 & 1 ? "any" : "sequential");
    return lone_disk(text);
}

static void run(Stress *stress) {
    LoneDisk *const disk = stress->disk = draw_disk(stress);
    disk->sim.verify = true;
    const unsigned longest_gap_us = 100U << below(stress, 11);
    uint64_t time = 0;
    for (int i = 0; i < REQUESTS; i++) {
        time += below(stress, longest_gap_us) * MICROSECOND;
        events_at(&disk->sim.events, time, arrive, stress);
    }
    const double parts =
        lone_figure(disk, "hdd.mean_ns.queue") + lone_figure(disk, "hdd.mean_ns.overhead") +
        lone_figure(disk, "hdd.mean_ns.seek") + lone_figure(disk, "hdd.mean_ns.rotation") +
        lone_figure(disk, "hdd.mean_ns.transfer");
    CHECK_EQUAL(stress->completed, REQUESTS);
    CHECK_NEAR(parts, stress->latency / REQUESTS, 1e-12);
    CHECK_NEAR(lone_figure(disk, "hdd.mean_ns.total"), parts, 1e-12);
    CHECK(lone_figure(disk, "hdd.busy_ns") <= (double)disk->sim.events.now);
}

int main(void) {
    static Stress stress;
    for (unsigned seed = 0; seed < 300; seed++) {
        check_context("seed %u", seed);
        stress = (Stress){.random = random_seeded(seed, "disk")};
        run(&stress);
    }
    return 0;
}
