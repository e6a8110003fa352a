/* Hundreds of tiny random drives, on which reads, writes, trims and flushes of a few units race
 * garbage collection under --verify. In the environment, SSDSIM_DRIVES asks for more of them and
 * SSDSIM_FIRST_DRIVE for others. */
#include "buffer/policy.h"
#include "core/random.h"
#include "ftl/separation.h"
#include "ftl/victim.h"
#include "test/rig.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>

enum { DRIVES = 400, REQUESTS = 400 };

static Random dice;
static char parameters[4096];
static char trace[REQUESTS * 64];

static unsigned roll(unsigned low, unsigned high) {
    return low + (unsigned)random_below(&dice, high - low + 1);
}

static const char *one_of(const char *const *choices, size_t count) {
    return choices[random_below(&dice, count)];
}
#define ONE_OF(...) one_of((const char *[]){__VA_ARGS__}, COUNT_OF(((const char *[]){__VA_ARGS__})))

PRINTF_LIKE(1, 2) static void set(const char *format, ...) {
    const size_t used = strlen(parameters);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(parameters + used, sizeof parameters - used, format, arguments);
    va_end(arguments);
}

typedef struct {
    unsigned unit_sectors;
    unsigned logical_units;
} Shape;

/* Half the drives are page-mapped, as SSDSim's. Returns the unit in sectors. */
static unsigned draw_layout(unsigned page_sectors, unsigned dies) {
    if (roll(0, 1)) {
        return page_sectors;
    }
    const unsigned units[] = {page_sectors, page_sectors / 2, page_sectors / 4, page_sectors * 2,
                              roll(1, 12)};
    const unsigned unit = min_u32(max_u32(units[roll(0, 4)], 1), 128);
    unsigned width = roll(0, dies);
    while (width && dies % width) {
        width--;
    }
    set("mapping_unit=%u; superblock=%u; parity=%s; program_pages=%s;\n", unit * 512,
        roll(0, 2) ? width : 0, ONE_OF("0", "0", "1", "3", "7"), ONE_OF("1", "1", "2", "3"));
    return unit;
}

/* Returns the raw size in units. */
static unsigned draw_geometry(Shape *shape) {
    const unsigned channels = roll(1, 3);
    unsigned dies = 0;
    for (unsigned i = 0; i < channels; i++) {
        const unsigned chips = roll(1, 2);
        set("chip_number[%u]=%u; ", i, chips);
        dies += chips;
    }
    const unsigned chip_dies = roll(1, 2);
    const unsigned die_planes = roll(1, 3);
    const unsigned blocks = roll(0, 2) ? roll(4, 10) : roll(11, 20);
    const unsigned pages = roll(0, 9) ? roll(1, 7) : roll(63, 66);
    const unsigned sectors = roll(0, 9) ? roll(1, 8) : roll(30, 128);
    dies *= chip_dies;
    set("channel_number=%u; die_number=%u; plane_number=%u; block_number=%u; page_number=%u; "
        "subpage_page=%u;\n",
        channels, chip_dies, die_planes, blocks, pages, sectors);
    shape->unit_sectors = draw_layout(sectors, dies);
    return dies * die_planes * blocks * pages * sectors / shape->unit_sectors;
}

/* Half the drives have the least spare that is allowed, which the refusal of less names. False if
 * the drive is impossible. */
static bool draw_spare(Shape *shape, unsigned raw_units) {
    const char *probe = "0 0 0 1 1\n";
    const size_t used = strlen(parameters);
    set("overprovide=0;");
    const char *least = strstr(rig_try(parameters, probe)->diag->error, "overprovide=");
    parameters[used] = '\0';
    const double spare = least ? strtod(strchr(least, '=') + 1, NULL) : 1;
    const unsigned most = (unsigned)(raw_units * (1 - spare) + 0.25);
    if (spare > 0.98 || !most) {
        return false;
    }
    shape->logical_units = roll(0, 1) ? most : roll(most / 50 + raw_units / 100 + 1, most);
    set("overprovide=%.12f;\n", 1 - (shape->logical_units + 0.5) / raw_units);
    return true;
}

/* Whatever is registered. */
static const char *draw_victim_policy(void) {
    static char text[64];
    unsigned count = 0;
    while (victim_policy_at(count)) {
        count++;
    }
    const VictimPolicy *policy = victim_policy_at(roll(0, count - 1));
    snprintf(text, sizeof text, policy->max_argument ? "%s:%u" : "%s", policy->name,
             roll(1, min_u32(max_u32(policy->max_argument, 1), 3)));
    return text;
}

static void draw_separation(void) {
    unsigned count = 0;
    while (separation_policy_at(count)) {
        count++;
    }
    set("separation=%s; isolation=%s; handles=%u; handle_ranges=%s;\n",
        separation_policy_at(roll(0, count - 1))->name, ONE_OF("initial", "persistent"), roll(1, 3),
        test_file("ranges", "0, 4096, 1\n2048, 65536, 2\n"));
}

