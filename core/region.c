/* For madvise() and MAP_ANONYMOUS. */
#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier) */
#include "core/region.h"

#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

static char *huge_page_from(char *address) {
    return address + -(uintptr_t)address % HUGE_PAGE;
}

void region_advise_huge(MemoryRegion region, void *memory) {
#ifdef MADV_HUGEPAGE
    char *const start = huge_page_from(memory);
    const char *const end = (char *)region.start + region.bytes;
    madvise(start, (size_t)(end - start) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
#else
    (void)region, (void)memory;
#endif
}

/* Padding lets both ends lie on huge pages too. */
void *region_map(MemoryRegion *region, size_t header, size_t bytes, bool may_be_huge) {
    const bool is_padded = may_be_huge && memory_may_be_padded();
    region->bytes =
        header + (is_padded ? (size_t)((divide_up(bytes, HUGE_PAGE) + 1) * HUGE_PAGE) : bytes);
    region->start =
        mmap(NULL, region->bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (region->start == MAP_FAILED) {
        return NULL;
    }
    char *const start = region->start;
    return is_padded ? huge_page_from(start + header) : start + header;
}

void region_unmap(MemoryRegion region) {
    munmap(region.start, region.bytes);
}

static uint64_t address_space_limit(void) {
    struct rlimit limit;
    const bool is_set = getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
    return is_set ? limit.rlim_cur : UINT64_MAX;
}

bool memory_may_be_padded(void) {
    return address_space_limit() == UINT64_MAX;
}

uint64_t memory_limit(void) {
    const long pages = sysconf(_SC_PHYS_PAGES);
    const uint64_t physical =
        pages > 0 ? (uint64_t)pages * (uint64_t)sysconf(_SC_PAGESIZE) : UINT64_MAX;
    return min_u64(physical, address_space_limit());
}
