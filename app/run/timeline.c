#include "app/run/timeline.h"

#include <inttypes.h>

/* A longer silence loses its middle rows, so a gap of years stays small. */
enum { LONGEST_IDLE_ROWS = 1000 };

typedef struct {
    uint64_t requests;
    uint64_t sectors;
    double latency_sum;
    uint64_t latency_max;
} Interval;

struct Timeline {
    uint64_t timeline_interval;
    const Host *host;
    FILE *file;
    uint64_t row;
    bool is_ticking; /* a timer will end this row */
    uint32_t idle_rows;
    Interval interval;
    Gauges written; /* as of the last row */
    Gauges latest;
};

static const Option options[] = {
    {OPTION(Timeline, timeline_interval, OPTION_TIME, "1s"), .min = 1000, .max = 3600e12,
     .help = "Simulated time in each row of --timeline"},
};

const OptionTable timeline_options = {"Timeline", options, COUNT_OF(options), NULL};

static void write_row(Timeline *timeline) {
    const Interval *const interval = &timeline->interval;
    const Gauges *const now = &timeline->latest;
    const Gauges *const before = timeline->row ? &timeline->written : &timeline->host->at_origin;
    const double seconds = (double)timeline->timeline_interval / (double)SECOND;
    FILE *const file = timeline->file;
    fprintf(file, "%" PRIu64 ",%" PRIu64 ",%.3f,%.0f,", timeline->row * timeline->timeline_interval,
            interval->requests, (double)interval->requests / seconds,
            (double)interval->sectors * SECTOR_BYTES / seconds);
    if (interval->requests) {
        fprintf(file, "%.1f,%" PRIu64, interval->latency_sum / (double)interval->requests,
                interval->latency_max);
    } else {
        fputc(',', file);
    }
    fprintf(file, ",%" PRIu64 ",%" PRIu64 ",%" PRIu64 ",",
            now->host_programs - before->host_programs, now->gc_programs - before->gc_programs,
            now->erases - before->erases);
    if (now->pages) {
        fprintf(file, "%.6f", (double)now->free_pages / (double)now->pages);
    }
    fputc('\n', file);
    timeline->written = timeline->latest;
    timeline->interval = (Interval){0};
    timeline->row++;
}

/* Writes the rows that have ended. A long silence is cut short. */
static void catch_up(Timeline *timeline) {
    const uint64_t row = host_now(timeline->host) / timeline->timeline_interval;
    if (timeline->row < row) {
        timeline->latest = sim_sample(timeline->host->sim);
        write_row(timeline);
        timeline->row = row - timeline->row > LONGEST_IDLE_ROWS ? row - 1 : timeline->row;
    }
    while (timeline->row < row) {
        write_row(timeline);
    }
}

static void row_ended(void *context);

static void await_row_end(Timeline *timeline) {
    const Host *const host = timeline->host;
    events_timer(&host->sim->events,
                 host->origin_ns + (timeline->row + 1) * timeline->timeline_interval, row_ended,
                 timeline);
}

static void row_ended(void *context) {
    Timeline *const timeline = context;
    /* What the devices do after the last completion goes into its row: no stall is shown. */
    if (timeline->host->sim->ending) {
        return;
    }
    catch_up(timeline);
    timeline->is_ticking = ++timeline->idle_rows < LONGEST_IDLE_ROWS;
    if (timeline->is_ticking) {
        await_row_end(timeline);
    }
}

static void completed(void *context, const Completion *completion) {
    Timeline *const timeline = context;
    if (completion->op == OP_FLUSH) {
        return;
    }
    catch_up(timeline);
    timeline->idle_rows = 0;
    if (!timeline->is_ticking) {
        timeline->is_ticking = true;
        await_row_end(timeline);
    }
    const uint64_t latency = completion->finish_ns - completion->arrival_ns;
    Interval *const interval = &timeline->interval;
    interval->requests++;
    interval->sectors += completion->op == OP_TRIM ? 0 : completion->sectors;
    interval->latency_sum += (double)latency;
    interval->latency_max = max_u64(interval->latency_max, latency);
}

Timeline *timeline_open(Config *config, Host *host, FILE *file) {
    Timeline *const timeline = ARENA_NEW(host->sim->arena, Timeline);
    *timeline = (Timeline){.host = host, .file = file};
    if (!config_read(config, &timeline_options, timeline)) {
        return NULL;
    }
    fputs("time_ns,requests,iops,bytes_per_second,mean_latency_ns,max_latency_ns,host_programs,"
          "gc_programs,erases,free_share\n",
          file);
    host_observe(host, (Observer){completed, timeline});
    return timeline;
}

void timeline_close(Timeline *timeline) {
    timeline->latest = sim_sample(timeline->host->sim);
    write_row(timeline);
}
