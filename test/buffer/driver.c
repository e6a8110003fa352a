#include "test/buffer/driver.h"

#include <stdlib.h>

typedef struct {
    Buffer *buffer;
    StepWatcher observe;
    void *context;
} Driver;

Buffer *driver_try(Diag *diag, const char *policy, Role role, uint32_t pages) {
    static const OptionTable no_options = {0};
    const BufferSetup setup = {.capacity_sectors = (uint64_t)pages * DRIVER_PAGE_SECTORS,
                               .page_sectors = DRIVER_PAGE_SECTORS,
                               .charges_sectors = role == AS_WRITE_BUFFER,
                               .read_cost = DRIVER_READ_COST,
                               .write_cost = DRIVER_WRITE_COST,
                               .policy_key = "policy",
                               .policy = policy};
    return buffer_create(config_open(diag, &no_options, NULL, NULL), &setup);
}

static void evict(const Driver *driver) {
    const Frame *const victim = &driver->buffer->table.frames[buffer_evict(driver->buffer)];
    const Access access = {(uint32_t)victim->page, (uint32_t)victim->present.low,
                           victim->dirty ? OP_WRITE : OP_READ};
    driver->observe(driver->context, STEP_EVICT, access);
}

static Step step_for(const Buffer *buffer, uint32_t frame, Access access) {
    const bool passes = buffer->table.charges_sectors && access.op == OP_READ;
    if (frame == NO_INDEX) {
        return passes ? STEP_PASS : STEP_INSERT;
    }
    const bool finds_sector = buffer->table.frames[frame].present.low & access.sectors;
    return passes && !finds_sector ? STEP_PASS : STEP_HIT;
}

static void read_or_write(const Driver *driver, uint32_t frame, Access access) {
    Buffer *const buffer = driver->buffer;
    const Step step = step_for(buffer, frame, access);
    if (access.op == OP_READ && buffer->table.charges_sectors) {
        access.sectors = 0;
    }
    buffer_begin_request(buffer, false);
    if (step == STEP_INSERT) {
        driver->observe(driver->context, STEP_MISS, access);
        if (!buffer->table.charges_sectors) {
            buffer_miss(buffer, access.page);
            if (!buffer_has_room(buffer)) {
                evict(driver);
            }
        }
        buffer_insert(buffer, access.page, (SectorMask){access.sectors, 0}, access.op);
    } else if (step == STEP_HIT) {
        buffer_hit(buffer, frame, (SectorMask){access.sectors, 0}, access.op);
    } else {
        buffer_pass(buffer, access.page);
    }
    driver->observe(driver->context, step, access);
    while (buffer_overflows(buffer)) {
        evict(driver);
    }
}

static void play(const Driver *driver, Access access) {
    const uint32_t frame = buffer_find(driver->buffer, access.page);
    if (access.op == OP_READ || access.op == OP_WRITE) {
        read_or_write(driver, frame, access);
    } else if (frame != NO_INDEX && access.op == OP_FLUSH) {
        if (driver->buffer->table.frames[frame].dirty) {
            buffer_clean(driver->buffer, frame);
            driver->observe(driver->context, STEP_CLEAN, access);
        }
    } else if (frame != NO_INDEX) {
        const SectorMask present = driver->buffer->table.frames[frame].present;
        buffer_set_present(driver->buffer, frame,
                           mask_without(present, (SectorMask){access.sectors, 0}));
        driver->observe(driver->context, STEP_TRIM, access);
    }
}

void driver_play(Buffer *buffer, const Access *accesses, uint32_t count, uint32_t repeats,
                 StepWatcher observe, void *context) {
    for (uint32_t i = 0; i < count; i++) {
        if (accesses[i].op != OP_FLUSH) {
            buffer_foresee(buffer, (uint64_t)accesses[i].page * DRIVER_PAGE_SECTORS, 1,
                           accesses[i].op);
        }
    }
    buffer->table.repeats = repeats;
    const Driver driver = {buffer, observe, context};
    for (uint32_t i = 0; i < count * repeats; i++) {
        play(&driver, accesses[i % count]);
    }
    Diag diag = {0};
    CHECK(buffer_audit(buffer, &diag));
}

typedef struct {
    Arena *arena;
    const char *text;
} Victims;

static void note_victim(void *context, Step step, Access access) {
    Victims *const victims = context;
    if (step == STEP_EVICT) {
        victims->text = arena_format(victims->arena, "%s%s%u", victims->text,
                                     *victims->text ? " " : "", access.page);
    }
}

static Access scripted(char letter, uint32_t page) {
    switch (letter) {
    case 'r':
        return (Access){page, 0xf, OP_READ};
    case 't':
        return (Access){page, 0xf, OP_TRIM};
    case 'f':
        return (Access){page, 0xf, OP_FLUSH};
    case 'a':
        return (Access){page, 0x3, OP_WRITE};
    case 'b':
        return (Access){page, 0xc, OP_WRITE};
    default:
        CHECK(letter == 'w');
        return (Access){page, 0xf, OP_WRITE};
    }
}

const char *driver_victims(const char *policy, Role role, uint32_t pages, const char *script) {
    Diag *const diag = test_diag();
    check_context("%s, %u pages: %.500s", policy, pages, script);
    Access *accesses = NULL;
    uint32_t count = 0;
    for (char *end; *script; script = end + (*end == ' ')) {
        ARENA_GROW(diag->arena, accesses, count + 1);
        accesses[count++] = scripted(script[0], (uint32_t)strtoul(script + 1, &end, 10));
    }
    Buffer *const buffer = driver_try(diag, policy, role, pages);
    CHECK(buffer);
    Victims victims = {diag->arena, ""};
    driver_play(buffer, accesses, count, 1, note_victim, &victims);
    return victims.text;
}
