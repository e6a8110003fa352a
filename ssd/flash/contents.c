#include "ssd/flash/contents.h"

#include "core/pool.h"
#include "core/sparse.h"

#include <inttypes.h>
#include <string.h>

/* Pages of a block, counted from its first. */
typedef struct {
    uint16_t begun;
    uint16_t programmed;
} BlockFill;

struct Contents {
    Diag *diag;
    const Geometry *geometry;
    BlockFill *fills;
    Sparse pages; /* Stamp *: from the pool, or NULL while blank */
    Pool copies;
};

Contents *contents_create(Diag *diag, const Geometry *geometry) {
    Arena *const arena = diag->arena;
    Contents *const contents = ARENA_NEW(arena, Contents);
    *contents = (Contents){.diag = diag, .geometry = geometry};
    contents->fills = arena_alloc_scattered(
        arena, (uint64_t)geometry->planes * geometry->plane_blocks, sizeof(BlockFill));
    sparse_init(&contents->pages, arena, geometry->pages, sizeof(Stamp *));
    pool_init(&contents->copies, arena, geometry->page_sectors * sizeof(Stamp));
    return contents;
}

static uint64_t block_number(const Contents *contents, FlashAddress at) {
    return (uint64_t)at.plane * contents->geometry->plane_blocks + at.block;
}

static uint64_t page_number(const Contents *contents, FlashAddress at) {
    return block_number(contents, at) * contents->geometry->block_pages + at.page;
}

static BlockFill *fill_of(const Contents *contents, FlashAddress at) {
    return &contents->fills[block_number(contents, at)];
}

void contents_preprogram(Contents *contents, uint32_t plane, uint32_t block, uint32_t pages) {
    *fill_of(contents, (FlashAddress){plane, block, 0}) =
        (BlockFill){(uint16_t)pages, (uint16_t)pages};
}

static bool refuse(const Contents *contents, FlashAddress at, const char *fault) {
    return diag_failed(contents->diag,
                       "verify: illegal flash command at plane %" PRIu32 ", block %" PRIu32
                       ", page %" PRIu32 ": %s",
                       at.plane, at.block, at.page, fault);
}

static bool check_planes(const Contents *contents, const FlashOp *first) {
    const Geometry *const geometry = contents->geometry;
    const uint32_t lowest = first->at.plane - first->at.plane % geometry->die_planes;
    uint64_t taken = 0;
    for (const FlashOp *op = first; op; op = op->next) {
        const uint32_t sibling = op->at.plane - lowest;
        if (op->at.plane >= geometry->planes || op->at.block >= geometry->plane_blocks ||
            op->at.page + op->pages > geometry->block_pages) {
            return refuse(contents, op->at, "there is no such page");
        }
        if (sibling >= geometry->die_planes || sibling + op->planes > geometry->die_planes ||
            taken & mask_first(op->planes).low << sibling) {
            return refuse(contents, op->at,
                          "a multi-plane command needs different planes of one die");
        }
        if (op->at.page != first->at.page || op->kind != first->kind) {
            return refuse(contents, op->at,
                          "a multi-plane command needs one kind and one page offset");
        }
        taken |= mask_first(op->planes).low << sibling;
    }
    return true;
}

static const Stamp *page_at(const Contents *contents, FlashAddress at) {
    Stamp *const *const held = sparse_peek(&contents->pages, page_number(contents, at));
    return held ? *held : NULL;
}

Stamp contents_peek(const Contents *contents, FlashAddress at, uint32_t sector) {
    const Stamp *const page = page_at(contents, at);
    return at.page >= fill_of(contents, at)->begun ? STAMP_GARBAGE
           : page                                  ? page[sector]
                                                   : STAMP_BLANK;
}

bool contents_is_durable(const Contents *contents, FlashAddress at) {
    return at.page < fill_of(contents, at)->programmed;
}

static bool check_readable(const Contents *contents, FlashAddress at) {
    return contents_is_durable(contents, at) ||
           refuse(contents, at, "a read of a page that is not programmed");
}

RARELY_CALLED void contents_sense(const Contents *contents, const FlashOp *reads) {
    for (const FlashOp *op = check_planes(contents, reads) ? reads : NULL; op; op = op->next) {
        if (op->delivery_count) {
            check_readable(contents, op->at);
        }
        for (uint32_t i = 0; i < op->delivery_count; i++) {
            *op->deliveries[i].to = contents_peek(contents, op->at, op->deliveries[i].sector);
        }
    }
}

static bool is_blank(const Contents *contents, const Stamp *page) {
    return !page ||
           (page[0] == STAMP_BLANK &&
            memcmp(page, page + 1, (contents->geometry->page_sectors - 1) * sizeof *page) == 0);
}

static void program_page(Contents *contents, FlashAddress at, const Stamp *page) {
    BlockFill *const fill = fill_of(contents, at);
    if (at.page != fill->begun) {
        refuse(contents, at,
               at.page < fill->begun ? "a page programmed again without an erase"
                                     : "a block's pages programmed out of order");
        return;
    }
    fill->begun++;
    if (!is_blank(contents, page)) {
        *(Stamp **)sparse_at(&contents->pages, page_number(contents, at)) = memcpy(
            pool_take(&contents->copies), page, contents->geometry->page_sectors * sizeof *page);
    }
}

static void program(Contents *contents, const FlashOp *op) {
    for (uint32_t i = 0; i < op->planes * op->pages; i++) {
        const FlashAddress at = {op->at.plane + i % op->planes, op->at.block,
                                 op->at.page + i / op->planes};
        program_page(contents, at,
                     op->data ? op->data + (size_t)i * contents->geometry->page_sectors : NULL);
    }
}

static void copy_back(Contents *contents, const FlashOp *op) {
    if (op->from.plane != op->at.plane || op->from.page % 2 != op->at.page % 2) {
        refuse(contents, op->at, "a copyback needs one plane, and two odd or two even pages");
    } else if (check_readable(contents, op->from)) {
        program_page(contents, op->at, page_at(contents, op->from));
    }
}

static void erase(Contents *contents, FlashAddress at) {
    for (at.page = 0; at.page < fill_of(contents, at)->begun; at.page++) {
        Stamp **const held = sparse_peek(&contents->pages, page_number(contents, at));
        if (held && *held) {
            pool_give(&contents->copies, *held);
            *held = NULL;
        }
    }
    *fill_of(contents, at) = (BlockFill){0, 0};
}

RARELY_CALLED void contents_begin(Contents *contents, const FlashOp *writes) {
    for (const FlashOp *op = check_planes(contents, writes) ? writes : NULL; op; op = op->next) {
        if (op->kind == FLASH_PROGRAM) {
            program(contents, op);
        } else if (op->kind == FLASH_COPYBACK) {
            copy_back(contents, op);
        }
        for (uint32_t i = 0; op->kind == FLASH_ERASE && i < op->planes; i++) {
            erase(contents, (FlashAddress){op->at.plane + i, op->at.block, 0});
        }
    }
}

RARELY_CALLED void contents_finish(Contents *contents, const FlashOp *writes) {
    for (const FlashOp *op = diag_ok(contents->diag) ? writes : NULL; op; op = op->next) {
        for (uint32_t i = 0; i < op->planes; i++) {
            BlockFill *const fill =
                fill_of(contents, (FlashAddress){op->at.plane + i, op->at.block, 0});
            fill->programmed = fill->begun;
        }
    }
}
