#include "core/trace/formats/evidence.h"

/* As bytes, 4096 is the commonest size; as sectors it is 2 MiB, more than most hosts send at once.
 */
enum { PAGE_BYTES = 4096, PAGE_SECTORS = PAGE_BYTES / SECTOR_BYTES };
enum { FEWEST_ROWS = 3, SUSTAINED_ROWS = 8, SAMPLED_ROWS = 1024, FEWEST_TURNS = 8 };

/* The most that an ATA command moves, 32 MiB, is more than Linux sends to any drive. */
enum { BEYOND_ANY_COMMAND = 65536 };

/* In GB/s: four lanes of PCIe 5, and a few disks. */
enum { FASTEST_SSD = 16, FASTEST_DISK = 1 };

#define LARGEST_USUAL_SECTOR (UINT64_C(1) << 35) /* 16 TiB */
#define BEYOND_ANY_DRIVE (UINT64_C(1) << 39)     /* 256 TiB */

static bool all_multiples(uint64_t bits) {
    return bits % SECTOR_BYTES == 0;
}

static bool is_most(uint64_t count, const Evidence *evidence) {
    return count * 2 > evidence->rows;
}

static void add_size(Evidence *evidence, uint64_t size) {
    evidence->smallest = min_u64(evidence->smallest, size);
    evidence->largest = max_u64(evidence->largest, size);
    evidence->size_bits |= size;
    evidence->total += (double)size;
    evidence->small += size < SECTOR_BYTES;
    evidence->small_pages += size < SECTOR_BYTES && size % PAGE_SECTORS == 0;
    evidence->pages += size % PAGE_BYTES == 0;
    evidence->last_size = size;
}

static void add_address(Evidence *evidence, uint64_t address) {
    const uint64_t step = address - evidence->last_address;
    evidence->address_bits |= address;
    evidence->furthest = max_u64(evidence->furthest, address);
    evidence->turns += step != evidence->last_step;
    evidence->follows += step > 0 && step == evidence->last_size;
    evidence->follows_in_bytes += step > 0 && step == evidence->last_size / SECTOR_BYTES;
    evidence->last_address = address;
    evidence->last_step = step;
}

bool evidence_add(Evidence *evidence, const Layout *layout, const Parsed *row, uint64_t line) {
    if (row->op > OP_WRITE || row->sectors == 0) {
        return true;
    }
    if (evidence->rows++ == 0) {
        evidence->first_line = line;
        evidence->first_ns = row->time_ns;
        evidence->smallest = evidence->largest = row->sectors;
    }
    evidence->first_ns = min_u64(evidence->first_ns, row->time_ns);
    evidence->last_ns = max_u64(evidence->last_ns, row->time_ns);
    add_address(evidence, row->sector);
    add_size(evidence, row->sectors);
    if (layout->size_bytes == 1) {
        return evidence->rows < SAMPLED_ROWS;
    }
    return all_multiples(evidence->size_bits) || all_multiples(evidence->address_bits) ||
           (evidence->rows < SAMPLED_ROWS && evidence->small * 2 < evidence->rows + SUSTAINED_ROWS);
}

bool evidence_bears_out(const Evidence *evidence, const Layout *layout) {
    return all_multiples(evidence->address_bits) == (layout->address_bytes == 1) &&
           all_multiples(evidence->size_bits) == (layout->size_bytes == 1);
}

/* A synthetic trace may step by a round number, but then it seldom turns. */
static bool is_scattered(const Evidence *evidence) {
    return evidence->turns >= FEWEST_TURNS && is_most(evidence->turns, evidence);
}

/* The units that the numbers suggest in place of the layout's. */
static Units suggested(const Evidence *evidence, const Layout *layout) {
    Units units = {0};
    if (layout->columns[ROLE_SIZE] == 0 || (evidence->rows < 2 && evidence->furthest == 0)) {
        return units; /* a lone request at 0 shows nothing */
    }
    const bool aligned = all_multiples(evidence->address_bits);
    if (layout->size_bytes == SECTOR_BYTES &&
        (all_multiples(evidence->size_bits) || is_most(evidence->pages, evidence))) {
        units.size_bytes = 1;
    } else if (layout->size_bytes == 1 && is_most(evidence->small, evidence)) {
        units.size_bytes = SECTOR_BYTES;
    }
    if (layout->address_bytes == SECTOR_BYTES && aligned &&
        (units.size_bytes == 1 || is_scattered(evidence) ||
         evidence->furthest >= LARGEST_USUAL_SECTOR)) {
        units.address_bytes = 1;
    } else if (layout->address_bytes == 1 && !aligned && units.size_bytes == SECTOR_BYTES) {
        units.address_bytes = SECTOR_BYTES;
    }
    return units;
}

Units evidence_extend(const Evidence *evidence, const Layout *layout, Units given) {
    const Units units = suggested(evidence, layout);
    const uint32_t both = units.address_bytes == units.size_bytes ? units.size_bytes : 0;
    if (both && given.address_bytes + given.size_bytes == both) {
        given.address_bytes = given.size_bytes = both;
    }
    return given;
}

