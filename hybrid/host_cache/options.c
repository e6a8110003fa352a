#include "hybrid/host_cache/options.h"

#include "buffer/buffer.h"

typedef struct {
    Amount host_cache;
    uint64_t host_page;
} SizeOptions;

static const Option size_rows[] = {
    {OPTION(SizeOptions, host_cache, OPTION_AMOUNT, "0"),
     .help = "The host's cache of pages: a size, or a share of the data that the trace touches. 0 "
             "is no cache"},
    {OPTION(SizeOptions, host_page, OPTION_BYTES, "4KiB"), .min = SECTOR_BYTES,
     .max = MAX_PAGE_SECTORS * SECTOR_BYTES,
     .help = "The size of a page in the host cache, in a hybrid's placement, and in a trace of "
             "page numbers"},
};

static const Option service_rows[] = {
    {OPTION(HostCacheService, host_policy, OPTION_TEXT, "lru"),
     .help = "The host cache's replacement policy: any that buffer_policy takes"},
    {OPTION(HostCacheService, host_hit_time, OPTION_TIME, "1us"), .max = (double)SECOND,
     .help = "The time of a request that the host cache serves without waiting for a drive"},
};

static const OptionTable service_options = {"Host cache: service", service_rows,
                                            COUNT_OF(service_rows), NULL};
static const OptionTable *const parts[] = {&service_options, NULL};
const OptionTable host_cache_options = {"Host cache", size_rows, COUNT_OF(size_rows), parts};

bool host_cache_size_read(Config *config, HostCacheSize *size) {
    SizeOptions values = {0};
    if (!config_read(config, &host_cache_options, &values)) {
        return false;
    }
    *size = (HostCacheSize){values.host_cache, (uint32_t)(values.host_page / SECTOR_BYTES)};
    if (values.host_page % SECTOR_BYTES) {
        return config_refuse(config, "host_page", "not whole sectors; give a multiple of 512");
    }
    const uint64_t bytes = values.host_cache.bytes;
    if (bytes && bytes < values.host_page) {
        return config_refuse(config, "host_cache",
                             "less than one host_page; give a size such as 8MiB, or 0 for none");
    }
    return bytes <= MAX_BUFFER_BYTES ||
           config_refuse(config, "host_cache", "too large; give at most 256GiB");
}

bool host_cache_space_read(Config *config, HostCacheSize *size) {
    *size = (HostCacheSize){0};
    return config_read_one(config, "host_cache", &size->space);
}

uint64_t host_cache_pages(const HostCacheSize *size, uint64_t footprint_pages) {
    const Amount *const space = &size->space;
    const uint64_t page_bytes = (uint64_t)size->page_sectors * SECTOR_BYTES;
    const uint64_t pages = space->bytes ? space->bytes / page_bytes
                                        : (uint64_t)(space->share * (double)footprint_pages);
    return min_u64(max_u64(pages, 1), MAX_BUFFER_BYTES / page_bytes);
}

bool host_cache_service_read(Config *config, HostCacheService *service) {
    return config_read(config, &service_options, service);
}
