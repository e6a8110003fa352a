/* Times that are worked out. With 2 KiB pages and SSDSim's stock timings:
 *     command 7 × 25 = 175, a page over the bus 2,048 × 25 = 51,200, t_R 20,000, t_PROG 200,000. */
#include "test/rig.h"

#include <stdio.h>

/* Page 0 is on channel 0, page 1 on channel 1, page 2 on channel 0's other die, page 4 on page 0's
 * other plane, and page 8 on page 0's own plane. Page N starts at sector 4 N. */
#define DRIVE                                                                                      \
    "channel_number=2; chip_number=2; die_number=2; plane_number=2; block_number=64;"              \
    "allocation=static; static_allocation=1; advanced_command=8;\n"

/* Four blocks of two pages. The sixth write leaves only the reserve free. */
#define TINY                                                                                       \
    "channel_number=1; chip_number=1; die_number=1; plane_number=1; block_number=4;"               \
    "page_number=2; overprovide=50%; gc_hard_threshold=0; initial_data=none;\n"
#define FILL_TINY "0 0 0 16 0\n"

enum { READ = 175 + 20000 + 51200, DATA_IN = 175 + 51200, WRITE = DATA_IN + 200000 };

static Rig *expect(const char *parameters, const char *trace, uint64_t first, uint64_t last) {
    check_context("%s\n%s", parameters, trace);
    Rig *rig = rig_run(parameters, trace);
    CHECK_EQUAL(rig_latency(rig, 0), first);
    CHECK_EQUAL(rig_latency(rig, rig->count - 1), last);
    return rig;
}

static void lone_requests(void) {
    expect(DRIVE, "0 0 0 4 1\n", 71375, 71375);
    expect(DRIVE, "0 0 1 1 1\n", 175 + 20000 + 12800, 32975);
    expect(DRIVE "page_capacity=2KiB; subpage_capacity=1KiB", "0 0 1 1 1\n", 175 + 20000 + 25600,
           45775);
    expect(DRIVE, "0 0 0 4 0\n", 51375, 51375);
    expect(DRIVE "write_ack=program", "0 0 0 4 0\n", 251375, 251375);
    expect(DRIVE "dram_capacity=1MiB", "0 0 0 4 0\n5000 0 0 4 1\n", 1000, 1000);
    expect(DRIVE "host_link_rate=1e9", "0 0 0 4 1\n0 0 4 4 1\n", READ + 2048, READ + 2 * 2048);
    expect(DRIVE "channel_rate=2e9", "0 0 0 4 1\n", 175 + 20000 + 1024, 21199);
    const Rig *rig = expect(DRIVE "initial_data=none", "0 0 0 4 1\n", 1000, 1000);
    CHECK_EQUAL(rig_figure(rig, "ssd.flash.unwritten_reads"), 1);
}

static void two_reads(void) {
    const Rig *rig = expect(DRIVE, "0 0 0 4 1\n0 0 32 4 1\n", READ, 2 * (uint64_t)READ);
    CHECK_NEAR(rig_figure(rig, "ssd.breakdown_ns.die_wait"), READ / 2.0, 0);
    /* The second die senses while the first does, then waits for the bus. */
    rig = expect(DRIVE, "0 0 0 4 1\n0 0 8 4 1\n", READ, READ + 51200);
    CHECK_NEAR(rig_figure(rig, "ssd.breakdown_ns.bus_wait"), 51200 / 2.0, 0);
    expect(DRIVE "advanced_command=0", "0 0 0 4 1\n0 0 8 4 1\n", READ, 2 * (uint64_t)READ);
    expect(DRIVE, "0 0 0 4 1\n0 0 4 4 1\n", READ, READ);
    rig = expect(DRIVE "queue_length=1", "0 0 0 4 1\n0 0 4 4 1\n", READ, 2 * (uint64_t)READ);
    CHECK_NEAR(rig_figure(rig, "ssd.breakdown_ns.host_queue"), READ / 2.0, 0);
    CHECK_EQUAL(rig->completions[1].start_ns, READ);
}

static void reads_and_programs(void) {
    const char *read_behind = "0 0 0 4 0\n60000 0 32 4 1\n";
    expect(DRIVE, read_behind, DATA_IN, WRITE - 60000 + READ);
    /* Suspended for 20 us, and for the read. */
    expect(DRIVE "suspend=program; write_ack=program", read_behind, WRITE + 20000 + READ,
           20000 + READ);
    expect(DRIVE "suspend=erase", read_behind, DATA_IN, WRITE - 60000 + READ);
    /* Data on its way to flash is read from DRAM. */
    expect(DRIVE, "0 0 0 4 0\n60000 0 0 4 1\n", DATA_IN, 1000);
    /* A read passes a write that came before it... */
    const char *queued = "0 0 0 4 0\n0 0 64 4 0\n0 0 32 4 1\n0 0 96 4 1\n";
    const Rig *rig = expect(DRIVE, queued, DATA_IN, WRITE + 2 * (uint64_t)READ);
    CHECK_EQUAL(rig_latency(rig, 1), WRITE + 2 * READ + DATA_IN);
    /* ...but only so many do. */
    rig = expect(DRIVE "read_priority=1", queued, DATA_IN, 2 * (uint64_t)(WRITE + READ));
    CHECK_EQUAL(rig_latency(rig, 1), WRITE + READ + DATA_IN);
}