static void draw_client_drive(Shape shape) {
    const unsigned unit = shape.unit_sectors * 512;
    if (!roll(0, 2)) {
        set("cell_type=%s; slc_cache=%u; slc_cache_dynamic=%u; slc_full=%s; slc_idle_delay=%s;\n",
            ONE_OF("mlc", "tlc", "qlc"), roll(0, 1) * roll(1, 40) * unit,
            roll(0, 1) * roll(1, 400) * unit, ONE_OF("direct", "fold"), ONE_OF("0", "1ms", "1s"));
    }
    if (!roll(0, 2)) {
        const unsigned by_entry = roll(0, 1);
        set("map_cache=%u; map_cache_grain=%s; map_cache_memory=%s; map_cache_warm=%u;\n",
            by_entry ? 8 * roll(1, 20) : unit * roll(1, 2), by_entry ? "entry" : "page",
            ONE_OF("drive", "host"), !roll(0, 3));
    }
    if (!roll(0, 3)) {
        set("read_retries=%s; initial_erases=%u; t_decode=%s; read_disturb_limit=%s;\n",
            ONE_OF("0", "0.5", "2:1 5:3"), roll(0, 3), ONE_OF("0", "5us"), ONE_OF("0", "1", "10"));
    }
    if (!roll(0, 2)) {
        draw_separation();
    }
}

static void draw_options(Shape shape) {
    unsigned policies = 0;
    while (policy_at(policies)) {
        policies++;
    }
    const unsigned buffers[] = {0, 1, shape.unit_sectors, roll(1, 8) * shape.unit_sectors};
    set("dram_capacity=%u; buffer_policy=%s; buffer_accounting=%s; buffer_reads=%u;\n",
        buffers[roll(0, 3)] * 512,
        roll(0, 3) ? policy_at(roll(0, policies - 1))->name
                   : ONE_OF("pc-lru:2", "pc-lru:50%", "pc-lru:adaptive"),
        ONE_OF("sectors", "pages"), roll(0, 3) == 0);
    set("allocation=%u; static_allocation=%u; dynamic_allocation=%u; advanced_command=%u; "
        "advanced_command_priority=%u;\n",
        roll(0, 1), roll(0, 5), roll(0, 1), roll(0, 31), roll(0, 1));
    set("gc_policy=%s; gc_hard_threshold=%s; idle_gc=%u; gc_threshold=%u%%; wear_leveling=%u; "
        "wear_gap=%u;\n",
        draw_victim_policy(), ONE_OF("0", "10%", "30%", "99%"), roll(0, 1), roll(0, 99), roll(0, 2),
        roll(1, 3));
    set("initial_data=%s; aging_model=%s; aged_ratio=%s; write_ack=%s; suspend=%s; t_suspend=%s;\n",
        ONE_OF("read", "touched", "none"), ONE_OF("invalid", "steady", "sequential"),
        ONE_OF("0", "0.01", "0.7", "1"), ONE_OF("transfer", "program"),
        ONE_OF("none", "program", "erase", "both"), ONE_OF("0", "20us"));
    set("gc_write_point=%u; buffer_flush=%s; flush_threshold=%s; power_loss_protection=%u;\n",
        roll(0, 1), ONE_OF("demand", "background"), ONE_OF("0", "50%", "100%"), roll(0, 1));
    set("t_command=%s; t_controller_read=%s; t_controller_write=%s; t_controller_unit=%s;\n",
        ONE_OF("0", "0", "8us"), ONE_OF("0", "0", "30us"), ONE_OF("0", "0", "3us"),
        ONE_OF("0", "0", "1us"));
    set("t_controller_round=%s; buffer_segment=%s; buffer_segment_spread=%s;\n",
        ONE_OF("0", "0", "5us"), ONE_OF("0", "16KiB", "1MiB"), ONE_OF("0", "1"));
    set("t_r_spread=%s; t_prog_spread=%s; t_suspend_spread=%s; t_controller_spread=%s;\n",
        ONE_OF("0", "0", "1"), ONE_OF("0", "0", "1"), ONE_OF("0", "50%", "1"), ONE_OF("0", "1"));
    set("queue_length=%s; read_priority=%s; replay=%s; host_link_rate=%s; seed=%u; %s %s\n",
        ONE_OF("1", "5", "64"), ONE_OF("1", "16"), ONE_OF("timed", "closed"), ONE_OF("0", "100MiB"),
        roll(0, 999),
        ONE_OF("", "", "t_pLSB=50us; t_pMSB=2ms; t_rCSB=90us;", "t_wc=0; t_rc=0;",
               "t_r=0; t_prog=0; t_bers=0;"),
        ONE_OF("", "", "warmup=50;", "repeat=2;"));
}

