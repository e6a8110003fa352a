/* The front of the drive: its slots, the time that a command costs, and the host link. It knows no
 * pages. Requests take effect in the order submitted. */
#ifndef SSD_FRONT_FRONT_H
#define SSD_FRONT_FRONT_H

#include "core/spread.h"
#include "ssd/front/job.h"

typedef struct {
    void *context;
    /* The job takes effect. Whatever it must wait for is counted in its `pending`. */
    void (*execute)(void *context, Job *job);
    void (*idle)(void *context); /* optional: the last slot has come free */
} FrontListener;

typedef struct {
    bool has_begun;
    uint64_t since_ns; /* the first request that these count */
    uint64_t requests;
    double host_queue_ns; /* an overloaded run can pass 2^64 */
    uint64_t parts_ns[PARTS];
    uint64_t controller_busy_ns;
    uint64_t link_busy_ns[OP_KINDS];
} FrontCounters;

typedef struct {
    Probe *probe;          /* NULL unless watched */
    uint32_t parts[PARTS]; /* the probe's numbers for them */
    uint32_t controller_track;
    uint32_t link_tracks[OP_KINDS];
    const uint32_t *calling_track; /* of the die whose operation last called back */
} FrontWatch;

struct Front {
    uint64_t host_link_rate;
    uint64_t t_command;
    uint64_t t_controller_read;
    uint64_t t_controller_write;
    uint64_t t_controller_unit;
    uint64_t t_controller_round;
    double t_controller_spread;

    Sim *sim;
    FrontListener listener;
    uint32_t unit_sectors;
    bool takes_time; /* any of the five times is set */
    uint32_t slots;
    uint32_t free_slots;
    struct {
        Job *head;
        Job *tail;
    } waiting; /* for a slot */
    Pool jobs;
    uint64_t controller_free_at;
    uint64_t round_begins_at; /* of the last round */
    Random controller_times;
    uint64_t link_free_at[OP_KINDS]; /* the link is full duplex */
    FrontCounters counters;
    uint64_t uncounted_ns[PARTS]; /* takes the charges that no result includes */
    FrontWatch watch;
};

extern const OptionTable front_options;

bool front_init(Front *front, Sim *sim, Config *config, uint32_t unit_sectors,
                FrontListener listener);
void front_submit(Front *front, Request *request);

/* watch.c. `drive` names the tracks, if the probe records activity. */
void front_watch(Front *front, Probe *probe, const char *drive, const uint32_t *calling_track);
RARELY_CALLED void job_watch(Job *job);
RARELY_CALLED void job_link(const Job *job); /* to the flash operation that is calling back */
RARELY_CALLED void job_hand_over(const Job *job);

static inline bool front_is_idle(const Front *front) {
    return front->free_slots == front->slots;
}

static inline void job_charge(const Job *job, Part part, uint64_t duration) {
    job->parts_ns[part] += duration;
}

/* One thing that the job waited for is done. True if it was the last: the caller then charges the
 * time since `began_ns`, and calls job_finish(). */
static inline bool job_wake(Job *job) {
    if (RARELY(job->is_watched)) {
        job_link(job);
    }
    return --job->pending == 0;
}

void job_finish(Job *job);

#endif
