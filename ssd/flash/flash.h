/* The timed flash array: channels carry chips, chips dies, dies planes. A channel moves one thing
 * at a time and a die does one array operation at a time. Addressed operations queue, and are
 * chosen when a die and its channel are both free. It knows no map, and not whose data it moves.
 *
 * The timing follows SSDSim (Hu et al.). Left out: cache-mode commands and status polling. */
#ifndef SSD_FLASH_FLASH_H
#define SSD_FLASH_FLASH_H

#include "core/activity.h"
#include "core/device.h"
#include "ssd/flash/contents.h"
#include "ssd/flash/timing.h"

/* A die that can start a program now. Without die interleave it is a whole chip. */
typedef struct {
    uint32_t channel;
    uint32_t first_plane;
    uint32_t planes;
    uint32_t own_programs; /* announced for it alone */
} FreeDie;

/* Called for a free die while programs that it could take have been announced. It may queue some
 * on that die. */
typedef struct {
    void (*die_is_free)(void *context, const FreeDie *die);
    void *context;
} FlashListener;

typedef struct {
    uint64_t erases; /* of blocks */
    uint64_t copybacks;
    uint64_t multi_plane_reads; /* commands, each of several pages */
    uint64_t multi_plane_programs;
    uint64_t suspensions;
} FlashCounters;

typedef struct Flash Flash;

/* `contents` is NULL unless verifying. `plane_order` lists the planes in the order that the first
 * writes should visit them. */
Flash *flash_create(Events *events, uint64_t seed, const Geometry *geometry, const Timing *timing,
                    Contents *contents, const uint32_t *plane_order, FlashListener listener);

/* These queue. Nothing starts until flash_dispatch(), so that a request's pages can share a
 * multi-plane command. After a call back to its user the array dispatches by itself. */
void flash_read(Flash *flash, FlashOp *op);
void flash_erase(Flash *flash, FlashOp *op);

/* A die runs its programs and copybacks in the order queued. The caller sets `queued_ns`, and
 * `behind_ns` to the background work that it has waited for so far. */
void flash_program(Flash *flash, FlashOp *op);

void flash_dispatch(Flash *flash);

/* Who can take a program that has no address yet. */
typedef enum { SCOPE_PLANE, SCOPE_CHANNEL, SCOPE_DRIVE } ScopeKind;

typedef struct Takers Takers;

/* The plane's die, the dies on its channel, or all of them. */
Takers *flash_takers(Flash *flash, ScopeKind kind, uint32_t plane);

/* Such a program waits. Its `behind_ns` is the array's until it is withdrawn. */
void takers_announce(const Takers *takers, FlashOp *op);

/* It no longer does. It waited for them all, so it is charged their mean background work. */
void takers_withdraw(const Takers *takers, FlashOp *op);

/* The plane's die, which may have been offered in vain, is worth offering again. */
void flash_reconsider(Flash *flash, uint32_t plane);

/* The time that a die has spent on background work, on average. */
uint64_t flash_background_ns(const Flash *flash);

/* Whether another die could take an announced program, now or as soon as this channel is free. */
bool flash_could_spread(Flash *flash, uint32_t channel, ScopeKind kind);

uint32_t flash_channel_of(const Flash *flash, uint32_t plane);

const FlashCounters *flash_counters(const Flash *flash);
void flash_add_counters(Flash *flash, Sim *sim);

/* In the array or on the bus, summed over dies. */
uint64_t flash_operating_ns(const Flash *flash);

void flash_report_utilisation(const Flash *flash, const Sim *sim, Results *results);

/* Records every step from now on, unless `activity` is NULL. `cause_of` gives a step's
 * Span.cause. While an operation calls back, the place returned holds its die's track. */
const uint32_t *flash_watch(Flash *flash, Activity *activity, const char *drive,
                            const char *(*cause_of)(const FlashOp *op));

/* True when nothing is announced, queued or running. */
bool flash_is_quiet(const Flash *flash);

#endif
