/* Informed Mining (sections 3.2 to 3.4 of the paper), and Miner, which is its first step alone.
 * Both leave a file that is in no frequent sequence on the disk, even if there is room for it. */
#include "hybrid/mining/choice.h"

#include <inttypes.h>

typedef struct {
    Sequence *items; /* by falling support */
    uint32_t count;
} Sequences;

/* Every file of a frequent sequence is in a pair that is at least as frequent. So pairs, which are
 * cheap, can stand in for the supports that a cut search missed: only ties come out otherwise. */
static void add_pairs(const Choice *choice, const Database *database, Sequences *sequences) {
    MiningOptions options = choice->mining;
    options.max_length = 2;
    options.max_work /= 4;
    const Mined pairs = mine_closed(choice->arena, database, &options);
    ARENA_GROW(choice->arena, sequences->items, (uint64_t)sequences->count + pairs.count);
    for (uint32_t i = 0; i < pairs.count; i++) {
        if (pairs.sequences[i].support <= choice->mined.cut_support) {
            sequences->items[sequences->count++] = pairs.sequences[i];
        }
    }
}

static void warn_nothing_frequent(const Choice *choice) {
    diag_warn(choice->sim->diag,
              "%s: no sequence is frequent, so nothing is relocated (%" PRIu32
              " accesses in windows of %" PRIu64 "); lower min_sup or window",
              config_where(choice->config, "min_sup"), choice->accesses.count,
              choice->mining.window);
}

static Sequences mine_accesses(Choice *choice) {
    Database database = {0};
    for (uint32_t i = 0; i < choice->accesses.count; i++) {
        const uint32_t file = choice->accesses.items[i].file;
        if (!choice->files[file].pinned) {
            database_add(&database, choice->arena, file, choice->mining.window);
        }
    }
    const Mined mined = mine_closed(choice->arena, &database, &choice->mining);
    Sequences sequences = {mined.sequences, mined.count};
    choice->mined = mined;
    mined_warn(&mined, choice->config);
    if (mined.cut_support) {
        add_pairs(choice, &database, &sequences);
    } else if (mined.count == 0) {
        warn_nothing_frequent(choice);
    }
    return sequences;
}

static void choose_miner(Choice *choice) {
    const Sequences sequences = mine_accesses(choice);
    for (uint32_t i = 0; i < sequences.count; i++) {
        for (uint32_t j = 0; j < sequences.items[i].length; j++) {
            choice_offer(choice, sequences.items[i].items[j]);
        }
    }
}

static uint64_t total_seek(const Choice *choice, const Sequence *sequence) {
    uint64_t total = 0;
    for (uint32_t i = 1; i < sequence->length; i++) {
        total += seek_distance(&choice->files[sequence->items[i - 1]],
                               &choice->files[sequence->items[i]]);
    }
    return total;
}

static void offer_densest_first(Choice *choice, const Sequence *sequence, Ranked *ranked) {
    for (uint32_t i = 0; i < sequence->length; i++) {
        const uint32_t file = sequence->items[i];
        ranked[i] =
            (Ranked){choice->frequencies[file] / (double)choice->files[file].sectors, i, file};
    }
    sort_ranked(ranked, sequence->length);
    for (uint32_t i = 0; i < sequence->length; i++) {
        choice_offer(choice, ranked[i].index);
    }
}

static void choose_informed(Choice *choice) {
    const Sequences sequences = mine_accesses(choice);
    Ranked *const order = ARENA_ARRAY(choice->arena, Ranked, sequences.count);
    for (uint32_t i = 0; i < sequences.count; i++) {
        const Sequence *const sequence = &sequences.items[i];
        order[i] = (Ranked){sequence->support, UINT64_MAX - total_seek(choice, sequence), i};
    }
    sort_ranked(order, sequences.count);
    Ranked *files = NULL;
    for (uint32_t i = 0; i < sequences.count; i++) {
        const Sequence *const sequence = &sequences.items[order[i].index];
        ARENA_GROW(choice->arena, files, sequence->length);
        offer_densest_first(choice, sequence, files);
    }
}

const Placement informed_placement = {
    .files = &(const FileScheme){choose_informed, .mines = true, .ranks = true}};

const Placement miner_placement = {
    .files = &(const FileScheme){choose_miner, .mines = true, .ranks = true}};
