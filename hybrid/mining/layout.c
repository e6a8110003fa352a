#include "hybrid/mining/layout.h"

#include "hybrid/mining/layout_file.h"

#include <inttypes.h>

typedef struct {
    Files *files;
    Diag *diag;
    const char *path;
    uint64_t *line_of; /* by file */
    uint32_t placed;
    uint64_t strangers; /* entries for files that the launch does not touch */
} Reader;

/* Paging reads whole blocks, so a trace may pass a file's true end within its last one. */
static bool place(Reader *reader, uint32_t index, uint64_t sector, uint64_t bytes, uint64_t line) {
    File *const file = &reader->files->items[index];
    const uint64_t given = divide_up(bytes, SECTOR_BYTES);
    const uint64_t sectors = max_u64(given, file->sectors);
    const uint64_t disk_sectors = min_u64(reader->files->disk_sectors, MAX_SECTOR);
    if (file->disk_sector != NOWHERE) {
        return diag_bad_input(reader->diag,
                              "%s:%" PRIu64 ": %s was placed on line %" PRIu64 "; keep one of them",
                              reader->path, line, file->name, reader->line_of[index]);
    }
    if (file_aligned(given) < file->sectors) {
        return diag_bad_input(reader->diag,
                              "%s:%" PRIu64 ": the trace shows %s to take %" PRIu64
                              " bytes in whole sectors; give its size in bytes, and no smaller",
                              reader->path, line, file->name, file->sectors * SECTOR_BYTES);
    }
    if (sector >= disk_sectors || sectors > disk_sectors - sector) {
        return diag_bad_input(reader->diag,
                              "%s:%" PRIu64 ": %s ends beyond the disk's %" PRIu64
                              " sectors; move it, or use a larger disk",
                              reader->path, line, file->name, disk_sectors);
    }
    file->disk_sector = sector;
    file->sectors = sectors;
    reader->line_of[index] = line;
    reader->placed++;
    return true;
}

/* An extra column, or the comma of 4,096, would otherwise pass as the end of a stranger's name. */
static bool is_file_and_numbers(const Reader *reader, char *name) {
    while (layout_cut_number(&name)) {
        if (lexicon_find(&reader->files->names, name) != NO_INDEX) {
            return true;
        }
    }
    return false;
}

static bool take(void *context, const LayoutEntry *entry) {
    Reader *const reader = context;
    const uint32_t file = lexicon_find(&reader->files->names, entry->name);
    if (file != NO_INDEX) {
        return place(reader, file, entry->sector, entry->bytes, entry->line);
    }
    reader->strangers++;
    return !entry->by_position || !is_file_and_numbers(reader, entry->name) ||
           layout_refuse(reader->diag, entry,
                         "over two numbers follow the name, or one has a comma in it");
}

static bool check_any_placed(const Reader *reader) {
    const Files *const files = reader->files;
    return reader->placed || files->count == 0 ||
           diag_bad_input(reader->diag,
                          "%s: none of its %" PRIu64 " entries names a file of the launch; write "
                          "the names as the trace does, such as %s",
                          reader->path, reader->strangers, files->items[0].name);
}

static bool check_overlaps(const Reader *reader, Arena *arena) {
    const Order order = files_by_address(reader->files, arena);
    for (uint32_t i = 1; i < order.count; i++) {
        const uint32_t lower = order.entries[i - 1].item;
        const uint32_t upper = order.entries[i].item;
        const File *const files = reader->files->items;
        if (files[lower].disk_sector + files[lower].sectors > files[upper].disk_sector) {
            return diag_bad_input(reader->diag,
                                  "%s:%" PRIu64 ": %s overlaps %s of line %" PRIu64
                                  "; move one of them",
                                  reader->path, reader->line_of[upper], files[upper].name,
                                  files[lower].name, reader->line_of[lower]);
        }
    }
    return true;
}

static void warn_of_unlisted(const Reader *reader) {
    const Files *const files = reader->files;
    for (uint32_t file = 0; file < files->count; file++) {
        if (files->items[file].disk_sector == NOWHERE) {
            diag_warn(reader->diag,
                      "%s: %" PRIu32 " of the launch's %" PRIu32 " files are not listed and are "
                      "scattered (the first is %s); %" PRIu64 " entries match no file",
                      reader->path, files->count - reader->placed, files->count,
                      files->items[file].name, reader->strangers);
            return;
        }
    }
}

bool layout_read(Files *files, Diag *diag, const char *path) {
    Arena *const scratch = arena_child(files->arena);
    Reader reader = {.files = files,
                     .diag = diag,
                     .path = path,
                     .line_of = ARENA_ARRAY(scratch, uint64_t, files->count)};
    if (layout_file_read(diag, path, take, &reader) && check_any_placed(&reader) &&
        check_overlaps(&reader, scratch)) {
        warn_of_unlisted(&reader);
    }
    arena_close(scratch);
    return diag_ok(diag);
}