static void draw_trace(Shape shape) {
    const unsigned sectors = shape.logical_units * shape.unit_sectors;
    const unsigned hot = min_u32(sectors, roll(1, 4) * shape.unit_sectors);
    const unsigned gaps[] = {0, 20000, 400000, 5000000};
    const unsigned gap = gaps[roll(0, 3)];
    const unsigned reads = roll(1, 7);
    const unsigned barriers = roll(0, 1) ? 2 : 20;
    char *end = trace;
    for (unsigned i = 0, time = 0; i < REQUESTS; i++, time += roll(0, gap)) {
        const unsigned sector = roll(0, (roll(0, 1) ? hot : sectors) - 1);
        const unsigned length =
            roll(1, min_u32(sectors - sector, (roll(0, 9) ? 2 : 12) * shape.unit_sectors));
        const unsigned kind = roll(0, 11);
        const bool is_barrier = roll(0, 99) < barriers;
        if (is_barrier && roll(0, 1)) {
            end += sprintf(end, "%u 0 0 0 F\n", time);
        } else if (kind == 11 && !roll(0, 9)) {
            end += sprintf(end, "%u 0 %u %u T\n", time, sector, roll(1, sectors - sector));
        } else {
            const char *write = is_barrier ? "WF" : "W";
            end += sprintf(end, "%u %u %u %u %s\n", time, roll(0, 2), sector, length,
                           kind < reads ? "R"
                           : kind < 11  ? write
                                        : "T");
        }
    }
}

static void check_accounts(const Rig *rig) {
    static const char *const parts[] = {"host_queue", "die_wait",   "bus_wait",    "rmw",
                                        "gc",         "transfer",   "array",       "dram",
                                        "link",       "controller", "buffer_wait", "map"};
    double sum = 0;
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        const double part =
            rig_figure(rig, arena_format(rig->diag->arena, "ssd.breakdown_ns.%s", parts[i]));
        CHECK(part <= rig_figure(rig, "latency_ns.all.max"));
        sum += part;
    }
    CHECK_NEAR(sum, rig_figure(rig, "latency_ns.all.mean"), 1e-9);
    CHECK_EQUAL(rig->count, REQUESTS * rig_figure(rig, "config.repeat"));
    const bool is_page_mapped =
        rig_figure(rig, "ssd.program_bytes") == rig_figure(rig, "ssd.page_bytes") &&
        rig_figure(rig, "ssd.unit_bytes") == rig_figure(rig, "ssd.page_bytes");
    if (rig_figure(rig, "config.warmup") == 0 && is_page_mapped &&
        !rig_figure(rig, "config.parity") && !strstr(parameters, "slc_cache")) {
        const double programs =
            rig_figure(rig, "ssd.programmed_bytes") / rig_figure(rig, "ssd.page_bytes");
        const double freed =
            rig_figure(rig, "ssd.flash.erases") * rig_figure(rig, "config.page_number");
        CHECK_EQUAL(rig_figure(rig, "ssd.pages.free"),
                    rig_figure(rig, "ssd.initial_pages.free") + freed - programs);
        CHECK_EQUAL(rig_figure(rig, "ssd.flash.gc_reads"),
                    rig_figure(rig, "ssd.flash.gc_programs"));
    }
}

/* A drive that collects for ever would otherwise not say which it is. */
static void spins(int number) {
    (void)number;
    /* NOLINTNEXTLINE(bugprone-signal-handler): the test ends here */
    check_failed(__FILE__, __LINE__, "the run does not end");
}

/* Returns whether it collected. */
static bool race(unsigned long seed) {
    dice = random_seeded(seed, "race");
    Shape shape;
    unsigned raw_units;
    do {
        parameters[0] = '\0';
        raw_units = draw_geometry(&shape);
        draw_options(shape);
        draw_client_drive(shape);
    } while (!draw_spare(&shape, raw_units));
    draw_trace(shape);
    check_context("drive %lu:\n%s", seed, parameters);
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value.tv_sec = 5}, NULL);
    const Rig *rig = rig_run(parameters, trace);
    check_accounts(rig);
    return rig_figure(rig, "ssd.flash.gc_programs") > 0;
}

int main(void) {
    signal(SIGVTALRM, spins);
    const char *asked = getenv("SSDSIM_DRIVES");
    const unsigned long drives = asked ? strtoul(asked, NULL, 10) : DRIVES;
    unsigned long collected = 0;
    const char *from = getenv("SSDSIM_FIRST_DRIVE");
    const unsigned long first = from ? strtoul(from, NULL, 10) : 0;
    for (unsigned long seed = first; seed < first + drives; seed++) {
        collected += race(seed);
    }
    CHECK(collected > drives / 3);
    /* Blocks of one program unit and several write points for GC: each victim's gain is padded. */
    race(4067);
    race(11003);
    race(20739);
    /* FIFO's oldest block is wholly valid, and waits a long time for room. */
    race(58786);
    return 0;
}
