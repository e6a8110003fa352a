/* Under --verify, on a drive without power-loss protection: checks that what a flush or FUA write
 * promised is in flash when it completes. It follows the host's requests and the flash's contents,
 * and knows nothing of the buffer or of what is on its way. */
#ifndef SSD_DURABILITY_H
#define SSD_DURABILITY_H

#include "core/device.h"
#include "ftl/ftl.h"
#include "ssd/flash/contents.h"

typedef struct Durability Durability;

Durability *durability_create(Diag *diag, const Ftl *ftl, const Contents *contents);

/* Call as each request takes effect. Returns a mark for durability_check(). */
uint64_t durability_note(Durability *durability, const Request *request);

/* The flush or FUA write is about to complete. */
void durability_check(Durability *durability, const Request *request, uint64_t mark);

#endif
