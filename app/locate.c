#include "app/locate.h"

const char *locate_input(Arena *arena, const char *path) {
    const char *const shipped = input_exists(path) ? NULL : shipped_input(arena, path);
    return shipped ? shipped : path;
}
