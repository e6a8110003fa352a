#include "hybrid/disk/tally.h"

void tally_add(Tally *tally, const Request *request, const Service *service) {
    tally->requests[request->op]++;
    if (request->op == OP_FLUSH) {
        return;
    }
    tally->cached[request->op] += service->cached;
    tally->queue_ns += (double)(int64_t)(request->start_ns - request->arrival_ns);
    tally->overhead_ns += service->overhead_ns + service->motion.setup_ns;
    tally->motion.seek_ns += service->motion.seek_ns;
    tally->motion.rotation_ns += service->motion.rotation_ns;
    tally->motion.transfer_ns += service->motion.transfer_ns;
}

void tally_access(Tally *tally, const Motion *motion, bool write_back) {
    tally->accesses++;
    tally->write_backs += write_back;
    tally->busy_ns += motion_time(motion);
}

static void report_times(const Tally *tally, Results *results) {
    const double count =
        (double)(tally->requests[OP_READ] + tally->requests[OP_WRITE] + tally->requests[OP_TRIM]);
    const double service = (double)(tally->overhead_ns + motion_time(&tally->motion));
    results_ratio(results, "mean_ns.total", UNIT_NS, tally->queue_ns + service, count);
    results_ratio(results, "mean_ns.queue", UNIT_NS, tally->queue_ns, count);
    results_ratio(results, "mean_ns.overhead", UNIT_NS, (double)tally->overhead_ns, count);
    results_ratio(results, "mean_ns.seek", UNIT_NS, (double)tally->motion.seek_ns, count);
    results_ratio(results, "mean_ns.rotation", UNIT_NS, (double)tally->motion.rotation_ns, count);
    results_ratio(results, "mean_ns.transfer", UNIT_NS, (double)tally->motion.transfer_ns, count);
}

void tally_report(const Tally *tally, const Device *disk, Results *results) {
    const char *const outer = results_enter(results, "hdd");
    results_count(results, "capacity_bytes", UNIT_BYTES, disk->sectors * SECTOR_BYTES);
    results_count(results, "reads", UNIT_NONE, tally->requests[OP_READ]);
    results_count(results, "writes", UNIT_NONE, tally->requests[OP_WRITE]);
    results_count(results, "trims", UNIT_NONE, tally->requests[OP_TRIM]);
    results_count(results, "flushes", UNIT_NONE, tally->requests[OP_FLUSH]);
    results_count(results, "cache.read_hits", UNIT_NONE, tally->cached[OP_READ]);
    results_count(results, "cache.writes", UNIT_NONE, tally->cached[OP_WRITE]);
    results_count(results, "cache.writebacks", UNIT_NONE, tally->write_backs);
    results_count(results, "accesses", UNIT_NONE, tally->accesses);
    results_count(results, "busy_ns", UNIT_NS, tally->busy_ns);
    sim_report_utilisation(disk->sim, results, "arm", (double)tally->busy_ns, 1);
    sim_report_utilisation(disk->sim, results, "controller", (double)tally->controller_busy_ns, 1);
    sim_report_utilisation(disk->sim, results, "bus", (double)tally->bus_busy_ns, 1);
    report_times(tally, results);
    results_line(results, "Disk",
                 "{reads} reads ({cache.read_hits} from its cache), {writes} writes "
                 "({cache.writes} into it)");
    results_line(results, "Disk time",
                 "mean {mean_ns.total} = queue {mean_ns.queue} + overhead {mean_ns.overhead}");
    results_line(results, "",
                 "+ seek {mean_ns.seek} + rotation {mean_ns.rotation} + transfer "
                 "{mean_ns.transfer}");
    results_leave(results, outer);
}
