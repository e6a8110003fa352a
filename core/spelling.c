#include "core/spelling.h"

#include <string.h>

enum { LONGEST_COMPARED = 63, LETTERS_FOR_AN_EDIT = 4, MOST_EDITS = 3 };

uint32_t edit_distance(const char *a, const char *b) {
    const uint32_t height = (uint32_t)strnlen(a, LONGEST_COMPARED);
    const uint32_t width = (uint32_t)strnlen(b, LONGEST_COMPARED);
    uint32_t rows[3][LONGEST_COMPARED + 1] = {{0}};
    for (uint32_t i = 0; i <= height; i++) {
        uint32_t *const row = rows[i % 3];
        const uint32_t *const above = rows[(i + 2) % 3];
        row[0] = i;
        for (uint32_t j = 1; j <= width; j++) {
            row[j] = row[j - 1] + 1;
            if (i > 0) {
                row[j] =
                    min_u32(min_u32(row[j], above[j] + 1), above[j - 1] + (a[i - 1] != b[j - 1]));
            }
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                row[j] = min_u32(row[j], rows[(i + 1) % 3][j - 2] + 1);
            }
        }
    }
    return rows[height % 3][width];
}

bool spelling_is_close(const char *word, const char *name) {
    const uint32_t letters = (uint32_t)max_u64(strlen(word), strlen(name));
    const uint32_t allowed = min_u32(max_u32(letters / LETTERS_FOR_AN_EDIT, 1), MOST_EDITS);
    return letters > 2 && edit_distance(word, name) <= allowed;
}

const char *suggestion(Arena *arena, const char *word, const char *nearest) {
    return spelling_is_close(word, nearest) ? arena_format(arena, "; did you mean %s?", nearest)
                                            : "";
}
