/* The disk gives the address space, and a page keeps its address there for good. A page on the SSD
 * has a slot, which is trimmed when it leaves. Moves are made as pages leave the host cache, and
 * the request that needs the frame waits for them.
 * Left out: the cost of keeping the page table on a drive, and moves in idle time. */
#include "hybrid/trend/pair.h"

#include "core/quantity.h"
#include "hybrid/trend/page_table.h"

#include <inttypes.h>

/* Live costs are moving averages over about this many pages. */
enum { LIVE_PAGES = 256 };

/* In pages. */
typedef struct {
    uint64_t misses[SIDES];
    uint64_t transfers[SIDES][2]; /* by OP_READ and OP_WRITE */
    uint64_t migrations_to[SIDES];
    uint64_t displaced;
    double migration_ns;
} Counts;

typedef struct {
    Backing backing;
    Sim *sim;
    Config *config;
    PairSetup setup;
    Terms terms;
    void *scheme_state;
    PageTable table;
    uint32_t *page_in_frame; /* indices into table.pages */
    uint64_t clock;
    Counts counts;
} Pair;

static Place disk_place(uint64_t number) {
    return (Place){.page = number, .drive = ON_DISK};
}

static Place place_of(const Page *page) {
    return page_side(page) == ON_SSD ? (Place){.page = page->slot, .drive = ON_SSD}
                                     : disk_place(page->history.number);
}

static PageView view_of(const Pair *pair, Page *page, bool dirty) {
    return (PageView){&page->history, page_own(&pair->table, page), page_side(page), dirty,
                      &pair->terms};
}

/* Calls one of the scheme's optional functions. */
static void notify(const Pair *pair, void (*event)(void *, const PageView *), Page *page) {
    if (event) {
        const PageView view = view_of(pair, page, false);
        event(pair->scheme_state, &view);
    }
}

static uint64_t capacity_pages(const Pair *pair, Side side) {
    return pair->backing.drives[side]->sectors / pair->backing.page_sectors;
}

static const char *ssd_size_text(const Pair *pair) {
    const double bytes = (double)pair->backing.drives[ON_SSD]->sectors * SECTOR_BYTES;
    return arena_format(pair->sim->arena, "%s", quantity_text(UNIT_BYTES, bytes).text);
}

/* Where the scheme starts pages on the SSD, they are laid there in order of first sight. */
static Page *page_of(Pair *pair, uint64_t number) {
    Page *const page = page_table_get(&pair->table, number);
    if (pair->setup.scheme->home == ON_SSD && page_side(page) == ON_DISK) {
        if (page_table_on_ssd(&pair->table) < capacity_pages(pair, ON_SSD)) {
            page_table_give_slot(&pair->table, page);
        } else if (diag_ok(pair->sim->diag)) {
            config_refuse(pair->config, "placement",
                          "the trace touches more than the SSD's %s; raise `capacity`",
                          ssd_size_text(pair));
        }
    }
    return page;
}

static Page *page_in(const Pair *pair, uint32_t frame) {
    return &pair->table.pages[pair->page_in_frame[frame]];
}

static void survey(Backing *backing, const Request *request) {
    Pair *const pair = (Pair *)backing;
    const uint32_t page_sectors = backing->page_sectors;
    if (pair->setup.scheme->home == ON_DISK) {
        device_survey(backing->drives[ON_DISK], request);
        return;
    }
    for (PageSpan span = span_first(request->sector, request->sectors, page_sectors);
         span.count && request->op != OP_TRIM; span_next(&span, page_sectors)) {
        const Page *const page = page_of(pair, span.page);
        if (page_side(page) != ON_SSD) {
            return;
        }
        const Request slot = {.sector = (uint64_t)page->slot * page_sectors,
                              .sectors = page_sectors,
                              .op = request->op,
                              .stream = request->stream};
        device_survey(backing->drives[ON_SSD], &slot);
    }
}

static void warn_if_nothing_warms(const Pair *pair, uint64_t cache_pages) {
    const uint64_t ssd_pages = pair->terms.pages[ON_SSD];
    if (pair->setup.scheme->decays && ssd_pages && ssd_pages < cache_pages) {
        diag_warn(pair->sim->diag,
                  "ssd_space holds fewer pages than host_cache (%" PRIu64 " against %" PRIu64
                  "), so few can warm and move; raise ssd_space or lower host_cache",
                  ssd_pages, cache_pages);
    }
}

