/* ssdsim convert TRACE: any trace as SSDSim ASCII, sorted, with times from its first arrival. */
#include "app/commands.h"
#include "app/locate.h"
#include "app/output.h"
#include "app/trace_operand.h"

#include <inttypes.h>

enum { BATCH = 512, LINE_BYTES = 5 * 21 };

static const Flag flags[] = {
    {"--flushes", NULL, "Keep flushes and FUA, as the ops F and WF, which only ssdsim reads"},
    TRACE_FORMAT_FLAG,
};

/* Several times faster than printf, which matters for a trace of a billion lines. */
static char *put_number(char *at, uint64_t number, char after) {
    char digits[20];
    uint32_t count = 0;
    do {
        digits[count++] = (char)('0' + number % 10);
        number /= 10;
    } while (number > 0);
    while (count > 0) {
        *at++ = digits[--count];
    }
    *at = after;
    return at + 1;
}

typedef struct {
    Pacing pacing;
    bool started;
    uint64_t first_ns;
    uint64_t next_ns; /* PACING_THINK */
} Timing;

static uint64_t arrival_of(Timing *timing, const Record *record) {
    if (timing->pacing == PACING_THINK) {
        const uint64_t arrival_ns = timing->next_ns;
        timing->next_ns += record->measured_ns + record->time_ns;
        return arrival_ns;
    }
    if (!timing->started) {
        *timing = (Timing){timing->pacing, true, record->time_ns, 0};
    }
    return timing->pacing == PACING_TIMED ? record->time_ns - timing->first_ns : 0;
}

static char *put_record(char *at, const TraceInfo *info, const Record *record, uint64_t time_ns) {
    static const char codes[OP_KINDS] = {
        [OP_READ] = '1', [OP_WRITE] = '0', [OP_TRIM] = '2', [OP_FLUSH] = 'F'};
    const uint64_t base = record->op == OP_FLUSH ? 0 : info->streams[record->stream].base_sector;
    at = put_number(at, time_ns, ' ');
    at = put_number(at, info->streams[record->stream].id, ' ');
    at = put_number(at, base + record->sector, ' ');
    at = put_number(at, record->sectors, ' ');
    if (record->fua) {
        *at++ = 'W';
    }
    *at++ = codes[record->fua ? OP_FLUSH : record->op];
    *at++ = '\n';
    return at;
}

static void warn_of_losses(Diag *diag, const TraceInfo *info) {
    if (info->pacing == PACING_UNTIMED) {
        diag_warn(diag, "%s has no times, so all are 0; replay the result with --set replay=closed",
                  info->name);
    }
    if (info->pacing == PACING_THINK) {
        diag_warn(diag, "%s has no arrival times; these add up its service times and pauses",
                  info->name);
    }
    if (info->requests[OP_TRIM] > 0) {
        diag_warn(diag, "%s: %" PRIu64 " trims have op 2, which other simulators do not know",
                  info->name, info->requests[OP_TRIM]);
    }
}

typedef struct {
    uint64_t flushes;
    uint64_t fua_writes;
} Dropped;

/* Takes off what SSDSim cannot read. False if that is the whole record. */
static bool simplify(Record *record, Dropped *dropped) {
    dropped->flushes += record->op == OP_FLUSH;
    dropped->fua_writes += record->fua;
    record->fua = false;
    return record->op != OP_FLUSH;
}

static bool print_records(Diag *diag, TraceOperand *operand, Output *output, bool keep_flushes) {
    const TraceInfo *const info = operand->info;
    Record records[BATCH];
    char *const text = arena_alloc(diag->arena, BATCH, LINE_BYTES);
    Timing timing = {.pacing = info->pacing};
    Dropped dropped = {0};
    if (keep_flushes && info->starts_empty) {
        fputs(STARTS_EMPTY_LINE, output_file(output));
    }
    for (uint32_t count; (count = trace_operand_read(operand, records, BATCH)) > 0;) {
        char *end = text;
        for (Record *record = records; record < records + count; record++) {
            if (keep_flushes || simplify(record, &dropped)) {
                end = put_record(end, info, record, arrival_of(&timing, record));
            }
        }
        if (end > text && fwrite(text, (size_t)(end - text), 1, output_file(output)) != 1) {
            break;
        }
    }
    if (dropped.flushes > 0 || dropped.fua_writes > 0) {
        diag_warn(diag,
                  "%s: %" PRIu64 " flushes and the FUA of %" PRIu64 " writes are left out, as "
                  "SSDSim has neither; --flushes keeps them",
                  info->name, dropped.flushes, dropped.fua_writes);
    }
    if (info->handles > 1) {
        diag_warn(diag, "%s: the placement handles are left out, as SSDSim's format has none",
                  info->name);
    }
    return diag_ok(diag) && output_commit(output);
}

static bool run(Diag *diag, const Arguments *arguments) {
    TraceOperand operand;
    if (!trace_operand_open(&operand, diag, arguments,
                            locate_input(diag->arena, arguments->operands[0]))) {
        return false;
    }
    warn_of_losses(diag, operand.info);
    print_warnings(diag);
    Output *const output = output_open(diag, "-", NULL);
    return output &&
           print_records(diag, &operand, output, arguments_flag(arguments, "--flushes") != NULL);
}

const Command command_convert = {
    "convert", "TRACE [flags]", "Print a trace as SSDSim ASCII", 1, 1, flags, COUNT_OF(flags), run};
