/* A set of sectors within one page, and the walk that cuts a request into pages. */
#ifndef CORE_SECTOR_MASK_H
#define CORE_SECTOR_MASK_H

#include "core/base.h"

enum { MAX_PAGE_SECTORS = 128 }; /* 64 KiB */

typedef struct {
    uint64_t low;
    uint64_t high;
} SectorMask;

#define MASK_NONE ((SectorMask){0, 0})

static inline SectorMask mask_or(SectorMask a, SectorMask b) {
    return (SectorMask){a.low | b.low, a.high | b.high};
}

static inline SectorMask mask_and(SectorMask a, SectorMask b) {
    return (SectorMask){a.low & b.low, a.high & b.high};
}

static inline SectorMask mask_without(SectorMask a, SectorMask b) {
    return (SectorMask){a.low & ~b.low, a.high & ~b.high};
}

static inline bool mask_any(SectorMask mask) {
    return (mask.low | mask.high) != 0;
}

static inline bool mask_has(SectorMask mask, uint32_t sector) {
    return ((sector < 64 ? mask.low : mask.high) >> (sector % 64)) & 1U;
}

/* Spelled out because the compiler's builtin is a library call on baseline x86-64. */
static inline uint32_t count_bits(uint64_t x) {
    x -= (x >> 1) & UINT64_C(0x5555555555555555);
    x = (x & UINT64_C(0x3333333333333333)) + ((x >> 2) & UINT64_C(0x3333333333333333));
    x = (x + (x >> 4)) & UINT64_C(0x0f0f0f0f0f0f0f0f);
    return (uint32_t)((x * UINT64_C(0x0101010101010101)) >> 56);
}

/* One product gives each of a byte's bits a nibble to itself, and another adds the nibbles up. */
static inline uint32_t count_bits_of_byte(uint32_t x) {
    return ((x * 0x08040201U >> 3) & 0x11111111U) * 0x11111111U >> 28;
}

static inline uint32_t mask_count(SectorMask mask) {
    if (RARELY(mask.high | mask.low >> 8)) {
        return count_bits(mask.low) + count_bits(mask.high);
    }
    return count_bits_of_byte((uint32_t)mask.low);
}

/* Sectors [0, count). */
static inline SectorMask mask_first(uint32_t count) {
    if (count < 64) {
        return (SectorMask){(UINT64_C(1) << count) - 1, 0};
    }
    return (SectorMask){UINT64_MAX, count < 128 ? (UINT64_C(1) << (count - 64)) - 1 : UINT64_MAX};
}

static INLINE SectorMask mask_range(uint32_t first, uint32_t count) {
    if (RARELY(first + count >= 64)) {
        return mask_without(mask_first(first + count), mask_first(first));
    }
    return (SectorMask){((UINT64_C(1) << count) - 1) << first, 0};
}

/* The part of a request that lies in one page:
 *     for (PageSpan s = span_first(sector, sectors, n); s.count; span_next(&s, n)) */
typedef struct {
    uint64_t page;
    uint32_t first; /* sector within the page */
    uint32_t count;
    uint32_t before; /* sectors of the request in earlier pages */
    uint32_t after;  /* and in later ones */
} PageSpan;

static inline PageSpan span_first(uint64_t sector, uint32_t sectors, uint32_t page_sectors) {
    /* Pages are nearly always a power of two, where a shift saves a division. */
    uint64_t page = sector >> __builtin_ctz(page_sectors);
    uint32_t first = (uint32_t)sector & (page_sectors - 1);
    if (RARELY(page_sectors & (page_sectors - 1))) {
        page = sector / page_sectors;
        first = (uint32_t)(sector % page_sectors);
    }
    const uint32_t count = min_u32(sectors, page_sectors - first);
    return (PageSpan){page, first, count, 0, sectors - count};
}

static inline void span_next(PageSpan *span, uint32_t page_sectors) {
    const uint32_t count = min_u32(span->after, page_sectors);
    *span = (PageSpan){span->page + 1, 0, count, span->before + span->count, span->after - count};
}

static INLINE SectorMask span_mask(const PageSpan *span) {
    return mask_range(span->first, span->count);
}

#endif
