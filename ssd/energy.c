#include "ssd/energy.h"

static const Option options[] = {
    {OPTION(Power, flash_operating_current, OPTION_REAL, "25000"), .max = 1e9,
     .help = "The current of a busy die, in uA"},
    {OPTION(Power, flash_supply_voltage, OPTION_REAL, "3.3"), .max = 1000,
     .help = "The flash's voltage, in V"},
    {OPTION(Power, dram_active_current, OPTION_REAL, "125000"), .max = 1e9,
     .help = "The DRAM's current while the buffer moves a page, in uA"},
    {OPTION(Power, dram_standby_current, OPTION_REAL, "50000"), .max = 1e9,
     .help = "The DRAM's current for the rest of the time, in uA"},
    {OPTION(Power, dram_refresh_current, OPTION_REAL, "5000"), .max = 1e9,
     .help = "The current that refreshing the DRAM adds all the time, in uA"},
    {OPTION(Power, dram_voltage, OPTION_REAL, "3.3"), .max = 1000,
     .help = "The DRAM's voltage, in V"},
};

const OptionTable energy_options = {"SSD energy", options, COUNT_OF(options), NULL};

static double joules(double microamps, double volts, uint64_t duration_ns) {
    return microamps * volts * (double)duration_ns / 1e15;
}

void energy_report(const Power *power, uint64_t die_busy_ns, uint64_t dram_active_ns,
                   uint64_t elapsed_ns, Results *results) {
    const uint64_t active_ns = min_u64(dram_active_ns, elapsed_ns);
    const double flash =
        joules(power->flash_operating_current, power->flash_supply_voltage, die_busy_ns);
    const double dram =
        joules(power->dram_active_current, power->dram_voltage, active_ns) +
        joules(power->dram_standby_current, power->dram_voltage, elapsed_ns - active_ns) +
        joules(power->dram_refresh_current, power->dram_voltage, elapsed_ns);
    results_real(results, "energy_joules.flash", UNIT_JOULES, flash);
    results_real(results, "energy_joules.dram", UNIT_JOULES, dram);
    results_real(results, "energy_joules.total", UNIT_JOULES, flash + dram);
    results_line(results, "Energy",
                 "{energy_joules.total}: flash {energy_joules.flash}, DRAM {energy_joules.dram}");
}
