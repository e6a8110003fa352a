#include "core/shipped.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool input_exists(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && !S_ISDIR(status.st_mode);
}

static char *cut_to_folder(char *path) {
    char *const slash = strrchr(path, '/');
    if (!slash) {
        return NULL;
    }
    *slash = '\0';
    return path;
}

/* NULL where the system does not tell. */
static char *program_folder(Arena *arena) {
    char *const path = arena_alloc(arena, PATH_MAX, 1);
    return readlink("/proc/self/exe", path, PATH_MAX - 1) > 0 ? cut_to_folder(path) : NULL;
}

/* Of the file that holds this code, which for the library is not the program. NULL as above. */
static char *own_folder(Arena *arena) {
    char *const line = arena_alloc(arena, PATH_MAX, 1);
    FILE *const maps = fopen("/proc/self/maps", "r");
    if (!maps) {
        return NULL;
    }
    const uintptr_t here = (uintptr_t)own_folder;
    char *path = NULL;
    while (!path && fgets(line, PATH_MAX, maps)) {
        char *dash = NULL;
        const uint64_t start = strtoull(line, &dash, 16);
        if (*dash == '-' && start <= here && here < strtoull(dash + 1, NULL, 16)) {
            path = strchr(line, '/');
        }
    }
    fclose(maps);
    return path ? cut_to_folder(path) : NULL;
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

/* Without "..", since messages show it. NULL if there is no such folder. */
static const char *folder_beside(Arena *arena, const char *folder, const char *way) {
    return folder ? realpath(arena_format(arena, "%s/%s", folder, way),
                             arena_alloc(arena, PATH_MAX, 1))
                  : NULL;
}

static const char *search(Arena *arena, const char *name,
                          const char *(*find)(Arena *, const char *, const char *)) {
    const char *const own = own_folder(arena);
    const char *const program = program_folder(arena);
    /* Where it was built; installed anywhere; installed where the build was told; packaged. */
    const char *const roots[] = {own,
                                 program,
                                 folder_beside(arena, own, SSDSIM_DATA_FROM_LIBRARY),
                                 folder_beside(arena, program, SSDSIM_DATA_FROM_PROGRAM),
                                 SSDSIM_DATA_INSTALLED,
                                 "/usr/share/ssdsim"};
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
