/* What a launch touches, and in what order. On a block trace, a layout says which blocks make
 * a file; without one, extents stand in for files. */
#ifndef HYBRID_MINING_FILES_H
#define HYBRID_MINING_FILES_H

#include "core/device.h"
#include "core/heap.h"
#include "hybrid/mining/block_map.h"

#define NOWHERE UINT64_MAX

typedef struct {
    const char *name; /* NULL for an extent */
    uint64_t sectors;
    uint64_t disk_sector;       /* NOWHERE until it is laid out */
    uint64_t ssd_sector;        /* NOWHERE unless it was relocated */
    const Fragments *fragments; /* NULL: it is in one piece */
    bool pinned;                /* blocks in no file, such as metadata, which stay on the disk */
} File;

static inline uint64_t file_disk_sector(const File *file, uint64_t offset) {
    const Fragment *const fragment = file->fragments ? fragment_at(file->fragments, offset) : NULL;
    return fragment ? fragment->start + offset - fragment->offset : file->disk_sector + offset;
}

/* How many of the file's sectors lie side by side on the disk, from `offset` on. */
static inline uint64_t file_run(const File *file, uint64_t offset) {
    const Fragment *const fragment = file->fragments ? fragment_at(file->fragments, offset) : NULL;
    return (fragment ? fragment->offset + fragment->sectors : file->sectors) - offset;
}

/* The part of a request that lies in one file. */
typedef struct {
    uint64_t offset;
    uint32_t sectors;
    uint32_t file; /* NO_INDEX outside every file */
    Op op;
    bool continues; /* the request of the access before */
} Access;

typedef struct {
    Access *items;
    uint32_t count;
} Accesses;

/* Numbered in order of first sight. */
typedef struct {
    Arena *arena;
    File *items;
    uint32_t count;
    const TraceInfo *trace;
    uint64_t disk_sectors;
    uint64_t extent_sectors; /* 0 on a trace of files */
    const BlockMap *map;     /* of a block trace with a layout; else NULL */
    HeapEntry *streams;      /* of a trace of files, keyed and ordered by base sector */
    IndexMap by_key;         /* by stream, by the number of an extent, or by that in `map` */
    IndexMap by_device;      /* the streams that were recorded, by their id */
    Lexicon names;           /* numbered like the files; Windows paths are compared without case */
} Files;

/* Items by ascending key. */
typedef struct {
    HeapEntry *entries;
    uint32_t count;
} Order;

/* Uses the heap up. */
Order order_of(Heap *heap);

void files_init(Files *files, Arena *arena, uint64_t disk_sectors, uint64_t extent_bytes);

/* Comes before anything is recorded. `layout` may be NULL, and is read here only for a block trace.
 * False after an error. */
bool files_attach(Files *files, Config *config, const TraceInfo *trace, const char *layout);

/* Reports that the disk is too small, and returns false. */
bool files_refuse_disk(const Files *files, Diag *diag);

/* The first access of a request, which is at the addresses that the replay uses. */
Access files_locate(const Files *files, uint64_t sector, uint32_t sectors);

/* Appends the accesses of a read or write, and adds new files. False after an error. */
bool files_record(Files *files, Diag *diag, Accesses *accesses, const Request *request);

/* The same for a record of another trace, whose file is matched by name. */
bool files_record_by_name(Files *files, Diag *diag, Accesses *accesses, const Stream *stream,
                          const Record *record);

/* Those that are laid out. */
Order files_by_address(const Files *files, Arena *arena);

/* Of the first `count` files, leaving out what is pinned. */
uint32_t files_movable(const Files *files, uint32_t count);
uint64_t files_total_sectors(const Files *files, uint32_t count);

/* Files start on the boundary of a 4 KiB block. */
static inline uint64_t file_aligned(uint64_t sector) {
    const uint64_t block = 4 * KIB / SECTOR_BYTES;
    return divide_up(sector, block) * block;
}

#endif