/* In GB/s, if the sizes are sectors. 0 without times. */
static double rate_as_sectors(const Evidence *evidence) {
    const double span_ns = (double)(evidence->last_ns - evidence->first_ns);
    const double bytes = (evidence->total - (double)evidence->last_size) * SECTOR_BYTES;
    return span_ns > 0 ? bytes / span_ns : 0;
}

/* Why sizes that look like bytes cannot be sectors; NULL if they can. */
static const char *against_sectors(const Evidence *evidence, const Layout *layout) {
    if (evidence->rows < 2 || evidence->smallest < SECTOR_BYTES || evidence->largest < PAGE_BYTES) {
        return NULL;
    }
    const double load = rate_as_sectors(evidence) / (layout->of_disks ? FASTEST_DISK : FASTEST_SSD);
    const bool one_size = evidence->smallest == evidence->largest;
    /* Scripts fill a drive in large, even steps, and may overdrive it somewhat. */
    if (one_size && (evidence->follows + 1) * 2 > evidence->rows && load <= 2) {
        return NULL;
    }
    if (evidence->largest >= BEYOND_ANY_COMMAND) {
        return "a request would be 32 MiB or more";
    }
    if (evidence->furthest >= (is_scattered(evidence) ? LARGEST_USUAL_SECTOR : BEYOND_ANY_DRIVE)) {
        return "addresses would lie past 16 TiB";
    }
    if (load > 1 && (evidence->rows >= SUSTAINED_ROWS || layout->of_disks)) {
        return "the trace would move data faster than a drive can";
    }
    if (evidence->follows_in_bytes > evidence->follows) {
        return "requests would overlap that otherwise join end to end";
    }
    /* Nothing rules this out, but it is the commonest trace in bytes, and a rare one in sectors. */
    const bool is_irregular = !one_size || is_scattered(evidence) || layout->of_disks;
    return is_irregular && evidence->smallest == PAGE_BYTES && evidence->size_bits % PAGE_BYTES == 0
               ? "even the smallest request would be 2 MiB"
               : NULL;
}

/* Why the layout's units cannot be right; NULL if they can. */
static const char *contradiction(const Evidence *evidence, const Layout *layout, Units doubt) {
    if (doubt.size_bytes == 1) {
        return against_sectors(evidence, layout);
    }
    if (doubt.size_bytes) {
        return evidence->rows >= FEWEST_ROWS && is_most(evidence->small_pages, evidence)
                   ? "most requests would be less than a sector"
                   : NULL;
    }
    return is_scattered(evidence) && evidence->furthest >= BEYOND_ANY_DRIVE
               ? "addresses would lie past 256 TiB"
               : NULL;
}

static const char *what_shows(const Evidence *evidence, Units doubt) {
    if (doubt.size_bytes == SECTOR_BYTES) {
        return "most sizes are below 512";
    }
    if (!doubt.size_bytes) {
        return "every address is a multiple of 512";
    }
    if (!all_multiples(evidence->size_bits)) {
        return "most sizes are multiples of 4096";
    }
    return doubt.address_bytes ? "every address and size is a multiple of 512"
                               : "every size is a multiple of 512";
}

bool evidence_judge(const Evidence *evidence, const TraceSource *source, const Layout *layout,
                    Units given) {
    const Units doubt = suggested(evidence, layout);
    const bool settled = doubt.size_bytes
                             ? given.size_bytes || (doubt.address_bytes && given.address_bytes)
                             : !doubt.address_bytes || given.address_bytes;
    if (settled || (evidence->rows < FEWEST_ROWS && evidence->largest < PAGE_BYTES)) {
        return true;
    }
    const bool in_bytes = (doubt.size_bytes ? doubt.size_bytes : doubt.address_bytes) == 1;
    const char *const key = doubt.size_bytes ? "size_unit" : "address_unit";
    const char *const seen = in_bytes ? "bytes" : "sectors";
    const char *const own = in_bytes ? "sectors" : "bytes";
    const char *const why = contradiction(evidence, layout, doubt);
    Arena *const arena = source->diag->arena;
    const char *const text = arena_format(
        arena,
        "%s, so the %s seem to be in %s, where %s has %s%s; --set %s=%s reads them so, and %s=%s "
        "as the format has them",
        what_shows(evidence, doubt),
        !doubt.size_bytes     ? "addresses"
        : doubt.address_bytes ? "addresses and sizes"
                              : "sizes",
        seen, source->info->format, own, why ? arena_format(arena, " (in which %s)", why) : "", key,
        seen, key, own);
    if (why && !source->format_given) {
        return source_refuse(source, evidence->first_line, "%s", text);
    }
    diag_warn(source->diag, "%s: read as %s, but %s", source->info->name, own, text);
    return true;
}
