#include "hybrid/disk/watch.h"

void disk_watch_init(DiskWatch *watch, Probe *probe) {
    static const PartName names[DISK_PARTS] = {
        [DISK_QUEUE] = {"disk_queue", "disk queue"},
        [DISK_OVERHEAD] = {"disk_overhead", "disk overhead"},
        [DISK_SEEK] = {"seek", "seek"},
        [DISK_ROTATION] = {"rotation", "rotation"},
        [DISK_TRANSFER] = {"disk_transfer", "disk transfer"}};
    Activity *const activity = probe_activity(probe);
    *watch = (DiskWatch){.probe = probe, .activity = activity};
    for (size_t part = 0; part < DISK_PARTS; part++) {
        watch->parts[part] = probe_add_part(probe, names[part]);
    }
    if (activity) {
        const char *const drive = activity_name_drive(activity, "Disk");
        watch->first_track = activity_add_track(activity, drive, "arm", "arm");
        activity_add_track(activity, drive, "controller", "controller");
        activity_add_track(activity, drive, "bus", "bus");
    }
}

void disk_watch_served(const DiskWatch *watch, const Request *request, const Service *service,
                       uint64_t tagged_ns) {
    Parts parts = {.ns[HOST_QUEUE_PART] = tagged_ns - request->arrival_ns};
    parts.ns[watch->parts[DISK_QUEUE]] = request->start_ns - tagged_ns;
    parts.ns[watch->parts[DISK_OVERHEAD]] = service->overhead_ns + service->motion.setup_ns;
    parts.ns[watch->parts[DISK_SEEK]] = service->motion.seek_ns;
    parts.ns[watch->parts[DISK_ROTATION]] = service->motion.rotation_ns;
    parts.ns[watch->parts[DISK_TRANSFER]] = service->motion.transfer_ns;
    probe_served(watch->probe, request, &parts);
}

void disk_watch_step(const DiskWatch *watch, DiskTrack track, const Request *request,
                     uint64_t end_ns, uint64_t duration) {
    probe_show(watch->probe, request, watch->first_track + track, end_ns, duration);
}

void disk_watch_access(const DiskWatch *watch, const Request *request, Extent extent,
                       const Motion *motion, uint64_t begin_ns) {
    const Detail stages[] = {{"seek", motion->seek_ns},
                             {"setup", motion->setup_ns},
                             {"rotation", motion->rotation_ns},
                             {"transfer", motion->transfer_ns}};
    Span span = {.track = watch->first_track + DISK_ARM,
                 .cause = request ? NULL : "write-back",
                 .end_ns = begin_ns,
                 .details = {{"sector", extent.start}, {"sectors", extent.end - extent.start}}};
    for (size_t i = 0; i < COUNT_OF(stages); i++) {
        span.name = stages[i].name;
        span.begin_ns = span.end_ns;
        span.end_ns += stages[i].value;
        activity_add(watch->activity, span);
        if (request && stages[i].value) {
            probe_link(watch->probe, request, span.track, span.end_ns);
        }
    }
}
