/* Scattered files stay on the disk and apart, and spread evenly. */
#include "hybrid/mining/scatter.h"

#include "core/random.h"
#include "test/check.h"

enum { FILES = 200, FIXED_EVERY = 10, LARGEST = 100 };

static Files draw_files(uint64_t seed, uint64_t disk_sectors) {
    Arena *const arena = test_diag()->arena;
    Random random = random_seeded(seed, "layout test");
    Files files;
    files_init(&files, arena, disk_sectors, 0);
    files.items = ARENA_ARRAY(arena, File, FILES);
    for (uint32_t i = 0; i < FILES; i++) {
        files.items[files.count++] =
            (File){.name = arena_format(arena, "/lib/%u", i),
                   .sectors = 1 + random_below(&random, LARGEST),
                   .disk_sector = i % FIXED_EVERY ? NOWHERE : disk_sectors / FILES * i,
                   .ssd_sector = NOWHERE};
    }
    return files;
}

static void check_apart(const Files *files) {
    for (const File *a = files->items; a < files->items + FILES; a++) {
        CHECK(a->disk_sector < files->disk_sectors);
        CHECK(a->disk_sector + a->sectors <= files->disk_sectors);
        for (const File *b = files->items; b < a; b++) {
            CHECK(a->disk_sector + a->sectors <= b->disk_sector ||
                  b->disk_sector + b->sectors <= a->disk_sector);
        }
    }
}

static void files_avoid_each_other(uint64_t disk_sectors) {
    for (uint64_t seed = 0; seed < 50; seed++) {
        check_context("seed %d", (int)seed);
        Files files = draw_files(seed, disk_sectors);
        CHECK(scatter_files(&files, seed));
        check_apart(&files);
        for (uint32_t i = 0; i < FILES; i += FIXED_EVERY) {
            CHECK_EQUAL(files.items[i].disk_sector, disk_sectors / FILES * i);
        }
    }
}

static void a_file_lands_anywhere(void) {
    enum { SEEDS = 2000, DISK = 10000000, QUARTERS = 4 };
    uint32_t landings[QUARTERS] = {0};
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        Files files = draw_files(0, DISK);
        CHECK(scatter_files(&files, seed));
        landings[files.items[1].disk_sector * QUARTERS / DISK]++;
    }
    for (uint32_t i = 0; i < QUARTERS; i++) {
        CHECK_NEAR(landings[i], (double)SEEDS / QUARTERS, 0.15);
    }
}

int main(void) {
    files_avoid_each_other(10000000);
    files_avoid_each_other(15000); /* two thirds full */
    a_file_lands_anywhere();
    Files files = draw_files(0, 5000);
    CHECK(!scatter_files(&files, 0));
    return 0;
}
