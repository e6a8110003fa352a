/* The paper's schemes on its worked examples. */
#include "hybrid/mining/choice.h"

#include "app/simulation.h"
#include "core/random.h"
#include "test/check.h"

#include <string.h>

enum { LETTERS = 26 };

typedef struct {
    File files[LETTERS]; /* named a to z */
    const char *accesses;
    uint64_t space_kib;
    Misfit misfit;
    uint64_t min_sup;
    uint64_t window;
    uint64_t max_work; /* if set, it must cut the search */
} Case;

static File file_at(uint64_t sector, uint64_t kib) {
    return (File){
        .sectors = kib * KIB / SECTOR_BYTES, .disk_sector = sector, .ssd_sector = NOWHERE};
}

static const FileScheme *scheme_for(const char *wanted) {
    for (uint32_t i = 0;; i++) {
        const char *name = NULL;
        const Placement *const placement = placement_at(i, &name);
        CHECK(placement);
        if (strcmp(name, wanted) == 0) {
            return placement->files;
        }
    }
}

/* The files chosen, in order. It lasts until the next call. */
static const char *chosen(const Case *given, const char *placement) {
    Diag *const diag = test_diag();
    Sim sim;
    sim_init(&sim, diag, 1);
    Choice choice = {.sim = &sim,
                     .config = config_open(diag, &all_options, NULL, NULL),
                     .arena = diag->arena,
                     .files = given->files,
                     .file_count = LETTERS,
                     .accesses.items = ARENA_ARRAY(diag->arena, Access, strlen(given->accesses)),
                     .misfit = given->misfit,
                     .mining = {given->min_sup, MINING_UNLIMITED, given->window, MINING_UNLIMITED,
                                given->max_work ? given->max_work : MINING_UNLIMITED},
                     .room = given->space_kib * KIB / SECTOR_BYTES};
    for (const char *letter = given->accesses; *letter; letter++) {
        choice.accesses.items[choice.accesses.count++].file = (uint32_t)(*letter - 'a');
    }
    CHECK(scheme_choose(scheme_for(placement), &choice));
    CHECK_EQUAL(choice.mined.cut_support != 0, given->max_work != 0);
    char *const letters = ARENA_ARRAY(diag->arena, char, LETTERS + 1);
    for (uint32_t i = 0; i < choice.pick_count; i++) {
        letters[i] = (char)('a' + choice.picks[i]);
    }
    return letters;
}

static void expect(const Case *given, const char *placement, const char *files) {
    const char *const got = chosen(given, placement);
    check_context("%s on %s chose \"%s\", not \"%s\"", placement, given->accesses, got, files);
    CHECK(strcmp(got, files) == 0);
}

/* The paper's database in windows of four; y and z fill the first. */
static const char database[] = "abyz"
                               "acde"
                               "bcdf"
                               "abcd"
                               "abcf";

/* With seeks of 100 for ab, 250 for ac, 200 for bc and 300 for cd, the order is cd, ac, bc, ab. */
static void example_4(void) {
    const Case given = {
        .files = {file_at(996, 2), file_at(900, 25), file_at(750, 2), file_at(454, 2)},
        .accesses = database,
        .space_kib = 100,
        .misfit = MISFIT_STOP,
        .min_sup = 3,
        .window = 4};
    CHECK_EQUAL(seek_distance(&given.files[0], &given.files[1]), 100);
    CHECK_EQUAL(seek_distance(&given.files[0], &given.files[2]), 250);
    CHECK_EQUAL(seek_distance(&given.files[1], &given.files[2]), 200);
    CHECK_EQUAL(seek_distance(&given.files[2], &given.files[3]), 300);
    expect(&given, "informed", "cdab");
    expect(&given, "miner", "abcd");
}

/* Of cd, c has more accesses for its size, and d no longer fits in 6 KB. */
static void example_5(void) {
    Case given = {.files = {file_at(996, 2), file_at(900, 6), file_at(750, 4), file_at(458, 6)},
                  .accesses = database,
                  .space_kib = 6,
                  .misfit = MISFIT_STOP,
                  .min_sup = 3,
                  .window = 4};
    expect(&given, "informed", "c");
    given.misfit = MISFIT_SKIP;
    expect(&given, "informed", "ca");
    given.files[3] = file_at(458, 2); /* now d has 1.5 accesses a KB, and c has 1 */
    expect(&given, "informed", "dc");
}

