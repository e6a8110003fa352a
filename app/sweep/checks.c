#include "app/sweep/checks.h"

#include "core/random.h"

#include <inttypes.h>

/* A check builds the cell's models, which takes up to a millisecond. */
enum { SAMPLED_CELLS = 2000 };

static bool check_one(Diag *diag, Arena *scratch, const Experiment *experiment, uint32_t index,
                      uint64_t *reserved_bytes) {
    Diag inner = {.arena = scratch};
    const Cell cell = cell_of(scratch, experiment, index);
    if (!cell_check(&inner, &cell, reserved_bytes)) {
        (inner.status == STATUS_BAD_INPUT ? diag_bad_input : diag_failed)(
            diag, "%s: %s", grid_describe(diag->arena, &experiment->grid, index), inner.error);
    }
    arena_close(scratch);
    return diag_ok(diag);
}

const uint64_t *check_cells(Diag *diag, const Experiment *experiment, uint32_t first, uint32_t end,
                            Progress progress) {
    Arena *const scratch = arena_child(diag->arena);
    uint64_t *const reserved_bytes = ARENA_ARRAY(diag->arena, uint64_t, end + 1);
    for (uint32_t index = first; index < end; index++) {
        if (!check_one(diag, scratch, experiment, index, &reserved_bytes[index])) {
            return NULL;
        }
        if (progress.show) {
            progress.show(progress.context, "checking", index - first, end - first);
        }
    }
    return reserved_bytes;
}

/* The first half of the sample steps along all axes together, from end to end of each, so that it
 * meets every value of all but the longest. The second half is drawn at random. */
static uint32_t sampled_cell(const Grid *grid, uint32_t draw) {
    const uint32_t steps = SAMPLED_CELLS / 2;
    if (draw >= steps) {
        return (uint32_t)(random_mix(draw) % grid->cell_count);
    }
    uint32_t cell = 0;
    for (uint32_t axis = 0; axis < grid->axis_count; axis++) {
        const uint64_t last = grid_length(grid, axis) - 1;
        cell += (uint32_t)(draw * last / (steps - 1)) * grid_stride(grid, axis);
    }
    return cell;
}

bool check_sample(Diag *diag, const Experiment *experiment) {
    const Grid *const grid = &experiment->grid;
    if (grid->cell_count <= SAMPLED_CELLS) {
        return check_cells(diag, experiment, 0, grid->cell_count, (Progress){0}) != NULL;
    }
    Arena *const scratch = arena_child(diag->arena);
    for (uint32_t draw = 0; draw < SAMPLED_CELLS; draw++) {
        if (!check_one(diag, scratch, experiment, sampled_cell(grid, draw), &(uint64_t){0})) {
            return false;
        }
    }
    diag_warn(diag, "a sample of the %" PRIu32 " cells was checked; each is checked when it runs",
              grid->cell_count);
    return true;
}
