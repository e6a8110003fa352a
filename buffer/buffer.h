/* Pages held in DRAM under a replacement policy. It knows no device: its user fetches what is
 * missing and writes out what is evicted. */
#ifndef BUFFER_BUFFER_H
#define BUFFER_BUFFER_H

#include "buffer/frame_index.h"
#include "core/stamps.h"

#define MAX_BUFFER_BYTES (256 * GIB)

typedef struct {
    uint64_t capacity_sectors; /* at least 1 */
    uint32_t page_sectors;
    bool charges_sectors;
    bool verify; /* keep stamps */
    double read_cost;
    double write_cost;
    const char *policy_key; /* the option, and its value */
    const char *policy;
} BufferSetup;

enum { EXPECT_STRIDE = 4 };

typedef struct {
    uint64_t next;   /* whose bucket is on its way */
    uint64_t nearer; /* whose frame is */
} Expected;

/* For the user to zero when the warm-up ends. */
typedef struct {
    uint64_t evictions;
    uint64_t policy[POLICY_COUNTS];
} BufferCounts;

typedef struct {
    FrameTable table;
    BufferCounts counts;
    const Policy *policy;
    void *state;
    FrameIndex index;
    uint64_t capacity_sectors;
    uint64_t charged_sectors;
    uint32_t *free_frames;
    uint32_t free_count;
    uint32_t never_used; /* frames from here on */
    Stamp *stamps;
    Expected expected[EXPECT_STRIDE];
    uint32_t expected_count;
} Buffer;

/* NULL after an error. */
Buffer *buffer_create(Config *config, const BufferSetup *setup);

/* For a policy that simulates buffers of its own: it sets `policy` and `state`. */
Buffer *buffer_without_policy(Arena *arena, const BufferSetup *setup);

/* The frame that holds `page`, or NO_INDEX. Tells the policy nothing. */
static inline uint32_t buffer_find(const Buffer *buffer, uint64_t page) {
    return frame_index_find(&buffer->index, buffer->table.frames, page);
}

/* Optional, for speed alone: `page` will be accessed in about 3 * EXPECT_STRIDE calls. */
void buffer_prefetch(Buffer *buffer, uint64_t page);

/* The same, but only as far as finding the page and its neighbours. */
static inline void buffer_prefetch_index(const Buffer *buffer, uint64_t page) {
    memory_prefetch(frame_index_bucket(&buffer->index, page));
}

/* For a user whose writes wait for their evictions: a write request starts. */
static inline void buffer_begin_request(Buffer *buffer, bool congested) {
    buffer->table.request++;
    buffer->table.congested = congested;
}

/* Brings in a page that is not resident, dirty if `op` is a write. The content must fit before
 * the call; it need not after. */
uint32_t buffer_insert(Buffer *buffer, uint64_t page, SectorMask sectors, Op op);

/* An access to a resident page, which adds `sectors` to it. */
void buffer_hit(Buffer *buffer, uint32_t frame, SectorMask sectors, Op op);

/* For a user that evicts before it inserts: call this first, with the page that is coming. */
static inline void buffer_miss(Buffer *buffer, uint64_t page) {
    if (buffer->policy->miss) {
        buffer->policy->miss(buffer->state, page);
    }
}

/* The dirty page in `frame` has been written out, and stays. */
static inline void buffer_clean(Buffer *buffer, uint32_t frame) {
    buffer->table.frames[frame].dirty = false;
    if (buffer->policy->cleaned) {
        buffer->policy->cleaned(buffer->state, frame);
    }
}

/* Changes which sectors are present, without counting as an access. With none, the page leaves. */
void buffer_set_present(Buffer *buffer, uint32_t frame, SectorMask present);

/* Takes out the policy's victim. Its Frame and stamps stay readable until the next insert. */
uint32_t buffer_evict(Buffer *buffer);

static inline bool buffer_overflows(const Buffer *buffer) {
    return buffer->charged_sectors > buffer->capacity_sectors;
}

/* Whether one more whole page would fit. */
static inline bool buffer_has_room(const Buffer *buffer) {
    return buffer->charged_sectors + buffer->table.page_sectors <= buffer->capacity_sectors;
}

/* One per sector of the page, for the user to fill; NULL unless verifying. */
static inline Stamp *buffer_stamps(const Buffer *buffer, uint32_t frame) {
    return buffer->stamps ? buffer->stamps + (size_t)frame * buffer->table.page_sectors : NULL;
}

/* The first pass, for a policy that looks ahead. Every foreseen access must later be an insert,
 * a hit or a pass, in the same order. Trims are not accesses. */
static inline bool buffer_looks_ahead(const Buffer *buffer) {
    return buffer->policy->foresee != NULL;
}

void buffer_foresee(Buffer *buffer, uint64_t sector, uint32_t sectors, Op op);

static inline void buffer_pass(Buffer *buffer, uint64_t page) {
    if (buffer->policy->pass) {
        buffer->policy->pass(buffer->state, buffer_find(buffer, page));
    }
}

uint32_t buffer_dirty_pages(const Buffer *buffer);

/* Checks the index and the accounting against the frames. */
bool buffer_audit(const Buffer *buffer, Diag *diag);

#endif
