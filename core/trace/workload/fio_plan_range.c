#include "core/quantity.h"
#include "core/trace/record.h"
#include "core/trace/workload/fio_plan.h"

#include <string.h>

#define MOST_BYTES (UINT64_C(1) << 60)
#define MOST_REQUESTS 1e11

/* A number of bytes, or a percentage. */
typedef struct {
    const FioSetting *setting;
    uint64_t value;
    bool is_percent;
} Extent;

static Extent extent_in(const FioSection *section, const char *key, uint64_t most_percent) {
    const FioPart part = fio_whole(section, key);
    Extent extent = {.setting = part.setting};
    if (part.setting) {
        const size_t length = strlen(part.text);
        extent.is_percent = length > 0 && part.text[length - 1] == '%';
        part.text[length - extent.is_percent] = '\0';
        extent.value =
            fio_part_count(section, part, 0, extent.is_percent ? most_percent : MOST_BYTES);
    }
    return extent;
}

static uint64_t bytes_of(Extent extent, uint64_t whole) {
    if (!extent.is_percent) {
        return extent.value;
    }
    const double exact = (double)whole / 100 * (double)extent.value;
    return exact < (double)MOST_BYTES
               ? whole / 100 * extent.value + whole % 100 * extent.value / 100
               : MOST_BYTES;
}

static uint64_t file_size_in(const FioSection *section) {
    const FioPart part = fio_whole(section, "filesize");
    if (part.setting && *part.text != '(' && strpbrk(part.text, "-:")) {
        fio_refuse(section, part.setting, "ssdsim does not draw files' sizes; give one size");
    }
    return part.setting ? fio_part_count(section, part, 1, MOST_BYTES) : 0;
}

/* An offset that comes of a percentage is rounded up to a whole block. */
static uint64_t offset_of(const FioSection *section, const FioSpec *spec, uint32_t clone,
                          uint64_t file_bytes, bool *is_relative) {
    const Extent first = extent_in(section, "offset", 100);
    const Extent step = extent_in(section, "offset_increment", 100);
    const uint64_t increment = bytes_of(step, file_bytes);
    if (clone > 0 && increment > MOST_BYTES / clone) {
        fio_refuse(section, step.setting, "the last job would start beyond any drive; lower it");
        return 0;
    }
    uint64_t offset = bytes_of(first, file_bytes) + clone * increment;
    *is_relative = first.is_percent || step.is_percent;
    if (*is_relative) {
        const uint64_t block = (uint64_t)fio_least_size(spec) * SECTOR_BYTES;
        const uint64_t alignment = fio_count(section, "offset_align", block, 1, MOST_BYTES);
        offset = divide_up(offset, alignment) * alignment;
    }
    if (offset % SECTOR_BYTES != 0) {
        fio_refuse(section, first.setting && clone == 0 ? first.setting : step.setting,
                   "the job would start within a 512-byte sector; give a multiple, such as 4k");
    }
    return offset;
}

static bool check_fit(const FioSection *section, const FioSpec *spec) {
    for (Op op = OP_READ; op <= OP_TRIM; op++) {
        const Direction *const direction = &spec->directions[op];
        if (fio_spec_uses_sizes(spec, op) && direction->least > spec->size) {
            return fio_refuse(section, fio_find_either(section, "size", "offset"),
                              "the job's range, %s, does not hold a block; check size and offset",
                              quantity_text(UNIT_BYTES, (double)spec->size * SECTOR_BYTES).text);
        }
        uint64_t zoned = 0;
        for (uint32_t i = 0; i < direction->zones.count; i++) {
            zoned += direction->zones.rows[i].value;
        }
        if (spec->spread.kind == SPREAD_ZONED_ABSOLUTE && zoned > spec->size) {
            return fio_refuse(section, fio_find(section, "random_distribution"),
                              "the zones are longer than the job's range; raise size");
        }
    }
    return true;
}

static bool check_length(const FioSection *section, const FioSpec *spec) {
    const double sectors =
        (double)max_u64(spec->io_bytes / SECTOR_BYTES, spec->io_bytes ? 1 : spec->size);
    double each_loop = sectors / fio_least_size(spec);
    if (spec->number_ios && (double)spec->number_ios < each_loop) {
        each_loop = (double)spec->number_ios;
    }
    const FioSetting *const cause = fio_find_either(section, "loops", "io_size");
    return spec->runtime_ns || each_loop * (double)spec->loops <= MOST_REQUESTS ||
           fio_refuse(section, cause ? cause : fio_find(section, "size"),
                      "the job would pass 10^11 requests, and so never end; add a runtime");
}

bool fio_plan_range(const FioSection *section, FioSpec *spec, uint32_t clone,
                    uint64_t drive_sectors, bool *takes_drive) {
    const uint64_t own_file = file_size_in(section);
    const uint64_t file =
        own_file ? own_file : min_u64(drive_sectors, MAX_SECTOR / 8) * SECTOR_BYTES;
    bool is_relative = false;
    const uint64_t offset = offset_of(section, spec, clone, file, &is_relative);
    const Extent size = extent_in(section, "size", 100);
    const bool is_absolute = size.value > 0 && !size.is_percent;
    *takes_drive = !own_file && (is_relative || !is_absolute);
    if (*takes_drive && drive_sectors == 0) {
        return fio_refuse(section, NULL,
                          "its range depends on the drive's size, and there is none here; give "
                          "size and offset in bytes, as in --set size=1g");
    }
    /* Beside filesize, a size in bytes tells how much to move, and not where. */
    const bool is_amount = own_file && is_absolute;
    uint64_t bytes = size.value && !is_amount ? bytes_of(size, file) : file;
    if (own_file || !is_absolute) {
        bytes = min_u64(bytes, file - min_u64(offset, file));
    }
    spec->offset = offset / SECTOR_BYTES;
    spec->size = bytes / SECTOR_BYTES;
    spec->size -= is_absolute ? 0 : spec->size % fio_least_size(spec);
    const Extent io_size = extent_in(section, "io_size", UINT32_MAX);
    spec->io_bytes = bytes_of(io_size, spec->size * SECTOR_BYTES);
    if (is_amount && size.value < bytes && (io_size.is_percent || !io_size.value)) {
        spec->io_bytes = min_u64(size.value, spec->io_bytes ? spec->io_bytes : size.value);
    }
    return diag_ok(section->diag) && check_fit(section, spec) && check_length(section, spec);
}
