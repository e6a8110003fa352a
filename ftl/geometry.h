/* The shape of the flash array, and how its planes and pages are numbered. */
#ifndef FTL_GEOMETRY_H
#define FTL_GEOMETRY_H

#include "core/config.h"

enum { MAX_CHANNELS = 1024, MAX_PLANES = 1 << 16, MAX_DIE_PLANES = 64 };

/* Planes are numbered channel by channel, then by chip, die and plane. */
typedef struct {
    uint32_t plane;
    uint32_t block;
    uint32_t page; /* in the block */
} FlashAddress;

typedef struct {
    uint32_t channels;
    uint32_t *first_chip; /* of each channel, and one past the last */
    uint32_t chips;
    uint32_t chip_dies;
    uint32_t die_planes;
    uint32_t planes;
    uint32_t plane_blocks;
    uint32_t block_pages;
    uint64_t pages;
    uint32_t page_sectors;
    uint32_t subpage_sectors;
} Geometry;

extern const OptionTable geometry_options;

bool geometry_read(Geometry *geometry, Config *config);

/* The key that settled the drive's size, for messages. */
const char *geometry_size_key(const Config *config);

static inline uint64_t geometry_bytes(const Geometry *geometry, uint64_t pages) {
    return pages * geometry->page_sectors * SECTOR_BYTES;
}

static inline uint32_t geometry_dies(const Geometry *geometry) {
    return geometry->chips * geometry->chip_dies;
}

static inline uint32_t geometry_chip_planes(const Geometry *geometry) {
    return geometry->chip_dies * geometry->die_planes;
}

static inline uint32_t geometry_channel_chips(const Geometry *geometry, uint32_t channel) {
    return geometry->first_chip[channel + 1] - geometry->first_chip[channel];
}

#endif
