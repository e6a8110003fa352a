/* The host and each drive are a process, and each track a thread of it. Work and requests are
 * complete events, cut to the window. A flow leads from a request to each step that it waited for.
 */
#include "app/run/perfetto.h"

#include "core/quantity.h"

#include <inttypes.h>

enum { HOST_PROCESS = 1 };

typedef struct {
    uint32_t process;
    uint32_t thread;
} Thread;

typedef struct {
    uint64_t begin_ns;
    uint64_t end_ns;
} Interval;

struct Perfetto {
    uint64_t perfetto_start;
    uint64_t perfetto_length;
    uint64_t perfetto_limit;

    const Host *host;
    FILE *file;
    Activity activity;
    Thread *threads; /* by track */
    uint32_t first_lane_thread;
    uint64_t *lane_ends; /* requests that overlap in time each need a lane */
    uint32_t lanes;
    uint64_t requests;
    uint64_t flows;
};

static const Option options[] = {
    {OPTION(Perfetto, perfetto_start, OPTION_TIME, "0"), .max = 1e18,
     .help = "Where the window of --perfetto begins, from the first arrival"},
    {OPTION(Perfetto, perfetto_length, OPTION_TIME, "100ms"), .min = 1, .max = 1e18,
     .help = "How long the window of --perfetto lasts"},
    {OPTION(Perfetto, perfetto_limit, OPTION_COUNT, "200000"), .min = 1, .max = 1e8,
     .help = "The window ends early once it holds this many steps, or this many requests"},
};

const OptionTable perfetto_options = {"Perfetto", options, COUNT_OF(options), NULL};

/* The format counts microseconds. */
static void write_time(FILE *file, const char *key, uint64_t ns) {
    fprintf(file, ",\"%s\":%" PRIu64 ".%03" PRIu64, key, ns / MICROSECOND, ns % MICROSECOND);
}

static void begin_event(FILE *file, char phase, Thread thread) {
    fprintf(file, ",\n{\"ph\":\"%c\",\"pid\":%" PRIu32 ",\"tid\":%" PRIu32, phase, thread.process,
            thread.thread);
}

static void name_thread(FILE *file, Thread thread, const char *name) {
    begin_event(file, 'M', thread);
    fprintf(file, ",\"name\":\"thread_name\",\"args\":{\"name\":\"%s\"}}", name);
    begin_event(file, 'M', thread);
    fprintf(file, ",\"name\":\"thread_sort_index\",\"args\":{\"sort_index\":%" PRIu32 "}}",
            thread.thread);
}

/* Perfetto takes a thread with its process's number for the main one, so none has it. */
static void name_tracks(Perfetto *perfetto) {
    const Activity *const activity = &perfetto->activity;
    FILE *const file = perfetto->file;
    fprintf(file,
            "{\"traceEvents\":[\n{\"ph\":\"M\",\"pid\":%d,\"tid\":0,\"name\":\"process_name\","
            "\"args\":{\"name\":\"Host\"}}",
            HOST_PROCESS);
    perfetto->threads = ARENA_ARRAY(activity->arena, Thread, activity->track_count + 1);
    Thread thread = {HOST_PROCESS, 100};
    for (uint32_t i = 0; i < activity->track_count; i++, thread.thread++) {
        const Track *const track = &activity->tracks[i];
        if (i == 0 || track->drive != track[-1].drive) {
            begin_event(file, 'M', (Thread){++thread.process, 0});
            fprintf(file, ",\"name\":\"process_name\",\"args\":{\"name\":\"%s\"}}", track->drive);
        }
        name_thread(file, perfetto->threads[i] = thread, track->name);
    }
    perfetto->first_lane_thread = thread.thread;
}

/* Empty or backwards if they do not overlap. */
static Interval overlap(Interval a, Interval b) {
    return (Interval){max_u64(a.begin_ns, b.begin_ns), min_u64(a.end_ns, b.end_ns)};
}

static Interval window_of(const Perfetto *perfetto) {
    return (Interval){perfetto->activity.from_ns, perfetto->activity.until_ns};
}

static void begin_slice(const Perfetto *perfetto, Thread thread, Interval shown) {
    begin_event(perfetto->file, 'X', thread);
    write_time(perfetto->file, "ts", shown.begin_ns - perfetto->host->origin_ns);
    write_time(perfetto->file, "dur", shown.end_ns - shown.begin_ns);
}

/* Requests come in the order of their ends, so a lane's last one is all that can be in the way. */
static Thread take_lane(Perfetto *perfetto, Interval shown) {
    uint32_t lane = 0;
    while (lane < perfetto->lanes && perfetto->lane_ends[lane] > shown.begin_ns) {
        lane++;
    }
    const Thread thread = {HOST_PROCESS, perfetto->first_lane_thread + lane};
    if (lane == perfetto->lanes) {
        Arena *const arena = perfetto->activity.arena;
        ARENA_GROW(arena, perfetto->lane_ends, ++perfetto->lanes);
        name_thread(perfetto->file, thread, arena_format(arena, "requests %" PRIu32, lane));
    }
    perfetto->lane_ends[lane] = shown.end_ns;
    return thread;
}

/* Each end binds to the slice around it, so both lie well inside the two slices. */
static void write_flow(Perfetto *perfetto, Thread lane, Interval request, const Span *span) {
    const Interval both = overlap(request, (Interval){span->begin_ns, span->end_ns});
    if (both.end_ns < both.begin_ns + 3) {
        return;
    }
    const uint64_t third = (both.end_ns - both.begin_ns) / 3;
    const uint64_t begin_ns = both.begin_ns - perfetto->host->origin_ns;
    FILE *const file = perfetto->file;
    perfetto->flows++;
    begin_event(file, 's', lane);
    write_time(file, "ts", begin_ns + third);
    fprintf(file, ",\"cat\":\"wait\",\"name\":\"wait\",\"id\":%" PRIu64 "}", perfetto->flows);
    begin_event(file, 'f', perfetto->threads[span->track]);
    write_time(file, "ts", begin_ns + 2 * third);
    fprintf(file, ",\"cat\":\"wait\",\"name\":\"wait\",\"id\":%" PRIu64 ",\"bp\":\"e\"}",
            perfetto->flows);
}

