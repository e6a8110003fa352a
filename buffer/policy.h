/* A replacement policy is one file, one Policy and one row in policies.c. The same policy serves
 * the SSD's write buffer and the host cache. It sees frames, never devices or time. */
#ifndef BUFFER_POLICY_H
#define BUFFER_POLICY_H

#include "core/config.h"
#include "core/list.h"
#include "core/results.h"
#include "core/sector_mask.h"

/* One resident page. The buffer updates it before it calls the policy. */
typedef struct {
    uint64_t page;
    SectorMask present;
    uint8_t sectors; /* how many are present */
    bool full;       /* all of them are */
    bool dirty;
    uint32_t in_bucket; /* the buffer's own: see frame_index.h */
} Frame;

enum { POLICY_COUNTS = 4 };

/* What a policy may read, for as long as it lives. */
typedef struct {
    Frame *frames;
    Link *links; /* these two are the policy's to write: one of each per frame */
    uint8_t *tags;
    uint64_t *counts; /* the policy's too: POLICY_COUNTS of them, zeroed when the warm-up ends */
    uint32_t frame_limit; /* frame numbers are below this: the size for per-frame arrays */
    uint32_t capacity;    /* in whole pages, at least 1; partial pages can make more resident */
    uint32_t resident;    /* a frame counts from its insert until after its evict or remove */
    uint32_t full_frames;
    uint32_t page_sectors;
    bool charges_sectors; /* a partial page takes only the room of its sectors */
    double read_cost;     /* of one page on the device below, in ns */
    double write_cost;
    SectorMask added; /* by the access under way, whether or not they were present before */
    uint64_t request; /* changes with each write request: evictions in between delay the same one */
    bool congested;   /* that request found more writes in flight than the device starts at once */
    uint64_t repeats; /* how many times over the foreseen accesses will come */
} FrameTable;

typedef struct {
    Arena *arena;
    const FrameTable *table;
    const char *arguments; /* what follows the name's colon, or "" */
    Config *config;        /* for config_refuse(config, key, ...) */
    const char *key;       /* the option that named the policy */
} PolicySetup;

/* For a policy that is LRU but for the favour that it shows to one kind of page. */
typedef enum { FAVOURS_UNSTATED, FAVOURS_PARTIAL, FAVOURS_DIRTY } Favours;

typedef struct {
    const char *name;
    const char *usage; /* its arguments for messages, such as "[:N]"; NULL if it takes none */
    Favours favours;   /* optional: lets the summary say why the policy made no difference */

    /* Returns the policy's state, or NULL after refusing the arguments. */
    void *(*create)(const PolicySetup *setup);

    /* A page has come into `frame`. */
    void (*insert)(void *state, uint32_t frame, Op op);

    /* A resident page is read or written. `was_dirty` is its state before this access. */
    void (*hit)(void *state, uint32_t frame, Op op, bool was_dirty);

    /* Chooses a victim and forgets it. At least one page is resident. The host cache evicts and
     * then inserts; the write buffer inserts and then evicts until its content fits. */
    uint32_t (*evict)(void *state);

    /* Forgets a page that was trimmed. */
    void (*remove)(void *state, uint32_t frame);

    /* Optional. `page` is about to be inserted, and any eviction before that is for its sake. Only
     * a user that evicts first calls this. */
    void (*miss)(void *state, uint64_t page);

    /* Optional. A flush or FUA has written a dirty page out, and it stays, clean. */
    void (*cleaned)(void *state, uint32_t frame);

    /* Optional, as a pair. The first pass: each page access to come, in order. Some never reach the
     * policy, such as a read that misses the write buffer; `pass` is called for those in their
     * turn, with the page's frame or NO_INDEX. */
    void (*foresee)(void *state, uint64_t page, Op op);
    void (*pass)(void *state, uint32_t frame);

    /* Optional, for speed alone. `page`, in `frame` or NO_INDEX, will probably be accessed soon. */
    void (*prefetch)(const void *state, uint64_t page, uint32_t frame);

    /* Optional. Adds the policy's own figures to its buffer's results, and lines with an empty
     * label to the summary. False if it chose every victim as LRU would have. */
    bool (*report)(const void *state, Results *results);
} Policy;

/* For report(): partial pages that stayed past their turn, and those that then became full. */
void policy_report_kept(Results *results, uint64_t kept, uint64_t completed);

/* For create(): a share of the capacity, in pages, rounded down. */
uint32_t policy_pages(const PolicySetup *setup, double share);

/* The same for an argument such as "25%", or for `share` if there is none. False after an error. */
bool policy_share_argument(const PolicySetup *setup, double share, uint32_t *pages);

/* The policy that `text` ("pc-lru:60") names, with `arguments` set; NULL after refusing `key`. */
const Policy *policy_find(Config *config, const char *key, const char *text,
                          const char **arguments);

/* False, after refusing `key`, if the policy lacks a function that is not optional. */
bool policy_is_complete(Config *config, const char *key, const Policy *policy);

/* The policies in turn; NULL past the last. */
const Policy *policy_at(uint32_t index);

/* "lru, pc-lru[:N|:N%], ...", for help and messages. */
const char *policy_names(Arena *arena);

#endif
