#include "core/trace/workload/fio_walk.h"

#include "core/trace/workload/gen_draw.h"

#define NOWHERE UINT64_MAX
#define LONG_JOB_NS (10 * SECOND)

enum { SIZE_TRIES = 64 };

/* Whether a shuffle can do the random map's work, in no memory: all requests are random, and of one
 * size. Sequential runs would show that the map, unlike a shuffle, tends to fill in clusters. */
static bool shuffle_suffices(const FioSpec *spec) {
    uint32_t least = UINT32_MAX;
    uint32_t most = 0;
    bool has_runs = spec->run_length > 1;
    for (Op op = OP_READ; op <= OP_TRIM; op++) {
        if (fio_spec_uses(spec, op) || fio_spec_uses_sizes(spec, op)) {
            least = min_u32(least, spec->directions[op].least);
            most = max_u32(most, spec->directions[op].most);
            has_runs |= spec->directions[op].random_percent < 100;
        }
    }
    return least == most && !has_runs;
}

static Repeats repeats_of(const FioSpec *spec) {
    if (!spec->is_random) {
        return REPEATS_ALLOWED;
    }
    return spec->repeats == REPEATS_MAPPED && shuffle_suffices(spec) ? REPEATS_SHUFFLED
                                                                     : spec->repeats;
}

/* The places where a random request may start. */
static uint64_t blocks_of(const FioSpec *spec, Op op) {
    const Direction *const direction = &spec->directions[op];
    const uint64_t first = min_u64(max_u64(direction->least, direction->alignment), spec->size);
    return fio_spec_uses(spec, op) ? (spec->size - first) / direction->alignment + 1 : 0;
}

static uint64_t mapped_blocks(const FioSpec *spec) {
    uint64_t most = 0;
    for (Op op = OP_READ; op <= OP_TRIM && repeats_of(spec) == REPEATS_MAPPED; op++) {
        most = max_u64(most, blocks_of(spec, op));
    }
    return most;
}

/* A long job takes its whole map at once, so that its memory does not creep up as it runs. A short
 * one on a large drive would spend most of its time on that, and pays only for what it touches. */
uint64_t fio_walk_bytes_at_start(const FioSpec *spec) {
    return spec->ramp_ns + spec->runtime_ns >= LONG_JOB_NS ? divide_up(mapped_blocks(spec), 8) : 0;
}

void fio_walk_open(FioWalk *walk, const FioSpec *spec, Arena *arena) {
    *walk = (FioWalk){.spec = spec, .repeats = repeats_of(spec)};
    const uint64_t key = random_seeded(spec->seed, "popularity").state;
    for (Op op = OP_READ; op <= OP_TRIM; op++) {
        Cursor *const cursor = &walk->cursors[op];
        if (fio_spec_uses(spec, op)) {
            cursor->blocks = blocks_of(spec, op);
            cursor->popularity = popularity_over(&spec->spread, cursor->blocks, key);
        }
    }
    if (walk->repeats == REPEATS_MAPPED) {
        block_map_init(&walk->map, arena, mapped_blocks(spec));
    }
    if (fio_walk_bytes_at_start(spec)) {
        block_map_clear(&walk->map);
    }
    fio_walk_restart(walk, true);
}

void fio_walk_close(FioWalk *walk) {
    block_map_release(&walk->map);
}

void fio_walk_restart(FioWalk *walk, bool repeat) {
    const bool is_used = walk->run_left > 0;
    if (repeat) {
        walk->random = random_seeded(walk->spec->seed, "addresses");
    }
    for (Op op = OP_READ; op <= OP_TRIM; op++) {
        walk->cursors[op].last_start = walk->cursors[op].last_end = 0;
    }
    if (walk->repeats == REPEATS_MAPPED && is_used) {
        block_map_clear(&walk->map);
    }
    walk->shuffle_key = random_next(&walk->random);
    walk->shuffled_count = 0;
    walk->run_left = 1;
}

