/* How long each step of a flash command takes, and which commands the chips have. */
#ifndef SSD_FLASH_TIMING_H
#define SSD_FLASH_TIMING_H

#include "core/sector_mask.h"
#include "ftl/geometry.h"

enum { MAX_PAGE_TYPES = 4 };

/* The bits of `advanced_command`. Bit 1, SSDSim's "random" command, changes no timing. */
typedef enum {
    COMMAND_COPYBACK = 2,
    COMMAND_MULTI_PLANE_PROGRAM = 4,
    COMMAND_INTERLEAVE = 8,
    COMMAND_MULTI_PLANE_READ = 16
} AdvancedCommand;

typedef enum {
    SUSPEND_NONE = 0,
    SUSPEND_PROGRAM = 1,
    SUSPEND_ERASE = 2,
    SUSPEND_BOTH = 3
} Suspension;
typedef enum { PREFER_INTERLEAVE, PREFER_MULTI_PLANE } Preference;

typedef struct {
    uint64_t advanced_command;
    Preference advanced_command_priority;
    Suspension suspend;
    uint64_t read_priority;
    uint64_t t_suspend;
    uint64_t t_bers;
    uint64_t t_dbsy;
    uint64_t t_decode;
    uint64_t t_r_slc;
    uint64_t t_prog_slc;
    double t_r_spread;
    double t_prog_spread;
    double t_suspend_spread;

    uint64_t command_ns;
    uint32_t page_types; /* bits in a cell; a block's pages take the types in turn */
    uint32_t shot_pages; /* of a plane, that are programmed in one go */
    uint64_t read_ns[MAX_PAGE_TYPES];
    uint64_t program_ns[MAX_PAGE_TYPES];
    uint64_t in_ns[MAX_PAGE_SECTORS + 1]; /* over the channel, by sectors */
    uint64_t out_ns[MAX_PAGE_SECTORS + 1];
} Timing;

extern const OptionTable timing_options;

bool timing_read(Timing *timing, Config *config, const Geometry *geometry);

/* Once the pages of a shot are known. SLC times that were not given follow from the dense ones. */
void timing_settle(Timing *timing, Config *config, uint32_t shot_pages, bool has_slc_cache);

static inline bool timing_allows(const Timing *timing, AdvancedCommand command) {
    return (timing->advanced_command & command) != 0;
}

static inline uint32_t timing_page_type(const Timing *timing, uint32_t page) {
    return timing->page_types == 1 ? 0 : page % timing->page_types;
}

static inline uint64_t timing_sense_ns(const Timing *timing, uint32_t page) {
    return timing->read_ns[timing_page_type(timing, page)];
}

/* Of `pages` from `first` on. One shot takes as long as its last page. */
static inline uint64_t timing_program_ns(const Timing *timing, uint32_t first, uint32_t pages) {
    uint64_t sum = 0;
    for (uint32_t end = timing->shot_pages; end <= pages; end += timing->shot_pages) {
        sum += timing->program_ns[timing_page_type(timing, first + end - 1)];
    }
    return sum;
}

/* One read and one program of `sectors`, at most a page, on an idle drive: the mean over types. */
double timing_read_cost(const Timing *timing, uint32_t sectors);
double timing_program_cost(const Timing *timing, uint32_t sectors);

/* The same for a program of `pages` whole pages on each of `planes`. */
double timing_program_unit_cost(const Timing *timing, uint32_t page_sectors, uint32_t planes,
                                uint32_t pages);

#endif