static void read_modify_write(void) {
    /* Three old sectors come out, then four go in. */
    const uint64_t old = 175 + 20000 + 3 * 12800;
    const Rig *rig = expect(DRIVE "initial_data=touched", "0 0 1 1 0\n", old + DATA_IN, 109950);
    CHECK_EQUAL(rig_figure(rig, "ssd.breakdown_ns.rmw"), old);
    CHECK_EQUAL(rig_figure(rig, "ssd.flash.rmw_reads"), 1);
    /* With nothing in flash there is nothing to read, and one sector to move. */
    expect(DRIVE, "0 0 1 1 0\n", 175 + 12800, 12975);
    /* The write that evicts the partial page pays for it. */
    rig = expect(DRIVE "initial_data=touched; dram_capacity=2KiB", "0 0 1 1 0\n5000 0 4 4 0\n",
                 1000, old + DATA_IN);
    CHECK_EQUAL(rig_figure(rig, "ssd.buffer.partial_evictions"), 1);
    /* A trimmed sector is not worth reading back. */
    expect(DRIVE "initial_data=touched", "0 0 1 3 2\n5000 0 0 1 0\n", 1000, 12975);
}

static void multi_plane(void) {
#define SIDE_BY_SIDE DRIVE "static_allocation=plane-die-chip-channel; write_ack=program;"
    expect(SIDE_BY_SIDE, "0 0 0 8 1\n", 2 * (uint64_t)READ, 142750);
    expect(SIDE_BY_SIDE "advanced_command=16", "0 0 0 8 1\n", 175 + 50 + READ + 51200, 122800);
    expect(SIDE_BY_SIDE, "0 0 0 8 0\n", 2 * (uint64_t)WRITE, 502750);
    expect(SIDE_BY_SIDE "advanced_command=4", "0 0 0 8 0\n", DATA_IN + 50 + WRITE, 302800);
    /* One plane is a page ahead, so the two cannot be programmed together. */
    expect(SIDE_BY_SIDE "advanced_command=4", "0 0 32 4 0\n1000000 0 0 8 0\n", WRITE, 502750);
}

static void dynamic_allocation(void) {
    /* Pages 0 and 8 share a home, but go to different channels. */
    const char *trace = "0 0 0 4 0\n0 0 32 4 0\n";
    expect(DRIVE, trace, DATA_IN, WRITE + DATA_IN);
    expect(DRIVE "allocation=0", trace, DATA_IN, DATA_IN);
    expect(DRIVE "allocation=0; dynamic_allocation=1", trace, DATA_IN, 2 * (uint64_t)DATA_IN);
}

static void page_types(void) {
    const Rig *rig = rig_run(
        DRIVE "write_ack=program; t_PROG_L=100us; t_pCSB=300us; t_PROG_M=900us; t_rMSB=80us",
        "0 0 0 4 0\n10000000 0 32 4 0\n20000000 0 64 4 0\n30000000 0 96 4 0\n"
        "40000000 0 64 4 0\n50000000 0 32 4 0\n60000000 0 32 4 2\n");
    const uint64_t programs[] = {100000, 300000, 900000, 100000, 300000, 900000};
    for (size_t i = 0; i < COUNT_OF(programs); i++) {
        CHECK_EQUAL(rig_latency(rig, i), DATA_IN + programs[i]);
    }
    expect(DRIVE "t_rLSB=10us; t_rMSB=80us", "0 0 0 4 1\n1000000 0 32 4 1\n", 61375, 131375);
}

/* The last write, at 20 ms, sets off a collection; a read arrives 1 ms later, during the erase. */
static void check_collection(const char *parameters, int first, int second, uint64_t latency) {
    char trace[128];
    snprintf(trace, sizeof trace,
             FILL_TINY "10000000 0 %d 4 0\n20000000 0 %d 4 0\n21000000 0 0 4 1\n", 4 * first,
             4 * second);
    const Rig *rig = expect(parameters, trace, 3 * WRITE + DATA_IN, latency);
    CHECK_NEAR(rig_figure(rig, "ssd.breakdown_ns.gc"), (double)(latency - READ) / 4, 0);
    CHECK_EQUAL(rig_figure(rig, "ssd.flash.gc_programs"), 1);
    CHECK_EQUAL(rig_figure(rig, "ssd.flash.erases"), 1);
    CHECK_NEAR(rig_figure(rig, "ssd.write_amplification"), 7.0 / 6, 0);
}

static void garbage_collection(void) {
    const uint64_t erase = 175 + 1500000;
    const uint64_t copied = WRITE + READ + WRITE + erase - 1000000 + READ;
    check_collection(TINY, 1, 3, copied);
    check_collection(TINY "advanced_command=2", 1, 3,
                     WRITE + 350 + 220000 + erase - 1000000 + READ);
    check_collection(TINY "advanced_command=2", 0, 2, copied); /* an odd page to an even one */
    check_collection(TINY "suspend=erase", 1, 3, 20000 + READ);
    /* One read passes the erase, which then has its turn. A second, waiting by then, suspends it.
     */
    expect(TINY "suspend=erase; read_priority=1",
           FILL_TINY "10000000 0 4 4 0\n20000000 0 12 4 0\n20500000 0 12 4 1\n20600000 0 4 4 1\n",
           3 * WRITE + DATA_IN, WRITE + READ + WRITE + READ + 175 + 20000 + READ - 600000);
}

static void energy(void) {
    const Rig *rig = rig_run(DRIVE, "0 0 0 4 1\n");
    CHECK_NEAR(rig_figure(rig, "ssd.energy_joules.flash"), 0.025 * 3.3 * 71375e-9, 1e-12);
    CHECK_NEAR(rig_figure(rig, "ssd.energy_joules.dram"), 0.055 * 3.3 * 71375e-9, 1e-12);
}

int main(void) {
    lone_requests();
    two_reads();
    reads_and_programs();
    read_modify_write();
    multi_plane();
    dynamic_allocation();
    page_types();
    garbage_collection();
    energy();
    return 0;
}
