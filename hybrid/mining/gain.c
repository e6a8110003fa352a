/* `gain`, our own scheme: a knapsack of launch time saved. Each round times every access in a dry
 * run, values the files that are still on the disk, plans the space that is left, and commits the
 * best part of the plan. The next round sees the seeks and the cache as that has changed them.
 * Estimates miss the luck of the platter, which matters in a short launch, so a last stage tries
 * single changes and keeps those that a dry run shows to be faster. */
#include "hybrid/disk/disk.h"
#include "hybrid/mining/trial.h"

#include <math.h>
#include <string.h>

enum { ROUNDS = 8 };

/* The last stage may simulate this many accesses. Setting up a run counts as some. */
enum { POLISH_ACCESSES = 200000, SETUP_ACCESSES = 200 };

typedef struct {
    Choice *choice;
    Trial trial;
    double *savings;    /* by file, in ns */
    Ranked *worthwhile; /* files that fit and save time, most for each sector first */
    uint32_t count;
} Gain;

static uint64_t start_of(const Choice *choice, const Access *access) {
    return file_disk_sector(&choice->files[access->file], access->offset);
}

/* The expected wait for the head, in ns. */
static double positioning(const Gain *gain, const Access *from, const Access *to) {
    const Device *const disk = gain->trial.disk;
    const uint64_t end = from ? start_of(gain->choice, from) + from->sectors : 0;
    const uint64_t start = start_of(gain->choice, to);
    if (!device_is_disk(disk) || end == start) {
        return 0;
    }
    return (double)(disk_seek_ns(disk, end - (end > 0), start) + disk_rotation_ns(disk));
}

/* A write that the cache took costs its trip to the media later, when it holds up other accesses.
 */
static double disk_time(const Gain *gain, const Access *previous, uint32_t index) {
    const Access *const access = &gain->choice->accesses.items[index];
    const double measured = gain->trial.times[index];
    return access->op == OP_WRITE ? fmax(measured, positioning(gain, previous, access)) : measured;
}

/* A file saves its own accesses' time, and changes the seek to whatever follows each visit. The
 * extents of one request are taken to move together, or none would seem to save its seek. */
static void value_files(Gain *gain) {
    const Choice *const choice = gain->choice;
    memset(gain->savings, 0, choice->file_count * sizeof *gain->savings);
    const Access *before_visit = NULL;
    const Access *previous = NULL;
    for (uint32_t i = 0; i < choice->accesses.count; i++) {
        const Access *const access = &choice->accesses.items[i];
        if (choice->picked[access->file]) {
            continue;
        }
        gain->savings[access->file] +=
            disk_time(gain, previous, i) - trial_ssd_ns(&gain->trial, access);
        if (previous && previous->file != access->file && !access->continues) {
            gain->savings[previous->file] +=
                positioning(gain, previous, access) - positioning(gain, before_visit, access);
            before_visit = previous;
        }
        previous = access;
    }
}

static void rank_files(Gain *gain) {
    const Choice *const choice = gain->choice;
    gain->count = 0;
    for (uint32_t file = 0; file < choice->file_count; file++) {
        const uint64_t sectors = choice->files[file].sectors;
        if (choice->frequencies[file] && gain->savings[file] > 0 && sectors <= choice->room) {
            gain->worthwhile[gain->count++] =
                (Ranked){gain->savings[file] / (double)sectors, 0, file};
        }
    }
    sort_ranked(gain->worthwhile, gain->count);
}

/* The saving from taking `anchor`, unless it is NO_INDEX, and then whatever fits, in rank order. */
static double plan_saving(const Gain *gain, uint32_t anchor) {
    const File *const files = gain->choice->files;
    uint64_t room = gain->choice->room - (anchor == NO_INDEX ? 0 : files[anchor].sectors);
    double saving = anchor == NO_INDEX ? 0 : gain->savings[anchor];
    for (uint32_t i = 0; i < gain->count && room; i++) {
        const uint32_t file = gain->worthwhile[i].index;
        if (file != anchor && files[file].sectors <= room) {
            room -= files[file].sectors;
            saving += gain->savings[file];
        }
    }
    return saving;
}

