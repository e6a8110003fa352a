/* Tells the probe about each job: its parts, and its work on the controller and the link. */
#include "ssd/front/front.h"

#define PART_NAME(constant, key, words) {key, words},
const PartName ssd_part_names[PARTS] = {SSD_PARTS(PART_NAME)};

typedef struct {
    Job job;
    uint64_t parts_ns[PARTS];
} WatchedJob;

void front_watch(Front *front, Probe *probe, const char *drive, const uint32_t *calling_track) {
    FrontWatch *const watch = &front->watch;
    Activity *const activity = probe_activity(probe);
    *watch = (FrontWatch){.probe = probe, .calling_track = calling_track};
    pool_init(&front->jobs, front->sim->arena, sizeof(WatchedJob));
    for (size_t part = 0; part < PARTS; part++) {
        watch->parts[part] = probe_add_part(probe, ssd_part_names[part]);
    }
    if (activity && front->takes_time) {
        watch->controller_track = activity_add_track(activity, drive, "controller", "controller");
    }
    if (activity && front->host_link_rate) {
        watch->link_tracks[OP_READ] = activity_add_track(activity, drive, "link_out", "link out");
        watch->link_tracks[OP_WRITE] = activity_add_track(activity, drive, "link_in", "link in");
    }
}

void job_watch(Job *job) {
    WatchedJob *const watched = (WatchedJob *)job;
    *watched = (WatchedJob){.job = *job};
    job->parts_ns = watched->parts_ns;
    job->is_watched = true;
}

/* What a job wakes for at the instant that it takes effect is not the flash. */
void job_link(const Job *job) {
    const Front *const front = job->front;
    const uint64_t now = front->sim->events.now;
    if (now > job->began_ns) {
        probe_link(front->watch.probe, job->request, *front->watch.calling_track, now);
    }
}

void job_hand_over(const Job *job) {
    Front *const front = job->front;
    const Request *const request = job->request;
    Parts parts = {.ns[HOST_QUEUE_PART] = request->start_ns - request->arrival_ns};
    for (size_t part = 0; part < PARTS; part++) {
        parts.ns[front->watch.parts[part]] = job->parts_ns[part];
        front->counters.parts_ns[part] += job->counted ? job->parts_ns[part] : 0;
    }
    probe_served(front->watch.probe, request, &parts);
}