static bool size_ssd_space(Pair *pair, const CacheShape *shape) {
    const HybridSetup *const hybrid = &pair->setup.hybrid;
    if (!pair->sim->trace && hybrid->ssd_space.share > 0) {
        return config_refuse(pair->config, "ssd_space",
                             "without a trace there is no footprint to share; give a size");
    }
    const uint64_t bytes =
        hybrid_ssd_bytes(hybrid, shape->footprint_pages * pair->terms.page_bytes);
    const uint64_t wanted = max_u64(bytes / pair->terms.page_bytes, hybrid->ssd_space.share > 0);
    pair->terms.pages[ON_SSD] = min_u64(wanted, capacity_pages(pair, ON_SSD));
    if (wanted > pair->terms.pages[ON_SSD]) {
        diag_warn(pair->sim->diag, "%s: more than the SSD has; using all of its %s",
                  config_where(pair->config, "ssd_space"), ssd_size_text(pair));
    }
    warn_if_nothing_warms(pair, shape->pages);
    return true;
}

static bool start(Backing *backing, const CacheShape *shape) {
    Pair *const pair = (Pair *)backing;
    const uint64_t footprint_pages = shape->footprint_pages;
    pair->page_in_frame = ARENA_ARRAY(pair->sim->arena, uint32_t, shape->frames);
    page_table_reserve(&pair->table, footprint_pages);
    /* A flat disk has no size, so the data on it stands in. */
    const bool sizeless = backing->drives[ON_DISK]->sectors == DEVICE_UNBOUNDED && footprint_pages;
    pair->terms.pages[ON_DISK] =
        sizeless ? footprint_pages : max_u64(capacity_pages(pair, ON_DISK), 1);
    return diag_ok(pair->sim->diag) && (!pair->setup.scheme->place || size_ssd_space(pair, shape));
}

static void hit(Backing *backing, uint32_t frame, Op op) {
    History *const history = &page_in((Pair *)backing, frame)->history;
    history->accesses++;
    history->hits[op]++;
}

static Place miss(Backing *backing, uint32_t frame, uint64_t number, Op op, bool fetched) {
    Pair *const pair = (Pair *)backing;
    Page *const page = page_of(pair, number);
    pair->page_in_frame[frame] = page_index(&pair->table, page);
    pair->clock++;
    page->history.gap = page->last_use ? pair->clock - page->last_use : 0;
    page_table_use(&pair->table, page, pair->clock);
    page->history.accesses++;
    page->history.misses[op]++;
    notify(pair, pair->setup.scheme->missed, page);
    pair->counts.misses[page_side(page)]++;
    pair->counts.transfers[page_side(page)][OP_READ] += fetched;
    return place_of(page);
}

static void transfer(Pair *pair, uint32_t frame, Op op, Place place, Purpose purpose) {
    pair->counts.transfers[place.drive][op]++;
    cache_io_transfer(pair->backing.io, frame, op, place, purpose);
}

static void leave_ssd(Pair *pair, uint32_t frame, Page *page) {
    cache_io_trim(pair->backing.io, frame, place_of(page), 0, pair->backing.page_sectors);
    page_table_free_slot(&pair->table, page);
    notify(pair, pair->setup.scheme->moved, page);
}

static void move_to_disk(Pair *pair, uint32_t frame, Page *page, Purpose purpose) {
    transfer(pair, frame, OP_WRITE, disk_place(page->history.number), purpose);
    leave_ssd(pair, frame, page);
    pair->counts.migrations_to[ON_DISK]++;
}

static void make_room(Pair *pair, uint32_t frame) {
    Page *const page = page_table_oldest(&pair->table);
    pair->counts.displaced++;
    if (page->disk_stale) {
        transfer(pair, frame, OP_READ, place_of(page), TRANSFER_COPY);
        move_to_disk(pair, frame, page, TRANSFER_COPY);
    } else {
        leave_ssd(pair, frame, page);
    }
}

static void write_to_ssd(Pair *pair, uint32_t frame, Page *page, bool dirty, Purpose purpose) {
    transfer(pair, frame, OP_WRITE, place_of(page), purpose);
    page->disk_stale = dirty || !pair->setup.scheme->caches;
    if (pair->setup.scheme->caches) {
        page_table_use(&pair->table, page, ++pair->clock); /* to a cache, a write is a use too */
    }
}

