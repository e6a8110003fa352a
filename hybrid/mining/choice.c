#include "hybrid/mining/choice.h"

#include <stdlib.h>

bool choice_offer(Choice *choice, uint32_t file) {
    if (choice->stopped || choice->picked[file] || choice->files[file].pinned) {
        return false;
    }
    if (choice->files[file].sectors > choice->room) {
        choice->stopped = choice->misfit == MISFIT_STOP;
        return false;
    }
    choice->room -= choice->files[file].sectors;
    choice->picked[file] = true;
    choice->picks[choice->pick_count++] = file;
    return true;
}

void choice_clear(Choice *choice) {
    while (choice->pick_count) {
        const uint32_t file = choice->picks[--choice->pick_count];
        choice->picked[file] = false;
        choice->room += choice->files[file].sectors;
    }
}

static int by_rank(const void *left, const void *right) {
    const Ranked *const a = left;
    const Ranked *const b = right;
    if (a->score != b->score) {
        return a->score > b->score ? -1 : 1;
    }
    if (a->tie != b->tie) {
        return a->tie < b->tie ? -1 : 1;
    }
    return (a->index > b->index) - (a->index < b->index);
}

void sort_ranked(Ranked *ranked, uint32_t count) {
    if (count > 1) {
        qsort(ranked, count, sizeof *ranked, by_rank);
    }
}

bool scheme_choose(const FileScheme *scheme, Choice *choice) {
    choice->picks = ARENA_ARRAY(choice->arena, uint32_t, choice->file_count);
    choice->picked = ARENA_ARRAY(choice->arena, bool, choice->file_count);
    choice->frequencies = ARENA_ARRAY(choice->arena, uint32_t, choice->file_count);
    for (uint32_t i = 0; i < choice->accesses.count; i++) {
        const uint32_t file = choice->accesses.items[i].file;
        choice->frequencies[file] += !choice->files[file].pinned;
    }
    scheme->choose(choice);
    return diag_ok(choice->sim->diag);
}
