#include "ssd/legacy.h"

#include "core/quantity.h"

#define IGNORED(key, why)                                                                          \
    { .name = (key), .type = OPTION_IGNORED, .help = (why) }
#define PIN_TIMING(key) IGNORED(key, "A pin timing; commands take 7 t_wc")

static const Option options[] = {
    IGNORED("address_mapping", "Must be 1: the map is always page-level"),
    IGNORED("gc", "Must be 1: the drive always collects; see gc_policy"),
    IGNORED("buffer_management", "Must be 0 or 1; see buffer_policy"),
    IGNORED("scheduling_algorithm", "Must be 1: reads always go first; see read_priority"),
    IGNORED("greed_cb_command", "No page is ever wasted to allow a copyback"),
    IGNORED("greed_mpw_command", "No page is ever wasted to allow a multi-plane program"),
    IGNORED("active_write", "See buffer_flush"),
    IGNORED("cpu_sdram", "The controller's own memory is not modelled"),
    IGNORED("quick_table_radio", "The whole map is in DRAM"),
    IGNORED("related_mapping", "The whole map is in DRAM"),
    IGNORED("striping", "See allocation"),
    IGNORED("interleaving", "See advanced_command"),
    IGNORED("pipelining", "Cache-mode commands are not modelled"),
    IGNORED("time_step", "Time moves from event to event"),
    IGNORED("small_large_write", "Writes of all sizes are treated alike"),
    IGNORED("active_write_threshold", "See flush_threshold"),
    PIN_TIMING("t_cls"),
    PIN_TIMING("t_clh"),
    PIN_TIMING("t_cs"),
    PIN_TIMING("t_ch"),
    PIN_TIMING("t_wp"),
    PIN_TIMING("t_als"),
    PIN_TIMING("t_alh"),
    PIN_TIMING("t_ds"),
    PIN_TIMING("t_dh"),
    PIN_TIMING("t_wh"),
    PIN_TIMING("t_adl"),
    PIN_TIMING("t_ar"),
    PIN_TIMING("t_clr"),
    PIN_TIMING("t_rr"),
    PIN_TIMING("t_rp"),
    PIN_TIMING("t_wb"),
    PIN_TIMING("t_rea"),
    PIN_TIMING("t_cea"),
    PIN_TIMING("t_rhz"),
    PIN_TIMING("t_chz"),
    PIN_TIMING("t_rhoh"),
    PIN_TIMING("t_rloh"),
    PIN_TIMING("t_coh"),
    PIN_TIMING("t_reh"),
    PIN_TIMING("t_ir"),
    PIN_TIMING("t_rhw"),
    PIN_TIMING("t_whr"),
    PIN_TIMING("t_rst"),
};

const OptionTable legacy_options = {"Accepted from SSDSim's files without effect", options,
                                    COUNT_OF(options), NULL};

static void warn_of_assumptions(Config *config, const OptionTable *declared) {
    /* Each is stated by its own key, or by the other one. */
    static const char *const basics[][2] = {{"dram_capacity", ""},
                                            {"channel_number", ""},
                                            {"chip_number", "chip_number[0]"},
                                            {"die_number", ""},
                                            {"plane_number", ""},
                                            {"block_number", "capacity"},
                                            {"page_number", ""},
                                            {"page_capacity", "subpage_page"},
                                            {"t_r", "t_rlsb"},
                                            {"t_prog", "t_plsb"},
                                            {"t_bers", ""},
                                            {"t_wc", ""},
                                            {"t_rc", "channel_rate"}};
    Diag *const diag = config_diag(config);
    const char *assumed = "";
    for (size_t i = 0; i < COUNT_OF(basics); i++) {
        if (config_source(config, basics[i][0]) == SOURCE_DEFAULT &&
            config_source(config, basics[i][1]) == SOURCE_DEFAULT) {
            assumed = arena_format(diag->arena, "%s%s%s = %s", assumed, *assumed ? ", " : "",
                                   basics[i][0], option_find(declared, basics[i][0])->fallback);
        }
    }
    if (*assumed && config_files(config)[0]) {
        diag_warn(diag, "%s: not set, so assuming %s", config_files(config)[0], assumed);
    }
}

bool legacy_check(Config *config, const OptionTable *declared) {
    static const struct {
        const char *key;
        uint64_t least; /* up to 1 */
    } schemes[] = {
        {"address_mapping", 1}, {"gc", 1}, {"scheduling_algorithm", 1}, {"buffer_management", 0}};
    for (size_t i = 0; i < COUNT_OF(schemes); i++) {
        const char *const key = schemes[i].key;
        const char *const text = config_text(config, key);
        uint64_t scheme = 0;
        if (text && !(parse_count(text, &scheme) && scheme >= schemes[i].least && scheme <= 1)) {
            return config_refuse(config, key, "ssdsim has no such scheme (%s); --set %s=1",
                                 option_find(declared, key)->help, key);
        }
    }
    warn_of_assumptions(config, declared);
    return true;
}
