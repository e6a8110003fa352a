/* What is written to a file comes back, stably sorted, in memory that does not grow. */
#include "core/random.h"
#include "core/trace/trace.h"
#include "test/check.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

typedef enum { SORTED, JITTERED, SHUFFLED, REVERSED, BY_DISK } Order;

typedef struct {
    uint64_t time_ns;
    uint64_t device;
    uint64_t sector;
    uint32_t sectors;
    Op op;
    uint32_t place; /* in the file */
} Request;

/* Of any length up to `bits`, to meet every width of field. */
static uint64_t any_number(Random *random, uint32_t bits) {
    return random_next(random) >> (63 - random_below(random, bits));
}

static uint64_t time_for(Order order, uint32_t place, uint32_t count, Random *random) {
    const uint64_t ticks[] = {
        [SORTED] = place / 2,
        [JITTERED] = place / 2 + random_below(random, 50),
        [SHUFFLED] = random_below(random, count / 3 + 1),
        [REVERSED] = (count - place) / 2,
        [BY_DISK] = place % (count / 3 + 1),
    };
    return UINT64_C(9990000000000000000) + ticks[order] * 123456789;
}

/* One line in 64 has an extra blank, which takes it off the fast path. */
static const char *write_trace(Request *requests, uint32_t count, Order order) {
    Random random = random_seeded(count, "trace");
    const char *const path = test_file("trace", "");
    FILE *const file = fopen(path, "w");
    for (uint32_t i = 0; i < count; i++) {
        Request *const request = &requests[i];
        request->time_ns = time_for(order, i, count, &random);
        request->device = random_below(&random, 8) == 0 ? any_number(&random, 13) : 5;
        request->sector = any_number(&random, 53);
        request->sectors = (uint32_t)any_number(&random, 23) + 1;
        request->op = (Op)random_below(&random, OP_TRIM + 1);
        request->place = i;
        fprintf(file, "%" PRIu64 " %" PRIu64 " %s%" PRIu64 " %" PRIu32 " %c\n", request->time_ns,
                request->device, i % 64 ? "" : " ", request->sector, request->sectors,
                "102"[request->op]);
    }
    fclose(file);
    return path;
}

static int by_time_then_place(const void *a, const void *b) {
    const Request *const first = a;
    const Request *const second = b;
    if (first->time_ns != second->time_ns) {
        return first->time_ns < second->time_ns ? -1 : 1;
    }
    return first->place < second->place ? -1 : 1;
}

static void check_info(const TraceInfo *info, const Request *requests, uint32_t count) {
    uint64_t reordered = 0;
    uint64_t latest_ns = 0;
    uint64_t sectors[OP_KINDS] = {0};
    for (const Request *request = requests; request < requests + count; request++) {
        reordered += request->time_ns < latest_ns;
        latest_ns = max_u64(latest_ns, request->time_ns);
        sectors[request->op] += request->sectors;
    }
    CHECK_EQUAL(info->reordered, reordered);
    CHECK_EQUAL(info->last_ns, latest_ns);
    for (Op op = OP_READ; op <= OP_TRIM; op++) {
        CHECK_EQUAL(info->sectors[op], sectors[op]);
    }
    CHECK_EQUAL(requests[info->largest_line - 1].sectors, info->largest_sectors);
    for (const Stream *stream = info->streams; stream < info->streams + info->stream_count;
         stream++) {
        const Request *const furthest = &requests[stream->end_line - 1];
        CHECK_EQUAL(furthest->device, stream->id);
        CHECK_EQUAL(furthest->sector + furthest->sectors, stream->end_sector);
    }
}

static void check_records(Trace *trace, const Request *expected, uint32_t count, uint32_t batch) {
    Record records[1000];
    const Request *const end = expected + count;
    for (uint32_t got; (got = trace_read(trace, records, batch)) > 0;) {
        for (const Record *record = records; record < records + got; record++, expected++) {
            CHECK(expected < end);
            CHECK_EQUAL(record->time_ns, expected->time_ns);
            CHECK_EQUAL(trace_info(trace)->streams[record->stream].id, expected->device);
            CHECK_EQUAL(record->sector, expected->sector);
            CHECK_EQUAL(record->sectors, expected->sectors);
            CHECK_EQUAL(record->op, expected->op);
        }
    }
    CHECK(expected == end);
}

static void check_round_trip(uint32_t count, Order order) {
    check_context("%" PRIu32 " requests in order %d", count, order);
    Request *const requests = calloc(count, sizeof *requests);
    Diag *const diag = test_diag();
    Config *const config = config_open(diag, &trace_options, NULL, NULL);
    Trace *const trace =
        trace_load(config, write_trace(requests, count, order), NULL, (Progress){0});
    CHECK(trace);
    CHECK(diag->arena->bytes < MIB); /* about half of it is the 8,192 devices */
    check_info(trace_info(trace), requests, count);
    qsort(requests, count, sizeof *requests, by_time_then_place);
    CHECK_EQUAL(trace_info(trace)->first_ns, requests[0].time_ns);
    check_records(trace, requests, count, 1000);
    trace_rewind(trace);
    check_records(trace, requests, count, 7);
    free(requests);
}

int main(void) {
    for (Order order = SORTED; order <= BY_DISK; order++) {
        check_round_trip(1, order);
        check_round_trip(300, order);
        check_round_trip(1 << 14, order); /* the sorting window, exactly */
        check_round_trip(40000, order);
    }
    check_round_trip(200000, REVERSED); /* more runs than one pass can merge */
    return 0;
}
