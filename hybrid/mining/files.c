#include "hybrid/mining/files.h"

#include "core/quantity.h"

#include <string.h>

enum { MAX_ACCESSES = 1 << 27 };

Order order_of(Heap *heap) {
    const Order order = {ARENA_ARRAY(heap->arena, HeapEntry, heap->count), heap->count};
    for (uint32_t i = 0; i < order.count; i++) {
        order.entries[i] = heap_pop(heap);
    }
    arena_release(heap->arena, heap->entries);
    return order;
}

Order files_by_address(const Files *files, Arena *arena) {
    Heap heap = {.arena = arena};
    for (uint32_t file = 0; file < files->count; file++) {
        if (files->items[file].disk_sector != NOWHERE) {
            heap_push(&heap, files->items[file].disk_sector, file);
        }
    }
    return order_of(&heap);
}

static void order_streams(Files *files) {
    const TraceInfo *const trace = files->trace;
    Heap heap = {.arena = files->arena};
    for (uint32_t i = 0; i < trace->stream_count; i++) {
        heap_push(&heap, trace->streams[i].base_sector, i);
    }
    files->streams = order_of(&heap).entries;
}

void files_init(Files *files, Arena *arena, uint64_t disk_sectors, uint64_t extent_bytes) {
    *files = (Files){.arena = arena,
                     .disk_sectors = disk_sectors,
                     .extent_sectors = extent_bytes / SECTOR_BYTES};
    index_map_init(&files->by_key, arena);
    index_map_init(&files->by_device, arena);
}

bool files_attach(Files *files, Config *config, const TraceInfo *trace, const char *layout) {
    files->trace = trace;
    if (!trace->has_files) {
        files->map =
            layout ? block_map_read(config_diag(config), layout, files->disk_sectors) : NULL;
        return !layout || files->map;
    }
    files->extent_sectors = 0;
    lexicon_init(&files->names, files->arena, strcmp(trace->format, "procmon") == 0);
    order_streams(files);
    const Stream *const last = &trace->streams[files->streams[trace->stream_count - 1].item];
    if (trace->stream_count > 1 && last->base_sector == 0) {
        return config_refuse(config, "devices",
                             "the files of a launch need addresses of their own; leave it unset");
    }
    if (last->base_sector + last->end_sector > files->disk_sectors) {
        return files_refuse_disk(files, config_diag(config));
    }
    return true;
}

static QuantityText size_text(uint64_t sectors) {
    return quantity_text(UNIT_BYTES, (double)sectors * SECTOR_BYTES);
}

bool files_refuse_disk(const Files *files, Diag *diag) {
    const TraceInfo *const trace = files->trace;
    const Stream *largest = trace->streams;
    for (uint32_t i = 1; i < trace->stream_count; i++) {
        largest = trace->streams[i].end_sector > largest->end_sector ? &trace->streams[i] : largest;
    }
    return diag_bad_input(diag,
                          "%s: the files do not fit on a disk of %s (the largest, %s, takes %s); "
                          "use a larger disk, such as that of hdd_sata7200.par",
                          trace->name, size_text(files->disk_sectors).text, largest->name,
                          size_text(largest->end_sector).text);
}

uint32_t files_movable(const Files *files, uint32_t count) {
    uint32_t movable = 0;
    for (uint32_t file = 0; file < count; file++) {
        movable += !files->items[file].pinned;
    }
    return movable;
}

uint64_t files_total_sectors(const Files *files, uint32_t count) {
    uint64_t total = 0;
    for (uint32_t file = 0; file < count; file++) {
        const File *const item = &files->items[file];
        total = min_u64(total + (item->pinned ? 0 : item->sectors), MAX_SECTOR + 1);
    }
    return total;
}

static uint32_t add_file(Files *files, File file) {
    ARENA_GROW(files->arena, files->items, (uint64_t)files->count + 1);
    file.ssd_sector = NOWHERE;
    files->items[files->count] = file;
    return files->count++;
}

static File traced_file(Files *files, const Stream *stream) {
    lexicon_add(&files->names, stream->name);
    return (File){.name = stream->name, .sectors = stream->end_sector, .disk_sector = NOWHERE};
}

/* A stretch of the replay's addresses with one key: an extent, a file and the gap after it, or in a
 * block map a fragment or the gap before one. */
typedef struct {
    uint64_t key;
    uint64_t start;
    uint64_t end;
    uint64_t offset; /* of its start, in its file */
} Region;

