#include "app/sweep/fingerprint.h"

#include "app/sweep/input.h"
#include "core/index_map.h"
#include "core/random.h"
#include "core/settings.h"
#include "core/trace/parts.h"
#include "core/trace/workload/keys.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { CHUNK_WORDS = 8192 };

/* What is known of one version of a file. To open a compressed one starts a program. */
typedef struct {
    uint64_t hash;
    bool lacks_settings;
    bool is_no_job;
} Content;

struct Fingerprinter {
    Arena *arena;
    Names *inputs;
    uint64_t build;
    IndexMap files; /* from a version of a file to its place in `contents` */
    Content *contents;
    Arena *memo_arena;
    IndexMap memo; /* from an ingredient of cells to its place in `digests` */
    uint64_t *digests;
};

static uint64_t hash_word(uint64_t hash, uint64_t word) {
    return random_mix(hash + UINT64_C(0x9e3779b97f4a7c15)) ^ word;
}

uint64_t hash_text(uint64_t hash, const char *text) {
    do {
        hash = hash_word(hash, (unsigned char)*text);
    } while (*text++);
    return hash;
}

static bool is_regular(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

/* 0 for a file that cannot be read: the cell that needs it will fail, and say why. */
static uint64_t hash_bytes(const char *path) {
    FILE *const file = is_regular(path) ? fopen(path, "rb") : NULL;
    if (!file) {
        return 0;
    }
    uint64_t hash = 0;
    uint64_t words[CHUNK_WORDS];
    for (size_t bytes = sizeof words; bytes == sizeof words;) {
        bytes = fread(words, 1, sizeof words, file);
        memset((char *)words + bytes, 0, sizeof words - bytes);
        for (size_t i = 0; i < divide_up(bytes, sizeof *words); i++) {
            hash = hash_word(hash, words[i]);
        }
        hash = hash_word(hash, bytes);
    }
    fclose(file);
    return hash;
}

static uint64_t hash_on_path(Arena *arena, const char *program) {
    uint64_t hash = 0;
    for (const char *folders = getenv("PATH"); !hash && folders && *folders;) {
        const size_t length = strcspn(folders, ":");
        hash = hash_bytes(arena_format(arena, "%.*s/%s", (int)length, folders, program));
        folders += length + (folders[length] == ':');
    }
    return hash;
}

Fingerprinter *fingerprinter_open(Arena *arena, const char *program, Names *inputs) {
    Fingerprinter *const fingerprinter = ARENA_NEW(arena, Fingerprinter);
    uint64_t build = hash_bytes("/proc/self/exe");
    if (!build) {
        build = strchr(program, '/') ? hash_bytes(program) : hash_on_path(arena, program);
    }
    *fingerprinter = (Fingerprinter){
        .arena = arena, .inputs = inputs, .build = hash_text(build, SSDSIM_VERSION)};
    index_map_init(&fingerprinter->files, arena);
    fingerprinter->memo_arena = arena_child(arena);
    fingerprinter_refresh(fingerprinter);
    return fingerprinter;
}

void fingerprinter_refresh(Fingerprinter *fingerprinter) {
    arena_close(fingerprinter->memo_arena);
    index_map_init(&fingerprinter->memo, fingerprinter->memo_arena);
    fingerprinter->digests = NULL;
}

/* Changes whenever the file is written or replaced. */
static uint64_t hash_version(const char *path) {
    struct stat status = {0};
    stat(path, &status);
#ifdef __APPLE__
    const struct timespec changed = status.st_ctimespec;
#else
    const struct timespec changed = status.st_ctim;
#endif
    uint64_t hash = hash_word(hash_text(0, path), status.st_ino);
    hash = hash_word(hash_word(hash, (uint64_t)status.st_size), (uint64_t)changed.tv_sec);
    return hash_word(hash, (uint64_t)changed.tv_nsec);
}

/* Valid until the next call. */
static Content *content_of(Fingerprinter *fingerprinter, const char *path) {
    const uint32_t known = fingerprinter->files.count;
    const uint32_t index = index_map_intern(&fingerprinter->files, hash_version(path));
    if (index == known) {
        Arena *const arena = fingerprinter->arena;
        ARENA_GROW(arena, fingerprinter->contents, known + 1);
        names_add(arena, fingerprinter->inputs, arena_text(arena, path, strlen(path)));
        fingerprinter->contents[index].hash = hash_bytes(path);
    }
    return &fingerprinter->contents[index];
}

/* Through the files that one ingredient of a cell names. */
typedef struct {
    Fingerprinter *fingerprinter;
    Arena *scratch;
    IndexMap visited; /* files may name each other */
} Walk;

static uint64_t hash_file(Walk *walk, const char *path);

static uint64_t hash_settings(Walk *walk, uint64_t hash, const Settings *settings) {
    for (uint32_t i = 0; i < settings->count; i++) {
        const Setting *const setting = &settings->items[i];
        hash = hash_text(hash_text(hash, setting->key), setting->value);
        hash = hash_word(hash, setting->file != NULL); /* --set can win where a file cannot */
        if (key_names_file(setting->key)) {
            const char *const path = setting_path(walk->scratch, setting);
            hash = hash_word(hash_text(hash, path), hash_file(walk, path));
        }
    }
    return hash;
}

/* A file in the syntax of parameters, such as a .gen file, may take in others. Any other file stops
 * parsing at once and counts by its bytes alone. */
static uint64_t hash_file(Walk *walk, const char *path) {
    const uint32_t visited = walk->visited.count;
    if (index_map_intern(&walk->visited, hash_text(0, path)) != visited) {
        return 0;
    }
    Settings settings = {.diag = &(Diag){.arena = walk->scratch}};
    Content *const content = content_of(walk->fingerprinter, path);
    if (!content->lacks_settings && is_regular(path)) {
        settings_read_file(&settings, path);
        content->lacks_settings = settings.count == 0 && settings.files <= 1;
    }
    return hash_settings(walk, content->hash, &settings);
}

static uint64_t hash_trace(Walk *walk, const char *path) {
    uint64_t hash = 0;
    for (const char *const *part = trace_parts(walk->scratch, path); *part; part++) {
        hash = hash_word(hash, hash_file(walk, *part));
    }
    Content *const content = content_of(walk->fingerprinter, path);
    WorkloadInputs job = {0};
    if (!content->is_no_job && is_regular(path)) {
        job = workload_inputs(walk->scratch, path);
        content->is_no_job = !job.includes && !job.environment;
    }
    for (const char *const *include = job.includes; include && *include; include++) {
        hash = hash_word(hash, hash_file(walk, *include));
    }
    return hash_text(hash, job.environment ? job.environment : "");
}

typedef enum { INGREDIENT_PARAMETERS, INGREDIENT_SETTING, INGREDIENT_TRACE } Ingredient;

static uint64_t hash_ingredient(Walk *walk, Ingredient kind, const char *text) {
    if (kind == INGREDIENT_TRACE) {
        return hash_trace(walk, text);
    }
    Settings settings = {.diag = &(Diag){.arena = walk->scratch}};
    (kind == INGREDIENT_SETTING ? settings_add_override : settings_read_file)(&settings, text);
    return hash_settings(walk, 0, &settings);
}

/* A million cells have few ingredients between them. */
static uint64_t digest(Fingerprinter *fingerprinter, Arena *scratch, Ingredient kind,
                       const char *text) {
    const uint32_t known = fingerprinter->memo.count;
    const uint32_t index = index_map_intern(&fingerprinter->memo, hash_text(kind, text));
    if (index == known) {
        Walk walk = {.fingerprinter = fingerprinter, .scratch = scratch};
        index_map_init(&walk.visited, scratch);
        ARENA_GROW(fingerprinter->memo_arena, fingerprinter->digests, known + 1);
        fingerprinter->digests[index] = hash_ingredient(&walk, kind, text);
    }
    return fingerprinter->digests[index];
}

uint64_t fingerprint_cell(Fingerprinter *fingerprinter, Arena *scratch, const Cell *cell) {
    /* The command holds the names of the files, which results and warnings quote. */
    uint64_t hash = hash_text(fingerprinter->build, cell_command(scratch, cell, ""));
    hash = hash_word(hash, digest(fingerprinter, scratch, INGREDIENT_PARAMETERS, cell->parameters));
    for (const char *const *text = cell->overrides; text && *text; text++) {
        hash = hash_word(hash, digest(fingerprinter, scratch, INGREDIENT_SETTING, *text));
    }
    return random_mix(
        hash_word(hash, digest(fingerprinter, scratch, INGREDIENT_TRACE, cell->trace)));
}
