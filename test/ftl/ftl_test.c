/* Allocation orders, victim choice, aging, wear and trim, on cases that are worked out. */
#include "ftl/ftl.h"
#include "test/rig.h"

#include <string.h>

static Config *config_of(const char *text) {
    Config *config = config_open(test_diag(), &all_options, test_file("ftl.par", text), NULL);
    CHECK(config);
    return config;
}

static const Layout *layout_of(Config *config) {
    static Ftl ftl;
    Geometry geometry;
    CHECK(geometry_read(&geometry, config) &&
          ftl_init(&ftl, config, &geometry, (Chips){false, 1}, 1));
    return &ftl.layout;
}

/* Sizes 2, 3, 5 and 7, and the planes that one step of each level moves by. */
static void check_order(const int order[4]) {
    static const char *const names[] = {"channel", "chip", "die", "plane"};
    static const uint32_t sizes[] = {2, 3, 5, 7};
    static const uint32_t strides[] = {105, 35, 7, 1};
    Arena arena = {0};
    Config *config =
        config_of(arena_format(&arena,
                               "channel_number=2; chip_number=6; die_number=5; plane_number=7; "
                               "allocation=1; static_allocation=%s-%s-%s-%s",
                               names[order[0]], names[order[1]], names[order[2]], names[order[3]]));
    arena_close(&arena);
    const Layout *layout = layout_of(config);
    for (uint32_t page = 0; page < 500; page++) {
        uint32_t plane = 0;
        for (uint32_t i = 0, rest = page; i < 4; rest /= sizes[order[i++]]) {
            plane += rest % sizes[order[i]] * strides[order[i]];
        }
        CHECK_EQUAL(layout_home(layout, page), plane);
    }
}

static void all_static_orders(void) {
    int orders = 0;
    for (int code = 0; code < 256; code++) {
        const int order[] = {code & 3, code >> 2 & 3, code >> 4 & 3, code >> 6};
        if ((1 << order[0] | 1 << order[1] | 1 << order[2] | 1 << order[3]) == 15) {
            check_order(order);
            orders++;
        }
    }
    CHECK_EQUAL(orders, 24);
}

static void numbered_orders(void) {
    /* On the stock 2 × 2 × 2 × 2 drive, the planes of pages 1, 2, 4 and 8. */
    static const uint32_t planes[6][4] = {{4, 2, 1, 8}, {8, 4, 2, 1}, {8, 1, 4, 2},
                                          {8, 2, 4, 1}, {8, 1, 2, 4}, {8, 2, 1, 4}};
    for (int number = 0; number < 6; number++) {
        char text[] = "allocation=1; static_allocation=N";
        *strchr(text, 'N') = (char)('0' + number);
        const Layout *layout = layout_of(config_of(text));
        for (uint32_t bit = 0; bit < 4; bit++) {
            CHECK_EQUAL(layout_home(layout, 1U << bit), planes[number][bit]);
        }
    }
}

/* Oldest first, four blocks of 8 pages hold 7, 4, 6 and 2 valid ones. Cost-benefit scores them
 * 4 × 1/15, 3 × 4/12, 2 × 2/14 and 1 × 6/10. */
static uint32_t victim_of(const char *policy) {
    Config *config = config_of("seed=1");
    Group *group =
        groups_create(config_diag(config)->arena, &(GroupShape){6, 8, 1, 0, 1, NO_INDEX, true}, 1);
    static const uint32_t valid[] = {7, 4, 6, 2};
    for (size_t i = 0; i < COUNT_OF(valid); i++) {
        group_prefill(group, 8, valid[i]);
    }
    uint32_t argument = 0;
    Random random = random_seeded(1, "test");
    const VictimPolicy *found = victim_policy_find(config, "gc_policy", policy, &argument);
    return found ? found->pick(&(VictimChoice){group, NULL, argument, 0, &random}) : NO_INDEX;
}

static void victims(void) {
    CHECK_EQUAL(victim_of("fifo"), 0);
    CHECK_EQUAL(victim_of("cost-benefit"), 1);
    CHECK_EQUAL(victim_of("greedy"), 3);
    CHECK_EQUAL(victim_of("d-choices:100"), 3);
    CHECK_EQUAL(victim_of("d-choices:0"), NO_INDEX);
    CHECK_EQUAL(victim_of("greedy:2"), NO_INDEX);
}

