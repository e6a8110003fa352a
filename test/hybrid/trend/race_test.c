/* Reads, writes and trims racing migrations, with an SSD that is mostly full. */
#include "hybrid/trend/pair.h"
#include "test/hybrid/race.h"

#include <stdio.h>

static const char *const cache_settings[] = {"", "ssd_cache_mode = write-through;",
                                             "ssd_cache_mode = write-around;",
                                             "ssd_cache_admit = 2; ssd_cache_cutoff = 1KiB;"};

/* What the runs of one scheme have exercised between them. */
typedef struct {
    uint64_t to_ssd, to_disk, displaced;
} Totals;

static uint64_t pages_held(const RaceDrive *drive, uint32_t page_sectors) {
    uint64_t pages = 0;
    for (uint64_t page = 0; page < drive->device.sectors / page_sectors; page++) {
        bool held = false;
        for (uint32_t i = 0; i < page_sectors; i++) {
            held |= drive->holds[page * page_sectors + i];
        }
        pages += held;
    }
    return pages;
}

static void run_seed(uint64_t seed, const PageScheme *scheme, Totals *totals) {
    Random random = random_seeded(seed, "shape");
    const uint32_t page = 1U << random_below(&random, 5);
    const uint64_t space = 1 + random_below(&random, 24);
    char text[256];
    snprintf(text, sizeof text, "host_cache = %u; host_page = %u; %s",
             (uint32_t)random_below(&random, 6) * page * SECTOR_BYTES, page * SECTOR_BYTES,
             scheme->caches ? cache_settings[seed % COUNT_OF(cache_settings)] : "");
    check_context("seed %u: %s", (unsigned)seed, text);
    Race *const race = race_open(seed, text);
    RaceDrive *const disk = race_drive(race, UINT64_C(39) * page + 1 + random_below(&random, page));
    /* No larger than it need be: the drive checks every address. */
    RaceDrive *const ssd = race_drive(race, (scheme->place ? space : 40) * page);
    const PairSetup setup = {.scheme = scheme,
                             .hybrid.ssd_space.bytes = space * page * SECTOR_BYTES,
                             .drives = {&disk->device, &ssd->device},
                             .costs = {{1000, 1000}, {100, seed % 2 ? 200 : 2200}},
                             .page_sectors = page,
                             .beta = 0.5,
                             .live_costs = seed % 5 == 0};
    HostCacheSize size;
    CHECK(host_cache_size_read(race->config, &size));
    Backing *const pair = pair_create(&race->sim, race->config, &setup);
    CHECK(pair);
    const Results *const results =
        race_run(race, host_cache_create(&race->sim, race->config, &size, pair), 800, 3 * page);

    /* What has left the SSD was trimmed there. */
    CHECK(pages_held(ssd, page) <= race_count(results, "hybrid.ssd_pages"));
    const RaceDrive *const other = scheme->home == ON_SSD ? disk : ssd;
    CHECK(scheme->place || other->requests[OP_READ] + other->requests[OP_WRITE] == 0);
    totals->to_ssd += race_count(results, "hybrid.migrations_to_ssd");
    totals->to_disk += race_count(results, "hybrid.migrations_to_hdd");
    totals->displaced += race_count(results, "hybrid.displaced");
}

/* Every registered scheme. */
int main(void) {
    const char *name = NULL;
    for (uint32_t i = 0; placement_at(i, &name); i++) {
        const PageScheme *const scheme = placement_at(i, &name)->pages;
        Totals totals = {0};
        for (uint64_t seed = 0; scheme && seed < (scheme->place ? 60U : 15U); seed++) {
            run_seed(UINT64_C(100) * i + seed, scheme, &totals);
        }
        check_context("%s", name);
        if (scheme && scheme->place) {
            CHECK(totals.to_ssd > 1000 && totals.to_disk > 1000 && totals.displaced > 50);
        }
    }
    return 0;
}
