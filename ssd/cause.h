/* Why a flash operation runs, for --perfetto. It is worked out when asked, so that no other run
 * pays for it. */
#ifndef SSD_CAUSE_H
#define SSD_CAUSE_H

#include "ssd/flash/op.h"

/* "GC", "fold", "map" or "parity"; NULL for the host's own work. */
const char *ssd_cause_of(const FlashOp *op);

#endif
