/* Memory straight from the system, and how much of it there is. */
#ifndef CORE_REGION_H
#define CORE_REGION_H

#include "core/base.h"

/* Huge pages, where the system has them, save a fault for each 4 KiB and most TLB misses. */
#define HUGE_PAGE (2 * MIB)

typedef struct {
    void *start;
    size_t bytes;
} MemoryRegion;

/* Returns `bytes` of zeroes, at least HUGE_PAGE, that follow `header` bytes more; NULL if there is
 * no room. Unlike calloc(), which may have to clear recycled memory, it touches none of them. */
void *region_map(MemoryRegion *region, size_t header, size_t bytes, bool may_be_huge);

/* Puts the memory from `memory` on, which region_map() returned, on huge pages. */
void region_advise_huge(MemoryRegion region, void *memory);

void region_unmap(MemoryRegion region);

/* Under `ulimit -v`, even padding that is never touched could make a run fail. */
bool memory_may_be_padded(void);

/* The most that this process can hold: physical memory, or its address-space limit if lower. */
uint64_t memory_limit(void);

#endif
