/* Flushes and forced writes, worked out on the toy disk. Times are in microseconds. */
#include "test/hybrid/disk/lone_disk.h"

#define CACHED TOY_DISK "hdd_cache = 128KiB;\n hdd_segments = 4;\n hdd_read_ahead = 0;\n"

static LoneRequest *flush_at(LoneDisk *disk, uint64_t time_us) {
    return lone_submit(disk, time_us, OP_FLUSH, 0, 0);
}

static void a_clean_cache_costs_the_overhead(void) {
    LoneDisk *const disk = lone_disk(CACHED "hdd_random_overhead = 1ms;");
    CHECK_EQUAL(lone_finish(disk, flush_at(disk, 0)), 300);
    CHECK_EQUAL(lone_figure(disk, "hdd.flushes"), 1);
    CHECK_EQUAL(lone_figure(disk, "hdd.writes"), 0);
}

/* Sectors 50 to 53 are in the cache at 340, and pass under the head from 5,000 to 5,400. */
static void a_flush_waits_for_the_platter(void) {
    LoneDisk *const disk = lone_disk(CACHED);
    CHECK_EQUAL(lone_serve(disk, 0, OP_WRITE, 50, 4), 340);
    const LoneRequest *const first = flush_at(disk, 340);
    const LoneRequest *const second = flush_at(disk, 340);
    CHECK_EQUAL(lone_finish(disk, first), 5400);
    CHECK_EQUAL(lone_finish(disk, second), 5400);
    CHECK_EQUAL(lone_figure(disk, "hdd.mean_ns.total"), 340 * MICROSECOND);
}

/* Sectors 80 to 83 are written from 8,000 to 8,400. */
static void a_flush_does_not_wait_for_later_writes(void) {
    LoneDisk *const disk = lone_disk(CACHED);
    lone_serve(disk, 0, OP_WRITE, 50, 4);
    const LoneRequest *const first = flush_at(disk, 340);
    CHECK_EQUAL(lone_serve(disk, 1000, OP_WRITE, 80, 4), 1340);
    const LoneRequest *const second = flush_at(disk, 2000);
    CHECK_EQUAL(lone_finish(disk, first), 5400);
    CHECK_EQUAL(lone_finish(disk, second), 8400);
}

/* Without the flush the read, at angle 9, would go before the older write-back, at angle 7. */
static void write_backs_stop_giving_way(void) {
    LoneDisk *const disk = lone_disk(CACHED "hdd_scheduler = fcfs;");
    lone_serve(disk, 0, OP_WRITE, 50, 4);
    lone_serve(disk, 0, OP_WRITE, 70, 4);
    const LoneRequest *const read = lone_submit(disk, 1000, OP_READ, 90, 1);
    CHECK_EQUAL(lone_finish(disk, flush_at(disk, 2000)), 7400);
    CHECK_EQUAL(lone_finish(disk, read), 9110);
}

static void count_done(Request *request) {
    ++*(uint32_t *)request->owner;
}

static void a_forced_write_bypasses_the_cache(void) {
    LoneDisk *const disk = lone_disk(CACHED);
    uint32_t done = 0;
    Request write = {.sector = 50,
                     .sectors = 4,
                     .op = OP_WRITE,
                     .fua = true,
                     .done = count_done,
                     .owner = &done};
    device_submit(disk->device, &write);
    CHECK_EQUAL(lone_figure(disk, "hdd.mean_ns.total"), 5400 * MICROSECOND);
    CHECK_EQUAL(lone_figure(disk, "hdd.cache.writes"), 0);
    CHECK_EQUAL(done, 1);
}

int main(void) {
    a_clean_cache_costs_the_overhead();
    a_flush_waits_for_the_platter();
    a_flush_does_not_wait_for_later_writes();
    write_backs_stop_giving_way();
    a_forced_write_bypasses_the_cache();
    return 0;
}
