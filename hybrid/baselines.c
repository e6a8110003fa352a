/* `disk-only` and `ssd-only`: all data on one drive, under the same host as the other placements.
 */
#include "hybrid/mining/choice.h"
#include "hybrid/trend/scheme.h"

static void offer_all(Choice *choice) {
    for (uint32_t file = 0; file < choice->file_count; file++) {
        choice_offer(choice, file);
    }
}

const Placement disk_only_placement = {
    .pages = &(const PageScheme){.stays = true, .home = ON_DISK},
    .files = &(const FileScheme){.choose = offer_all, .room = ROOM_NONE}};

const Placement ssd_only_placement = {
    .pages = &(const PageScheme){.stays = true, .home = ON_SSD},
    .files = &(const FileScheme){.choose = offer_all, .room = ROOM_ALL}};