static uint64_t random_block(FioWalk *walk, Op op) {
    const FioSpec *const spec = walk->spec;
    const Cursor *const cursor = &walk->cursors[op];
    if (spec->spread.kind == SPREAD_ZONED || spec->spread.kind == SPREAD_ZONED_ABSOLUTE) {
        return zoned_draw(spec->spread.kind, &spec->directions[op], cursor->blocks, &walk->random);
    }
    if (spec->spread.kind != SPREAD_UNIFORM) {
        return popularity_draw(&cursor->popularity, &walk->random);
    }
    if (walk->repeats == REPEATS_SHUFFLED) {
        return walk->shuffled_count < cursor->blocks
                   ? shuffled(walk->shuffled_count++, cursor->blocks, walk->shuffle_key)
                   : NOWHERE;
    }
    const uint64_t block = random_below(&walk->random, cursor->blocks);
    return walk->repeats == REPEATS_MAPPED ? block_map_next_free(&walk->map, block) : block;
}

static uint64_t random_start(FioWalk *walk, Op op) {
    const uint64_t block = random_block(walk, op);
    return block < walk->cursors[op].blocks ? block * walk->spec->directions[op].alignment
                                            : NOWHERE;
}

/* A skip past either end of the file comes in at the other. */
static uint64_t sequential_start(const FioWalk *walk, Op op) {
    const FioSpec *const spec = walk->spec;
    const uint64_t end = walk->cursors[op].last_end;
    if (end == 0 || (end >= spec->size && spec->skip >= 0)) {
        return end == 0 ? 0 : NOWHERE;
    }
    uint64_t start = end + (uint64_t)spec->skip;
    if (start >= spec->offset + spec->size) {
        start = spec->skip > 0 ? 0 : spec->size + (uint64_t)spec->skip;
    }
    return start < spec->size ? start : NOWHERE;
}

static uint64_t choose_start(FioWalk *walk, Op op, bool *is_random) {
    const FioSpec *const spec = walk->spec;
    const bool run_begins = --walk->run_left == 0;
    if (run_begins) {
        walk->run_left = spec->run_length;
    } else if (spec->run_stays) {
        return walk->cursors[op].last_start;
    }
    const uint32_t percent = spec->directions[op].random_percent;
    *is_random = spec->is_random && run_begins &&
                 (percent == 100 || random_below(&walk->random, 100) < percent);
    const uint64_t start = *is_random ? NOWHERE : sequential_start(walk, op);
    if (start <= spec->size - spec->directions[op].least || !spec->is_random) {
        return start;
    }
    *is_random = true;
    return random_start(walk, op);
}

static uint64_t draw_length(const Direction *sizes, Random *random) {
    if (sizes->split.count == 0) {
        return sizes->least + random_below(random, sizes->most);
    }
    const Split *row = sizes->split.rows;
    const Split *const last = row + sizes->split.count - 1;
    for (uint64_t draw = random_below(random, 100); row < last && draw >= row->percent; row++) {
        draw -= row->percent;
    }
    return row->value;
}

/* A multiple of the least size, as in fio. 0 if not even that fits. */
static uint32_t choose_length(const Direction *sizes, uint64_t room, Random *random) {
    for (int tries = 0; sizes->least < sizes->most && tries < SIZE_TRIES; tries++) {
        const uint64_t length =
            min_u64(draw_length(sizes, random) / sizes->least * sizes->least, sizes->most);
        if (length <= room) {
            return (uint32_t)length;
        }
    }
    return sizes->least <= room ? sizes->least : 0;
}

bool fio_walk_next(FioWalk *walk, Record *record) {
    const FioSpec *const spec = walk->spec;
    const Op op = record->op;
    bool is_random = false;
    const uint64_t start = choose_start(walk, op, &is_random);
    if (start == NOWHERE) {
        return false;
    }
    const Op by_pattern = is_random ? OP_WRITE : OP_READ;
    uint32_t length = choose_length(&spec->directions[spec->sizes_by_pattern ? by_pattern : op],
                                    spec->size - start, &walk->random);
    if (is_random && walk->repeats == REPEATS_MAPPED) {
        /* It is cut short where it meets a block that has been used. */
        const uint32_t block = spec->directions[op].least;
        const uint64_t taken = block_map_take(&walk->map, start / block, divide_up(length, block));
        length = (uint32_t)min_u64(length, taken * block);
    }
    walk->cursors[op].last_start = start;
    walk->cursors[op].last_end = start + length;
    record->sector = spec->offset + start;
    record->sectors = length;
    return length > 0;
}
