/* libssdsim: drive a simulated storage stack from your own program.
 *
 * Times are nanoseconds on the simulator's own clock, which starts at 0. Sectors are 512 bytes.
 * No function prints or exits. Simulators share nothing, so each thread may have its own; one
 * simulator must not be used by two threads at once. */
#ifndef SSDSIM_H
#define SSDSIM_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

typedef struct ssdsim_simulator ssdsim_simulator;

/* After an error from ssdsim_open() or ssdsim_run(), or SSDSIM_FAILED from any call, the simulator
 * is good only for ssdsim_error(), ssdsim_warning() and ssdsim_close(). Any other refused call
 * changes nothing. */
typedef enum {
    SSDSIM_OK = 0,
    SSDSIM_FAILED = 1,   /* out of memory, an I/O error, or a fault in a model */
    SSDSIM_BAD_INPUT = 2 /* a bad option, file, argument or order of calls */
} ssdsim_status;

typedef enum { SSDSIM_READ = 0, SSDSIM_WRITE = 1, SSDSIM_TRIM = 2 } ssdsim_op;

#define SSDSIM_NEVER UINT64_MAX

typedef struct {
    uint64_t tag; /* as given to ssdsim_submit() */
    uint64_t arrival_ns;
    uint64_t finish_ns;
} ssdsim_completion;

typedef enum { SSDSIM_NULL = 0, SSDSIM_COUNT = 1, SSDSIM_REAL = 2, SSDSIM_TEXT = 3 } ssdsim_kind;

typedef struct {
    const char *key;
    ssdsim_kind kind; /* SSDSIM_NULL for a figure with no samples, and for an empty list */
    uint64_t count;
    double real; /* also set for a count; NaN for anything but a number */
    const char *text;
} ssdsim_figure;

const char *ssdsim_version(void);

/* `parameter_file` is a path, the name of an installed preset, or NULL for the defaults.
 * `overrides` holds "KEY=VALUE" texts and ends in NULL, or is NULL. `*simulator` is set even after
 * an error, so that the message can be read, and must always be closed. */
ssdsim_status ssdsim_open(ssdsim_simulator **simulator, const char *parameter_file,
                          const char *const *overrides);

/* NULL is fine. */
void ssdsim_close(ssdsim_simulator *simulator);

/* Why the last refused call was refused; "" if none was. */
const char *ssdsim_error(const ssdsim_simulator *simulator);

/* Warning number `index`, from 0; NULL past the last. */
const char *ssdsim_warning(const ssdsim_simulator *simulator, uint32_t index);

/* Replays a whole trace, as the ssdsim program does. A NULL `format` is detected. A simulator
 * either runs one trace, or takes requests through the calls below. */
ssdsim_status ssdsim_run(ssdsim_simulator *simulator, const char *trace_file, const char *format);

/* The capacity: requests must end at or before this sector. */
uint64_t ssdsim_sectors(const ssdsim_simulator *simulator);

/* A request arrives now. Any number may be outstanding. It is 1 sector to 4 GiB long. */
ssdsim_status ssdsim_submit(ssdsim_simulator *simulator, ssdsim_op op, uint64_t sector,
                            uint32_t sectors, uint64_t tag);

/* The same with a placement handle, which ssdsim_submit() gives as 0. An SSD with separation=stream
 * keeps each handle's writes apart, and refuses one that is not below its option `handles`. Other
 * storage takes 0 to 119, and ignores them. */
ssdsim_status ssdsim_submit_placed(ssdsim_simulator *simulator, ssdsim_op op, uint64_t sector,
                                   uint32_t sectors, uint64_t tag, uint32_t handle);

/* Moves the clock forward to `time_ns`. SSDSIM_NEVER runs until every request has completed and
 * the devices are quiet, and leaves the clock there. */
ssdsim_status ssdsim_advance(ssdsim_simulator *simulator, uint64_t time_ns);

uint64_t ssdsim_now(const ssdsim_simulator *simulator);

/* No request completes before this time, so an outer simulator need not call again until then.
 * SSDSIM_NEVER when no request is outstanding. */
uint64_t ssdsim_next_event(const ssdsim_simulator *simulator);

/* Takes the earliest completion not yet taken and returns 1, or returns 0 if there is none. */
int ssdsim_take(ssdsim_simulator *simulator, ssdsim_completion *completion);

/* A result so far, by its dotted key: "latency_ns.read.p99". A figure with no samples is NaN. */
ssdsim_status ssdsim_result(ssdsim_simulator *simulator, const char *key, double *value);

/* A result that is text, such as "launch.relocated[0]"; NULL if it is null. It lasts until the
 * next call that submits, advances or closes. */
ssdsim_status ssdsim_result_text(ssdsim_simulator *simulator, const char *key, const char **text);

/* Result number `index`, from 0; its key is NULL past the last. Its texts last as above. */
ssdsim_status ssdsim_result_at(ssdsim_simulator *simulator, uint32_t index, ssdsim_figure *figure);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif

#ifdef __cplusplus
}
#endif

#endif
