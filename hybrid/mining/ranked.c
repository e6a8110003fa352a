/* The schemes that rank files by one figure: Fre, Size and Fr*Sz (Informed Mining, section 3.6),
 * and `density`, which is the third step of Informed Mining without the first two. */
#include "hybrid/mining/choice.h"

/* Ties go to the lower address. */
static void offer_by(Choice *choice, double (*score)(double accesses, double sectors)) {
    Ranked *const ranked = ARENA_ARRAY(choice->arena, Ranked, choice->file_count);
    uint32_t count = 0;
    for (uint32_t file = 0; file < choice->file_count; file++) {
        if (choice->frequencies[file]) {
            ranked[count++] =
                (Ranked){score(choice->frequencies[file], (double)choice->files[file].sectors),
                         choice->files[file].disk_sector, file};
        }
    }
    sort_ranked(ranked, count);
    for (uint32_t i = 0; i < count; i++) {
        choice_offer(choice, ranked[i].index);
    }
}

static double frequency(double accesses, double sectors) {
    (void)sectors;
    return accesses;
}

static double size(double accesses, double sectors) {
    (void)accesses;
    return sectors;
}

static double product(double accesses, double sectors) {
    return accesses * sectors;
}

static double density(double accesses, double sectors) {
    return accesses / sectors;
}

static void choose_fre(Choice *choice) {
    offer_by(choice, frequency);
}

static void choose_size(Choice *choice) {
    offer_by(choice, size);
}

static void choose_fr_sz(Choice *choice) {
    offer_by(choice, product);
}

static void choose_density(Choice *choice) {
    offer_by(choice, density);
}

const Placement fre_placement = {.files = &(const FileScheme){choose_fre, .ranks = true}};
const Placement size_placement = {.files = &(const FileScheme){choose_size, .ranks = true}};
const Placement fr_sz_placement = {.files = &(const FileScheme){choose_fr_sz, .ranks = true}};
const Placement density_placement = {.files = &(const FileScheme){choose_density, .ranks = true}};