/* The key of all that a block map leaves out: one pinned file, as large as the disk. */
enum { UNMAPPED = INT32_MAX };

static Region stream_region(const Files *files, uint64_t sector) {
    const HeapEntry *const streams = files->streams;
    uint32_t low = 0;
    for (uint32_t high = files->trace->stream_count; high - low > 1;) {
        const uint32_t middle = low + (high - low) / 2;
        *(streams[middle].key <= sector ? &low : &high) = middle;
    }
    const bool last = low + 1 == files->trace->stream_count;
    return (Region){streams[low].item, streams[low].key, last ? UINT64_MAX : streams[low + 1].key,
                    0};
}

static Region mapped_region(const Files *files, uint64_t sector) {
    const Fragment *const found = block_map_find(files->map, sector);
    return found && found->start <= sector
               ? (Region){found->file, found->start, found->start + found->sectors, found->offset}
               : (Region){UNMAPPED, 0, found ? found->start : files->disk_sectors, 0};
}

/* By address, because a host cache above may cluster requests across streams. */
static Region region_of(const Files *files, uint64_t sector) {
    if (!files->extent_sectors) {
        return stream_region(files, sector);
    }
    if (files->map) {
        return mapped_region(files, sector);
    }
    const uint64_t extent = sector / files->extent_sectors;
    const uint64_t start = extent * files->extent_sectors;
    return (Region){extent, start, min_u64(start + files->extent_sectors, files->disk_sectors), 0};
}

Access files_locate(const Files *files, uint64_t sector, uint32_t sectors) {
    const Region region = region_of(files, sector);
    Access access = {.offset = region.offset + sector - region.start,
                     .sectors = (uint32_t)min_u64(sectors, region.end - sector),
                     .file = index_map_get(&files->by_key, region.key)};
    const uint64_t size = access.file == NO_INDEX ? 0 : files->items[access.file].sectors;
    if (access.offset < size) {
        access.sectors = (uint32_t)min_u64(access.sectors, size - access.offset);
    } else {
        access.file = NO_INDEX;
    }
    return access;
}

static File file_of(Files *files, const Region *region) {
    if (!files->extent_sectors) {
        return traced_file(files, &files->trace->streams[region->key]);
    }
    if (!files->map) {
        return (File){.sectors = region->end - region->start, .disk_sector = region->start};
    }
    if (region->key == UNMAPPED) {
        return (File){.sectors = files->disk_sectors, .pinned = true};
    }
    const Fragments *const fragments = &files->map->of_file[region->key];
    return (File){.name = files->map->names.texts[region->key],
                  .sectors = fragments_sectors(fragments),
                  .disk_sector = fragments->items[0].start,
                  .fragments = fragments};
}

static void add_if_new(Files *files, uint64_t sector) {
    const Region region = region_of(files, sector);
    if (index_map_get(&files->by_key, region.key) == NO_INDEX) {
        index_map_put(&files->by_key, region.key, add_file(files, file_of(files, &region)));
    }
}

static bool append(Files *files, Diag *diag, Accesses *accesses, Access access) {
    if (accesses->count == MAX_ACCESSES) {
        return diag_bad_input(diag,
                              "%s: over %d accesses are too many for a launch; shorten the trace, "
                              "or raise launch_extent",
                              files->trace->name, MAX_ACCESSES);
    }
    ARENA_GROW(files->arena, accesses->items, (uint64_t)accesses->count + 1);
    accesses->items[accesses->count++] = access;
    return true;
}

bool files_record(Files *files, Diag *diag, Accesses *accesses, const Request *request) {
    index_map_put(&files->by_device, files->trace->streams[request->stream].id, request->stream);
    for (uint32_t done = 0; request->op != OP_TRIM && done < request->sectors;) {
        add_if_new(files, request->sector + done);
        Access access = files_locate(files, request->sector + done, request->sectors - done);
        access.op = request->op;
        access.continues = done > 0;
        if (access.file != NO_INDEX && !append(files, diag, accesses, access)) {
            return false;
        }
        done += access.sectors;
    }
    return true;
}

bool files_record_by_name(Files *files, Diag *diag, Accesses *accesses, const Stream *stream,
                          const Record *record) {
    uint32_t file = lexicon_find(&files->names, stream->name);
    if (file == NO_INDEX) {
        file = add_file(files, traced_file(files, stream));
    }
    files->items[file].sectors = max_u64(files->items[file].sectors, stream->end_sector);
    return append(files, diag, accesses,
                  (Access){record->sector, record->sectors, file, record->op, false});
}