static void move_to_ssd(Pair *pair, uint32_t frame, Page *page, bool dirty) {
    if (page_table_on_ssd(&pair->table) == pair->terms.pages[ON_SSD]) {
        make_room(pair, frame);
    }
    page_table_give_slot(&pair->table, page);
    write_to_ssd(pair, frame, page, dirty, TRANSFER_MOVE);
    pair->counts.migrations_to[ON_SSD]++;
    notify(pair, pair->setup.scheme->moved, page);
}

static void write_in_place(Pair *pair, uint32_t frame, Page *page) {
    if (page_side(page) == ON_SSD) {
        write_to_ssd(pair, frame, page, true, TRANSFER_PLAIN);
    } else {
        transfer(pair, frame, OP_WRITE, place_of(page), TRANSFER_PLAIN);
    }
}

static void evict(Backing *backing, uint32_t frame, uint64_t number, bool dirty) {
    Pair *const pair = (Pair *)backing;
    Page *const page = page_in(pair, frame);
    const PageView view = view_of(pair, page, dirty);
    const Side to = pair->terms.pages[ON_SSD] ? pair->setup.scheme->place(pair->scheme_state, &view)
                                              : view.side;
    if (to == ON_BOTH && (dirty || (view.side == ON_SSD && page->disk_stale))) {
        transfer(pair, frame, OP_WRITE, disk_place(number), TRANSFER_PLAIN);
    }
    if (view.side == ON_DISK && to != ON_DISK) {
        move_to_ssd(pair, frame, page, dirty);
    } else if (view.side == ON_SSD && to == ON_DISK) {
        move_to_disk(pair, frame, page, TRANSFER_MOVE);
    } else if (dirty) {
        write_in_place(pair, frame, page);
    }
    page->disk_stale = page->disk_stale && to != ON_BOTH;
}

static void clean(Backing *backing, uint32_t frame, uint64_t number) {
    Pair *const pair = (Pair *)backing;
    if (pair->setup.scheme->caches) {
        evict(backing, frame, number, true);
    } else {
        write_in_place(pair, frame, page_in(pair, frame));
    }
}

/* The disk is trimmed under a page on the SSD too, since the page may fall back on that copy. */
static void trim(Backing *backing, const PageSpan *span) {
    Pair *const pair = (Pair *)backing;
    const bool disk_is_home = pair->setup.scheme->home == ON_DISK;
    if (disk_is_home) {
        cache_io_trim(backing->io, NO_INDEX, disk_place(span->page), span->first, span->count);
    }
    Page *const page = page_table_find(&pair->table, span->page);
    if (!page || page_side(page) == ON_DISK) {
        return;
    }
    if (disk_is_home && span->count == backing->page_sectors) {
        leave_ssd(pair, NO_INDEX, page);
    } else {
        cache_io_trim(backing->io, NO_INDEX, place_of(page), span->first, span->count);
    }
}

static void served(void *backing, uint32_t drive, Op op, Purpose purpose, double ns) {
    Pair *const pair = backing;
    if (purpose != TRANSFER_PLAIN) {
        pair->counts.migration_ns += ns;
    }
    if (pair->setup.live_costs) {
        DriveCosts *const costs = &pair->terms.costs[drive];
        double *const cost = op == OP_READ ? &costs->read : &costs->write;
        *cost += (ns - *cost) / LIVE_PAGES;
    }
}

static void clear_counts(Backing *backing) {
    ((Pair *)backing)->counts = (Counts){0};
}

static uint64_t space_pages(const Pair *pair) {
    return pair->setup.scheme->place ? pair->terms.pages[ON_SSD] : pair->table.slots_used;
}

static void report_drive(const Pair *pair, Results *results, Side side) {
    const char *const outer = results_enter(results, side == ON_SSD ? "ssd" : "hdd");
    results_count(results, "reads", UNIT_NONE, pair->counts.transfers[side][OP_READ]);
    results_count(results, "writes", UNIT_NONE, pair->counts.transfers[side][OP_WRITE]);
    results_real(results, "read_cost_ns", UNIT_NS, pair->terms.costs[side].read);
    results_real(results, "write_cost_ns", UNIT_NS, pair->terms.costs[side].write);
    results_leave(results, outer);
}