/* Two planes of 100 blocks of 10 pages; 1,600 logical pages. */
#define SMALL                                                                                      \
    "channel_number=1; chip_number=1; die_number=1; block_number=100; page_number=10;"             \
    "overprovide=20%; gc_hard_threshold=10%; replay=closed;\n"

static void aging(void) {
    const char *trace = "0 0 6000 8 1\n";
    const Rig *rig = rig_run(SMALL "aged_ratio=0.7", trace);
    CHECK_EQUAL(rig_figure(rig, "ssd.initial_pages.valid"), 2);
    CHECK_EQUAL(rig_figure(rig, "ssd.initial_pages.invalid"), 1400);
    rig = rig_run(SMALL "aged_ratio=0.7; aging_model=steady", trace);
    CHECK_EQUAL(rig_figure(rig, "ssd.initial_pages.valid"), 1120);
    CHECK(rig_figure(rig, "ssd.initial_pages.free") > 200 &&
          rig_figure(rig, "ssd.initial_pages.free") < 210);
    CHECK_EQUAL(rig_figure(rig, "ssd.flash.host_reads"), 2);
    rig = rig_run(SMALL "aged=0; aged_ratio=0.7", trace);
    CHECK_EQUAL(rig_figure(rig, "ssd.initial_pages.free"), 1998);
    CHECK(rig_warned(rig, "because aged is 0: aged_ratio"));
}

static void trim_and_idle_gc(void) {
    const char *full = SMALL "aged_ratio=1; aging_model=steady; replay=timed;";
    const Rig *rig = rig_run(full, "0 0 2 4000 2\n");
    CHECK_EQUAL(rig_figure(rig, "ssd.flash.trimmed_pages"), 999);
    CHECK_EQUAL(rig_figure(rig, "ssd.pages.valid"), 601);
    const char *pause = "0 0 0 4 1\n10000000000 0 0 4 1\n";
    CHECK_EQUAL(rig_figure(rig_run(full, pause), "ssd.flash.erases"), 0);
    rig = rig_run(SMALL
                  "aged_ratio=1; aging_model=steady; replay=timed; idle_gc=on; gc_threshold=15%",
                  pause);
    CHECK(rig_figure(rig, "ssd.pages.free") >= 300 && rig_figure(rig, "ssd.pages.free") < 320);
    CHECK_EQUAL(rig_latency(rig, 1), 71375);
}

static void wear_leveling(void) {
    /* All is valid, and a tenth of it is written over and over. */
    const char *hot = "requests=40000; read_share=0; size=2KiB; footprint=320KiB;";
#define WORN SMALL "aged_ratio=1; aging_model=steady; erase_limit=1000; wear_gap=8; wear_leveling="
    const double unlevelled = rig_figure(rig_run(WORN "none", hot), "ssd.wear.max_erases");
    const Rig *rig = rig_run(WORN "dynamic", hot);
    CHECK(rig_figure(rig, "ssd.wear.max_erases") < unlevelled);
    CHECK_EQUAL(rig_figure(rig, "ssd.wear.min_erases"), 0);
    /* Levelling works within a plane. */
    rig = rig_run(WORN "static; plane_number=1; block_number=200", hot);
    CHECK(rig_figure(rig, "ssd.wear.max_erases") - rig_figure(rig, "ssd.wear.min_erases") <= 8 + 2);
    const double runs = 1000.0 * 200 / rig_figure(rig, "ssd.flash.erases");
    CHECK_NEAR(rig_figure(rig, "ssd.wear.lifetime_ns"), runs * rig_figure(rig, "elapsed_ns"), 1e-3);
    CHECK_NEAR(rig_figure(rig, "ssd.wear.lifetime_bytes"), runs * 40000 * 2048, 1e-9);
}

int main(void) {
    all_static_orders();
    numbered_orders();
    victims();
    aging();
    trim_and_idle_gc();
    wear_leveling();
    return 0;
}