/* Rank order alone can shut out one large file that is worth more than all it would displace. */
static uint32_t best_anchor(const Gain *gain) {
    enum { TRIES = 64 };
    const File *const files = gain->choice->files;
    uint32_t best = NO_INDEX;
    double most = plan_saving(gain, NO_INDEX);
    uint64_t room = gain->choice->room;
    for (uint32_t i = 0, tries = 0; i < gain->count && tries < TRIES; i++) {
        const uint32_t file = gain->worthwhile[i].index;
        if (files[file].sectors <= room) {
            room -= files[file].sectors;
            continue;
        }
        tries++;
        const double saving = plan_saving(gain, file);
        if (saving > most) {
            best = file;
            most = saving;
        }
    }
    return best;
}

/* Takes the plan's files in rank order until `quota` sectors are used, keeping the anchor's room.
 */
static void commit(Gain *gain, uint32_t anchor, uint64_t quota) {
    Choice *const choice = gain->choice;
    const uint64_t goal = choice->room - quota;
    uint64_t reserved = anchor == NO_INDEX ? 0 : choice->files[anchor].sectors;
    for (uint32_t i = 0; i < gain->count && choice->room > goal; i++) {
        const uint32_t file = gain->worthwhile[i].index;
        reserved = file == anchor ? 0 : reserved;
        if (choice->files[file].sectors + reserved <= choice->room) {
            choice_offer(choice, file);
        }
    }
}

static void pick_in_rounds(Gain *gain) {
    Choice *const choice = gain->choice;
    for (uint32_t left = ROUNDS; left > 0 && choice->room; left--) {
        trial_run(&gain->trial, choice->picked);
        if (!diag_ok(choice->sim->diag)) {
            return;
        }
        value_files(gain);
        rank_files(gain);
        commit(gain, best_anchor(gain), divide_up(choice->room, left));
    }
}

/* Chooses afresh: `first` unless it is NO_INDEX, then `files` in order, but not `banned`. */
static void repick(Choice *choice, uint32_t first, const uint32_t *files, uint32_t count,
                   uint32_t banned) {
    choice_clear(choice);
    if (first != NO_INDEX) {
        choice_offer(choice, first);
    }
    for (uint32_t i = 0; i < count; i++) {
        if (files[i] != banned) {
            choice_offer(choice, files[i]);
        }
    }
}

/* The picks, then the other files of the launch. Returns how many. */
static uint32_t list_picks_first(const Choice *choice, uint32_t *files) {
    uint32_t count = choice->pick_count;
    memcpy(files, choice->picks, count * sizeof *files);
    for (uint32_t file = 0; file < choice->file_count; file++) {
        if (choice->frequencies[file] && !choice->picked[file]) {
            files[count++] = file;
        }
    }
    return count;
}

/* Forces each file in turn onto the other drive, until none helps or the budget is spent. */
static void polish(Gain *gain) {
    Choice *const choice = gain->choice;
    const uint32_t runs = POLISH_ACCESSES / (choice->accesses.count + SETUP_ACCESSES);
    if (runs < choice->file_count) {
        return;
    }
    uint32_t *const best = ARENA_ARRAY(choice->arena, uint32_t, choice->file_count);
    const uint32_t count = list_picks_first(choice, best);
    uint32_t best_picks = choice->pick_count;
    double best_time = trial_run(&gain->trial, choice->picked);
    for (uint32_t run = 0, failures = 0; run < runs && failures < count; run++) {
        const uint32_t at = run % count;
        const uint32_t file = best[at];
        repick(choice, at < best_picks ? NO_INDEX : file, best, count, file);
        const double time = trial_run(&gain->trial, choice->picked);
        failures++;
        if (time < best_time) {
            list_picks_first(choice, best);
            best_picks = choice->pick_count;
            best_time = time;
            failures = 0;
        }
    }
    repick(choice, NO_INDEX, best, best_picks, NO_INDEX);
}

static void choose_gain(Choice *choice) {
    Gain gain = {.choice = choice,
                 .savings = ARENA_ARRAY(choice->arena, double, choice->file_count),
                 .worthwhile = ARENA_ARRAY(choice->arena, Ranked, choice->file_count)};
    choice->misfit = MISFIT_SKIP;
    if (trial_init(&gain.trial, choice)) {
        pick_in_rounds(&gain);
        polish(&gain);
        arena_close(gain.trial.arena);
    }
}

const Placement gain_placement = {.files = &(const FileScheme){.choose = choose_gain}};