/* The papers' measure: every page transferred, at the costs that the run started with. */
static double io_cost_ns(const Pair *pair) {
    double total = 0;
    for (int side = 0; side < SIDES; side++) {
        const uint64_t *const pages = pair->counts.transfers[side];
        const DriveCosts *const costs = &pair->setup.costs[side];
        total += (double)pages[OP_READ] * costs->read + (double)pages[OP_WRITE] * costs->write;
    }
    return total;
}

static void report(const Backing *backing, Results *results) {
    const Pair *const pair = (const Pair *)backing;
    const Counts *const counts = &pair->counts;
    const char *const outer = results_enter(results, "hybrid");
    results_ratio(results, "ssd_hit_ratio", UNIT_SHARE, (double)counts->misses[ON_SSD],
                  (double)(counts->misses[ON_SSD] + counts->misses[ON_DISK]));
    results_count(results, "ssd_pages", UNIT_NONE, page_table_on_ssd(&pair->table));
    results_count(results, "ssd_space_pages", UNIT_NONE, space_pages(pair));
    results_count(results, "migrations_to_ssd", UNIT_NONE, counts->migrations_to[ON_SSD]);
    results_count(results, "migrations_to_hdd", UNIT_NONE, counts->migrations_to[ON_DISK]);
    results_count(results, "displaced", UNIT_NONE, counts->displaced);
    results_real(results, "migration_time_ns", UNIT_NS, counts->migration_ns);
    results_real(results, "io_cost_ns", UNIT_NS, io_cost_ns(pair));
    report_drive(pair, results, ON_SSD);
    report_drive(pair, results, ON_DISK);
    results_line(results, "Placement",
                 "{ssd_hit_ratio} of misses on the SSD, which holds {ssd_pages} of "
                 "{ssd_space_pages} pages");
    results_line(results, "",
                 "{migrations_to_ssd} moves to the SSD and {migrations_to_hdd} to the disk took "
                 "{migration_time_ns}");
    results_line(results, "Page I/O",
                 "SSD {ssd.reads} reads, {ssd.writes} writes; disk {hdd.reads} and {hdd.writes}; "
                 "cost {io_cost_ns}");
    results_leave(results, outer);
}

static bool audit(const Backing *backing) {
    const Pair *const pair = (const Pair *)backing;
    return (page_table_sound(&pair->table) && pair->table.slots_used <= space_pages(pair)) ||
           diag_failed(pair->sim->diag, "verify: the hybrid's SSD slots disagree with its pages");
}

static const BackingOps ops = {.survey = survey,
                               .start = start,
                               .hit = hit,
                               .miss = miss,
                               .evict = evict,
                               .clean = clean,
                               .trim = trim,
                               .clear_counts = clear_counts,
                               .report = report,
                               .audit = audit,
                               .served = served};

static bool check_ssd_space(const Pair *pair) {
    const uint64_t bytes = pair->setup.hybrid.ssd_space.bytes;
    if (bytes && bytes < pair->terms.page_bytes) {
        return config_refuse(pair->config, "ssd_space",
                             "less than one host_page; give a size such as 64MiB, or a share");
    }
    return bytes / pair->terms.page_bytes <= capacity_pages(pair, ON_SSD) ||
           config_refuse(pair->config, "ssd_space",
                         "more than the SSD's %s; give less, or raise `capacity`",
                         ssd_size_text(pair));
}

Backing *pair_create(Sim *sim, Config *config, const PairSetup *setup) {
    Pair *const pair = ARENA_NEW(sim->arena, Pair);
    const bool moves = setup->scheme->place != NULL;
    *pair = (Pair){.backing = {.ops = &ops,
                               .drives = {setup->drives[ON_DISK], setup->drives[ON_SSD]},
                               .page_sectors = setup->page_sectors,
                               .costs = setup->costs[setup->scheme->home],
                               .needs_footprint = moves},
                   .sim = sim,
                   .config = config,
                   .setup = *setup,
                   .terms = {.costs = {setup->costs[ON_DISK], setup->costs[ON_SSD]},
                             .page_bytes = (uint64_t)setup->page_sectors * SECTOR_BYTES,
                             .beta = setup->beta}};
    if (setup->scheme->create) {
        pair->scheme_state = setup->scheme->create(sim->arena, config);
        if (!pair->scheme_state) {
            return NULL;
        }
    }
    page_table_init(&pair->table, sim->arena, setup->scheme->page_state_bytes);
    sim_add_counters(sim, &pair->counts, sizeof pair->counts);
    return !moves || check_ssd_space(pair) ? &pair->backing : NULL;
}
