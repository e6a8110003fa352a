/* Every parser, on seeded mutations of its seeds. The harness aborts if one misbehaves. */
#include "core/random.h"
#include "core/trace/formats.h"
#include "test/check.h"
#include "test/fuzz/harness.h"

#include <glob.h>
#include <stdio.h>
#include <string.h>

enum { MUTANTS = 150, SEED_BYTES = 4096, EDITS = 3, LONGEST_INSERTION = 64 };

typedef struct {
    uint8_t bytes[SEED_BYTES + EDITS * LONGEST_INSERTION];
    size_t size;
} Mutant;

static void insert(Mutant *input, size_t at, const void *piece, size_t length) {
    memmove(input->bytes + at + length, input->bytes + at, input->size - at);
    memcpy(input->bytes + at, piece, length);
    input->size += length;
}

static void mutate(Mutant *input, const Mutant *seed, Random *random) {
    static const char *const tokens[] = {"18446744073709551615",
                                         "99999999999999999999",
                                         "e999",
                                         "-",
                                         ".",
                                         ",",
                                         ";",
                                         "\"",
                                         "\t",
                                         "\r",
                                         "\n",
                                         "0x",
                                         "#",
                                         "0",
                                         "\xff\xfe"};
    const size_t at = random_below(random, input->size + 1);
    const size_t from = random_below(random, seed->size);
    const size_t length = random_below(random, LONGEST_INSERTION);
    const char *const token = tokens[random_below(random, COUNT_OF(tokens))];
    const size_t lost = min_u64(length, input->size - at);
    switch (random_below(random, 4)) {
    case 0:
        input->bytes[at] = (uint8_t)random_next(random);
        break;
    case 1:
        insert(input, at, token, strlen(token));
        break;
    case 2:
        insert(input, at, seed->bytes + from, min_u64(length, seed->size - from));
        break;
    default:
        memmove(input->bytes + at, input->bytes + at + lost, input->size - at - lost);
        input->size -= lost;
    }
}

static void try_seed(const char *parser, const char *path) {
    check_context("%s", path);
    Mutant seed = {0};
    FILE *const file = fopen(path, "rb");
    CHECK(file);
    seed.size = fread(seed.bytes, 1, SEED_BYTES, file);
    fclose(file);
    CHECK(harness_feed(parser, seed.bytes, seed.size));
    Random random = random_seeded(1, parser);
    uint32_t refused = 0;
    for (uint32_t i = 0; i < MUTANTS; i++) {
        Mutant input = seed;
        for (uint32_t edit = 0; edit <= i % EDITS; edit++) {
            mutate(&input, &seed, &random);
        }
        refused += !harness_feed(i % 4 == 0 ? "detect" : parser, input.bytes, input.size);
    }
    check_context("%s: %u refused", path, (unsigned)refused);
    CHECK(refused > 0 && refused < MUTANTS);
}

static void try_parser(const char *parser) {
    char pattern[4096];
    snprintf(pattern, sizeof pattern, "%s/%s.*", test_source("test/fuzz/seeds"), parser);
    check_context("a new format needs a seed: %s", pattern);
    glob_t seeds;
    CHECK(glob(pattern, 0, NULL, &seeds) == 0);
    for (size_t i = 0; i < seeds.gl_pathc; i++) {
        try_seed(parser, seeds.gl_pathv[i]);
    }
    globfree(&seeds);
}

int main(void) {
    try_parser("parameters");
    for (size_t i = 0; format_at(i); i++) {
        try_parser(format_at(i)->name);
    }
    return 0;
}
