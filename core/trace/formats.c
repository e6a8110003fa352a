#include "core/trace/formats.h"

#include "core/trace/block/events.h"
#include "core/trace/clock.h"
#include "core/trace/files/file_trace.h"
#include "core/trace/formats/units.h"
#include "core/trace/trace.h"

extern const Format format_alibaba;
extern const Format format_arc;
extern const Format format_biosnoop;
extern const Format format_blkparse;
extern const Format format_blktrace;
extern const Format format_cloudphysics;
extern const Format format_csv;
extern const Format format_disksim;
extern const Format format_etw;
extern const Format format_fio;
extern const Format format_fio_lat;
extern const Format format_fiu;
extern const Format format_ftrace;
extern const Format format_gen;
extern const Format format_job;
extern const Format format_msr;
extern const Format format_pages;
extern const Format format_perf;
extern const Format format_procmon;
extern const Format format_spc;
extern const Format format_ssdsim;
extern const Format format_strace;
extern const Format format_systor;
extern const Format format_tencent;
extern const Format format_validate;

extern const OptionTable csv_options;

/* In the order of detection. Of two tables that suit a file equally well, the earlier is taken.
 * perf record's "[ perf record: ... ]" looks like a section of a job, so perf comes before that. */
static const Format *const formats[] = {
    &format_fio,          &format_etw, &format_blkparse, &format_blktrace, &format_ftrace,
    &format_perf,         &format_job, &format_biosnoop, &format_procmon,  &format_strace,
    &format_fio_lat,      &format_fiu, &format_disksim,  &format_ssdsim,   &format_validate,
    &format_spc,          &format_msr, &format_systor,   &format_alibaba,  &format_tencent,
    &format_cloudphysics, &format_arc, &format_pages,    &format_gen,      &format_csv,
};

static const OptionTable *const option_parts[] = {
    &trace_clock_options, &file_trace_options, &block_event_options,
    &unit_options,        &csv_options,        NULL,
};

const OptionTable trace_options = {"Traces", NULL, 0, option_parts};

const Format *format_at(size_t index) {
    return index < COUNT_OF(formats) ? formats[index] : NULL;
}