/* cd is far the longer seek, but ab is the more frequent. */
static void support_comes_before_distance(void) {
    const Case given = {.files = {file_at(0, 1), file_at(8, 1), file_at(16, 1), file_at(90000, 1)},
                        .accesses = "cdefcdghabijabklabmn",
                        .space_kib = 100,
                        .misfit = MISFIT_SKIP,
                        .min_sup = 2,
                        .window = 4};
    expect(&given, "informed", "abcd");
}

/* f1 to f6 are a to f. */
static void table_4(void) {
    static const size_t frequencies[] = {6, 100, 30, 57, 5, 3};
    char accesses[256] = "";
    for (size_t i = 0; i < COUNT_OF(frequencies); i++) {
        memset(accesses + strlen(accesses), 'a' + (int)i, frequencies[i]);
    }
    Case given = {.files = {file_at(1000, 4), file_at(7600, 16), file_at(10200, 8),
                            file_at(4082, 32), file_at(18200, 24), file_at(1800, 32)},
                  .accesses = accesses,
                  .space_kib = 64,
                  .misfit = MISFIT_STOP};
    static const uint64_t seeks[] = {6592, 2568, 6134, 14054, 16448}; /* the paper prints 16048 */
    for (size_t i = 0; i < COUNT_OF(seeks); i++) {
        CHECK_EQUAL(seek_distance(&given.files[i], &given.files[i + 1]), seeks[i]);
    }
    expect(&given, "min-dist", "fe");
    expect(&given, "fre", "bdca");
    expect(&given, "size", "fd");
    expect(&given, "fr-sz", "dbc");
    expect(&given, "density", "bcda"); /* 6.25, 3.75, 1.78 and 1.5 accesses a KB */
    given.misfit = MISFIT_SKIP;
    expect(&given, "min-dist", "fec");
    expect(&given, "fr-sz", "dbca");
}

/* Without b, the way to c is short, and d comes next. */
static void min_dist_works_the_seeks_out_again(void) {
    const Case given = {.files = {file_at(0, 1), file_at(9000, 1), file_at(10, 1), file_at(500, 1)},
                        .accesses = "abcd",
                        .space_kib = 2,
                        .misfit = MISFIT_STOP};
    expect(&given, "min-dist", "bd");
}

/* By a search of all the accesses; 0 when there is no seek left. */
static char end_of_longest_seek(const Case *given, const char *gone) {
    const File *previous = NULL;
    uint64_t longest = 0;
    char found = 0;
    for (const char *letter = given->accesses; *letter; letter++) {
        const File *const file = &given->files[*letter - 'a'];
        if (file != previous && !strchr(gone, *letter)) {
            const uint64_t seek = previous ? seek_distance(previous, file) : file->disk_sector;
            if (seek > longest) {
                longest = seek;
                found = *letter;
            }
            previous = file;
        }
    }
    return found;
}

static void min_dist_equals_a_slow_model(void) {
    for (uint64_t seed = 0; seed < 200; seed++) {
        Random random = random_seeded(seed, "min-dist test");
        char accesses[60] = "";
        Case given = {.accesses = accesses, .space_kib = 100};
        for (uint32_t i = 0; i < LETTERS; i++) {
            given.files[i] = file_at((1 + random_below(&random, 1000)) * 1000 + 4 * (uint64_t)i, 1);
        }
        for (size_t i = 0; i + 1 < sizeof accesses; i++) {
            accesses[i] = (char)('a' + random_below(&random, 2 + seed % 24));
        }
        char expected[LETTERS + 1] = "";
        for (size_t i = 0; i < LETTERS; i++) {
            expected[i] = end_of_longest_seek(&given, expected);
        }
        expect(&given, "min-dist", expected);
    }
}

/* The bound lets the pairs finish, but not the search for closed sequences. */
static void a_cut_search_still_finds_the_files(void) {
    char accesses[201] = "";
    memset(accesses, 'a', 120);
    memset(accesses + 120, 'b', 80);
    Case given = {.accesses = accesses, .space_kib = 100, .min_sup = 2, .window = 40};
    given.files[0] = file_at(0, 1);
    given.files[1] = file_at(8, 1);
    given.max_work = 16000;
    expect(&given, "informed", "ab");
}

int main(void) {
    example_4();
    example_5();
    support_comes_before_distance();
    table_4();
    min_dist_works_the_seeks_out_again();
    min_dist_equals_a_slow_model();
    a_cut_search_still_finds_the_files();
    return 0;
}
