/* Min_Dist (Informed Mining, section 3.6): the file at the end of the longest seek goes first, and
 * the seeks are worked out again without it. The paper shows one visit to each file; here a file
 * counts by its longest seek, and staying within a file is no seek. */
#include "core/heap.h"
#include "core/list.h"
#include "hybrid/mining/choice.h"

/* Successive accesses to one file. */
typedef struct {
    uint32_t file;
    uint32_t earlier; /* the file's visit before this one, or NO_INDEX */
} Visit;

typedef struct {
    const Choice *choice;
    Visit *visits;
    uint32_t *latest; /* visit, by file */
    List on_disk;
    Link *links;
    Heap seeks; /* longest first; an entry whose seek has changed since is passed over */
} Path;

static uint64_t seek_key(const Path *path, uint32_t visit) {
    const File *const files = path->choice->files;
    const File *const to = &files[path->visits[visit].file];
    const uint32_t previous = path->links[visit].previous;
    if (previous == NO_INDEX) {
        return ~to->disk_sector;
    }
    const File *const from = &files[path->visits[previous].file];
    return ~(from == to ? 0 : seek_distance(from, to));
}

static void add_visit(Path *path, uint32_t file) {
    const uint32_t visit = path->on_disk.count;
    path->visits[visit] = (Visit){file, path->latest[file]};
    path->latest[file] = visit;
    list_push_tail(&path->on_disk, path->links, visit);
    heap_push(&path->seeks, seek_key(path, visit), visit);
}

static Path plan_path(const Choice *choice) {
    const Accesses *const accesses = &choice->accesses;
    Path path = {.choice = choice,
                 .visits = ARENA_ARRAY(choice->arena, Visit, accesses->count),
                 .latest = ARENA_ARRAY(choice->arena, uint32_t, choice->file_count),
                 .on_disk = LIST_EMPTY,
                 .links = ARENA_ARRAY(choice->arena, Link, accesses->count),
                 .seeks.arena = choice->arena};
    for (uint32_t file = 0; file < choice->file_count; file++) {
        path.latest[file] = NO_INDEX;
    }
    for (uint32_t i = 0, previous = NO_INDEX; i < accesses->count; i++) {
        const uint32_t file = accesses->items[i].file;
        if (file != previous && !choice->files[file].pinned) {
            add_visit(&path, file);
            previous = file;
        }
    }
    return path;
}

static void leave_out(Path *path, uint32_t file) {
    for (uint32_t visit = path->latest[file]; visit != NO_INDEX;
         visit = path->visits[visit].earlier) {
        const uint32_t next = path->links[visit].next;
        list_remove(&path->on_disk, path->links, visit);
        if (next != NO_INDEX) {
            heap_push(&path->seeks, seek_key(path, next), next);
        }
    }
}

static void choose_min_dist(Choice *choice) {
    Path path = plan_path(choice);
    while (path.seeks.count && choice->room) {
        const HeapEntry longest = heap_pop(&path.seeks);
        const uint32_t file = path.visits[longest.item].file;
        if (longest.key == seek_key(&path, longest.item) && choice_offer(choice, file)) {
            leave_out(&path, file);
        }
    }
}

const Placement min_dist_placement = {.files = &(const FileScheme){choose_min_dist, .ranks = true}};