static void write_request(const Perfetto *perfetto, const Completion *request) {
    const Probe *const probe = perfetto->host->sim->probe;
    fprintf(perfetto->file,
            ",\"cat\":\"requests\",\"name\":\"%s\",\"args\":{\"number\":%" PRIu64
            ",\"sector\":%" PRIu64 ",\"sectors\":%" PRIu32 ",\"arrival_ns\":%" PRIu64
            ",\"latency_ns\":%" PRIu64,
            activity_op_name(request->op), request->number, request->sector, request->sectors,
            request->arrival_ns, request->finish_ns - request->arrival_ns);
    for (uint32_t part = 0; part < probe_part_count(probe); part++) {
        if (request->parts->ns[part]) {
            fprintf(perfetto->file, ",\"%s_ns\":%" PRIu64, probe_part_name(probe, part).key,
                    request->parts->ns[part]);
        }
    }
    fputs("}}", perfetto->file);
}

/* A request is drawn from when it leaves the host queue, which under overload has no bound. */
static void completed(void *context, const Completion *request) {
    Perfetto *const perfetto = context;
    const uint64_t origin_ns = perfetto->host->origin_ns;
    const Interval whole = {
        origin_ns +
            min_u64(request->start_ns, request->arrival_ns + request->parts->ns[HOST_QUEUE_PART]),
        origin_ns + request->finish_ns};
    const Interval window = window_of(perfetto);
    if (whole.begin_ns >= window.end_ns ||
        (whole.begin_ns < window.begin_ns && whole.end_ns <= window.begin_ns)) {
        return;
    }
    const Interval shown = overlap(whole, window);
    const Thread lane = take_lane(perfetto, shown);
    begin_slice(perfetto, lane, shown);
    write_request(perfetto, request);
    for (uint32_t i = 0; i < request->links.count; i++) {
        write_flow(perfetto, lane, shown, &perfetto->activity.spans[request->links.items[i]]);
    }
    if (++perfetto->requests >= perfetto->perfetto_limit) {
        activity_cut(&perfetto->activity);
    }
}

Perfetto *perfetto_open(Config *config, Host *host, FILE *file) {
    Sim *const sim = host->sim;
    Perfetto *const perfetto = ARENA_NEW(sim->arena, Perfetto);
    *perfetto = (Perfetto){.host = host, .file = file};
    if (!config_read(config, &perfetto_options, perfetto)) {
        return NULL;
    }
    perfetto->activity = (Activity){.arena = sim->arena,
                                    .now = &sim->events.now,
                                    .start_ns = perfetto->perfetto_start,
                                    .length_ns = perfetto->perfetto_length,
                                    .limit = perfetto->perfetto_limit};
    activity_begin(&perfetto->activity);
    probe_create(sim, &perfetto->activity);
    name_tracks(perfetto);
    host_observe(host, (Observer){completed, perfetto});
    return perfetto;
}

static void write_span(const Perfetto *perfetto, const Span *span) {
    const Interval shown = overlap((Interval){span->begin_ns, span->end_ns}, window_of(perfetto));
    if (shown.begin_ns >= shown.end_ns) {
        return;
    }
    FILE *const file = perfetto->file;
    begin_slice(perfetto, perfetto->threads[span->track], shown);
    fprintf(file, ",\"cat\":\"%s\",\"name\":\"%s%s%s\",\"args\":{",
            perfetto->activity.tracks[span->track].resource, span->cause ? span->cause : "",
            span->cause ? " " : "", span->name);
    for (size_t i = 0; i < SPAN_DETAILS && span->details[i].name; i++) {
        fprintf(file, "%s\"%s\":%" PRIu64, i ? "," : "", span->details[i].name,
                span->details[i].value);
    }
    fputs("}}", file);
}

static void warn_of_window(const Perfetto *perfetto, Interval window) {
    const Sim *const sim = perfetto->host->sim;
    if (window.begin_ns >= sim->events.now && perfetto->perfetto_start) {
        diag_warn(sim->diag,
                  "--perfetto: the window is empty, as the run took %s; lower perfetto_start",
                  quantity_text(UNIT_NS, (double)host_now(perfetto->host)).text);
    } else if (perfetto->activity.is_cut) {
        diag_warn(sim->diag,
                  "--perfetto: the window was full after %s; shorten perfetto_length or raise "
                  "perfetto_limit",
                  quantity_text(UNIT_NS, (double)(window.end_ns - window.begin_ns)).text);
    }
}

void perfetto_close(Perfetto *perfetto) {
    const Activity *const activity = &perfetto->activity;
    const uint64_t origin_ns = perfetto->host->origin_ns;
    for (uint32_t i = 0; i < activity->span_count; i++) {
        write_span(perfetto, &activity->spans[i]);
    }
    Interval window = window_of(perfetto);
    window.end_ns = max_u64(window.begin_ns, min_u64(window.end_ns, *activity->now));
    fprintf(perfetto->file,
            "\n],\n\"displayTimeUnit\":\"ns\",\n\"otherData\":{\"version\":\"ssdsim %s\","
            "\"start_ns\":%" PRIu64 ",\"end_ns\":%" PRIu64 "}}\n",
            SSDSIM_VERSION, window.begin_ns - origin_ns, window.end_ns - origin_ns);
    warn_of_window(perfetto, window);
}
