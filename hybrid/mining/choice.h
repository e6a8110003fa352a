/* Choosing the files to relocate. A scheme offers files, best first, until it has no more. */
#ifndef HYBRID_MINING_CHOICE_H
#define HYBRID_MINING_CHOICE_H

#include "hybrid/mining/files.h"
#include "hybrid/mining/miner.h"
#include "hybrid/placement.h"

typedef enum { MISFIT_SKIP, MISFIT_STOP } Misfit;

typedef struct {
    /* Given */
    const Sim *sim;
    Config *config;
    Arena *arena; /* for scratch work */
    const File *files;
    uint32_t file_count;
    Accesses accesses;
    Misfit misfit;
    MiningOptions mining;
    uint64_t room; /* in sectors; what is left of it, afterwards */

    /* Found */
    uint32_t *picks; /* in the order chosen */
    uint32_t pick_count;
    bool *picked;          /* by file */
    uint32_t *frequencies; /* accesses, by file; 0 for one that is pinned */
    bool stopped;
    Mined mined;
} Choice;

/* What `ssd_space` gives; or, for a baseline, nothing or room for every file. */
typedef enum { ROOM_GIVEN, ROOM_NONE, ROOM_ALL } Room;

struct FileScheme {
    /* Calls choice_offer() on files, best first. Errors go to the Diag. */
    void (*choose)(Choice *choice);

    bool mines; /* uses the mining options */
    bool ranks; /* uses `misfit` */
    Room room;
};

/* False after an error. */
bool scheme_choose(const FileScheme *scheme, Choice *choice);

/* True if this call put the file on the SSD. */
bool choice_offer(Choice *choice, uint32_t file);

/* Takes back every pick. */
void choice_clear(Choice *choice);

/* A file, or a sequence, and its merit. */
typedef struct {
    double score;
    uint64_t tie; /* lower first */
    uint32_t index;
} Ranked;

/* Highest score first. */
void sort_ranked(Ranked *ranked, uint32_t count);

/* The paper's seek distance: from the end of one file to the start of the next, in sectors. */
static inline uint64_t seek_distance(const File *from, const File *to) {
    const uint64_t end = from->disk_sector + from->sectors;
    return max_u64(end, to->disk_sector) - min_u64(end, to->disk_sector);
}

#endif
