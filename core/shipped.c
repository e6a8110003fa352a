#include "core/shipped.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LONGEST_PATH = 4096 };

bool input_exists(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && !S_ISDIR(status.st_mode);
}

/* NULL where the system does not tell. */
static char *program_folder(Arena *arena) {
    char *const path = arena_alloc(arena, LONGEST_PATH, 1);
    char *const slash =
        readlink("/proc/self/exe", path, LONGEST_PATH - 1) > 0 ? strrchr(path, '/') : NULL;
    if (!slash) {
        return NULL;
    }
    *slash = '\0';
    return path;
}

static const char *find_input(Arena *arena, const char *root, const char *name) {
    static const char *const places[][2] = {{"", ""},
                                            {"parameters/", ""},
                                            {"traces/", ""},
                                            {"traces/launch/", ""},
                                            {"parameters/", ".par"}};
    const bool names_folder = !strncmp(name, "parameters/", 11) || !strncmp(name, "traces/", 7);
    for (size_t i = names_folder ? 0 : 1; i < COUNT_OF(places); i++) {
        const char *const path =
            arena_format(arena, "%s/%s%s%s", root, places[i][0], name, places[i][1]);
        if (input_exists(path)) {
            return path;
        }
    }
    return NULL;
}

static const char *find_file(Arena *arena, const char *root, const char *name) {
    const char *const path = arena_format(arena, "%s/%s", root, name);
    return input_exists(path) ? path : NULL;
}

static const char *search(Arena *arena, const char *name,
                          const char *(*find)(Arena *, const char *, const char *)) {
    const char *const folder = program_folder(arena);
    /* Built in the source tree; installed anywhere; installed where the build was told; packaged.
     */
    const char *const roots[] = {
        folder, folder ? arena_format(arena, "%s/%s", folder, SSDSIM_DATA_FROM_PROGRAM) : NULL,
        SSDSIM_DATA_INSTALLED, "/usr/share/ssdsim"};
    for (size_t i = 0; i < COUNT_OF(roots); i++) {
        const char *const found = roots[i] ? find(arena, roots[i], name) : NULL;
        if (found) {
            return found;
        }
    }
    return NULL;
}

const char *shipped_input(Arena *arena, const char *name) {
    return strchr("/.-", name[0]) ? NULL : search(arena, name, find_input);
}

const char *shipped_file(Arena *arena, const char *path) {
    return search(arena, path, find_file);
}
