#include "core/probe.h"

#include "core/index_map.h"

#include <inttypes.h>
#include <string.h>

/* What is known of one request. Requests are pooled, so there are few. */
typedef struct {
    uint64_t arrival_ns; /* tells it from the last user of the same memory */
    Parts own;           /* of the work on its data that ends last */
    uint64_t own_begin_ns;
    uint64_t own_end_ns;
    Parts waits; /* for other work, each instant counted once */
    uint64_t waited_until_ns;
    SpanList links;
} Account;

struct Probe {
    Sim *sim;
    Activity *activity;
    PartName names[MAX_PARTS];
    uint32_t part_count;
    uint32_t remainder;
    IndexMap places; /* from a request's address to its account */
    Account **accounts;
};

/* The list is latest first, and the columns should follow the order of creation. */
static void watch_devices(Probe *probe) {
    for (const Device *done = NULL; done != probe->sim->devices;) {
        Device *device = probe->sim->devices;
        while (device->next != done) {
            device = device->next;
        }
        if (device->ops->watch) {
            device->ops->watch(device, probe);
        } else if (probe->remainder == NO_INDEX) {
            probe_add_remainder(probe, (PartName){"other", "other"});
        }
        done = device;
    }
}

Probe *probe_create(Sim *sim, Activity *activity) {
    Probe *const probe = sim->probe = ARENA_NEW(sim->arena, Probe);
    *probe = (Probe){.sim = sim, .activity = activity, .remainder = NO_INDEX};
    index_map_init(&probe->places, sim->arena);
    probe_add_part(probe, (PartName){"host_queue", "host queue"});
    watch_devices(probe);
    return probe;
}

uint32_t probe_add_part(Probe *probe, PartName name) {
    for (uint32_t part = 0; part < probe->part_count; part++) {
        if (strcmp(probe->names[part].key, name.key) == 0) {
            return part;
        }
    }
    if (probe->part_count == MAX_PARTS) {
        diag_failed(probe->sim->diag, "the models name over %d parts of latency; raise MAX_PARTS",
                    MAX_PARTS);
        return HOST_QUEUE_PART;
    }
    probe->names[probe->part_count] = name;
    return probe->part_count++;
}

void probe_add_remainder(Probe *probe, PartName name) {
    probe->remainder = probe_add_part(probe, name);
}

uint32_t probe_part_count(const Probe *probe) {
    return probe->part_count;
}

PartName probe_part_name(const Probe *probe, uint32_t part) {
    return probe->names[part];
}

Activity *probe_activity(const Probe *probe) {
    return probe->activity;
}

static Account *account_of(Probe *probe, const Request *request) {
    const uint32_t known = probe->places.count;
    const uint32_t place = index_map_intern(&probe->places, (uint64_t)(uintptr_t)request);
    if (place == known) {
        ARENA_GROW(probe->sim->arena, probe->accounts, (uint64_t)known + 1);
        probe->accounts[place] = ARENA_NEW(probe->sim->arena, Account);
    }
    Account *const account = probe->accounts[place];
    if (account->arrival_ns != request->arrival_ns) {
        *account = (Account){.arrival_ns = request->arrival_ns, .links = {account->links.items, 0}};
    }
    return account;
}

static void set_own(Account *account, const Parts *parts, uint64_t begin_ns, uint64_t end_ns) {
    if (end_ns >= account->own_end_ns) {
        account->own = *parts;
        account->own_begin_ns = begin_ns;
        account->own_end_ns = end_ns;
    }
}

static void refuse_parts(const Probe *probe, const Request *request, uint64_t finish_ns) {
    diag_failed(probe->sim->diag,
                "the parts of the request for sector %" PRIu64 " that took %" PRIu64
                " ns do not add up to that; this is a fault in a model",
                request->sector, finish_ns - request->arrival_ns);
}

void probe_served(Probe *probe, const Request *request, const Parts *parts) {
    const uint64_t finish_ns = probe->sim->events.now;
    uint64_t left = finish_ns - request->arrival_ns;
    uint32_t part = 0;
    for (; part < probe->part_count && parts->ns[part] <= left; part++) {
        left -= parts->ns[part];
    }
    if (left || part < probe->part_count) {
        refuse_parts(probe, request, finish_ns);
    }
    set_own(account_of(probe, request), parts, request->arrival_ns, finish_ns);
}

void probe_spend(Probe *probe, const Request *request, uint32_t part, uint64_t duration) {
    const uint64_t now = probe->sim->events.now;
    Parts parts = {0};
    parts.ns[part] = duration;
    set_own(account_of(probe, request), &parts, now, now + duration);
}

static void add_link(const Probe *probe, SpanList *links, uint32_t span) {
    if (span != NO_INDEX && (!links->count || links->items[links->count - 1] != span)) {
        ARENA_GROW(probe->sim->arena, links->items, (uint64_t)links->count + 1);
        links->items[links->count++] = span;
    }
}

/* A request below often carries several pages of one above, and is then named for each. */
static void take_links(Probe *probe, Account *account, const Request *below) {
    const SpanList more = probe_links(probe, below);
    SpanList *const links = &account->links;
    const bool has_them = more.count && links->count >= more.count &&
                          memcmp(links->items + (links->count - more.count), more.items,
                                 more.count * sizeof *more.items) == 0;
    for (uint32_t i = 0; i < more.count && !has_them; i++) {
        add_link(probe, links, more.items[i]);
    }
}

void probe_follow(Probe *probe, const Request *request, const Request *below) {
    const Parts parts = probe_parts(probe, below);
    Account *const account = account_of(probe, request);
    set_own(account, &parts, below->arrival_ns, probe->sim->events.now);
    take_links(probe, account, below);
}

void probe_wait(Probe *probe, const Request *request, const Request *below, uint32_t part) {
    const uint64_t now = probe->sim->events.now;
    Account *const account = account_of(probe, request);
    const uint64_t since_ns = below ? below->arrival_ns : request->start_ns;
    account->waits.ns[part] += now - max_u64(account->waited_until_ns, since_ns);
    account->waited_until_ns = now;
    if (below) {
        take_links(probe, account, below);
    }
}

void probe_link(Probe *probe, const Request *request, uint32_t track, uint64_t end_ns) {
    if (probe->activity) {
        add_link(probe, &account_of(probe, request)->links,
                 activity_ending(probe->activity, track, end_ns));
    }
}

void probe_show(Probe *probe, const Request *request, uint32_t track, uint64_t end_ns,
                uint64_t duration) {
    if (probe->activity && duration) {
        activity_add(probe->activity, (Span){.track = track,
                                             .name = activity_op_name(request->op),
                                             .begin_ns = end_ns - duration,
                                             .end_ns = end_ns,
                                             .details = {{"sector", request->sector},
                                                         {"sectors", request->sectors}}});
        probe_link(probe, request, track, end_ns);
    }
}

/* Own work that ended earlier did not hold the request up. The time before its last own work goes
 * to what it waited for, and then to the remainder. */
Parts probe_parts(Probe *probe, const Request *request) {
    const uint64_t now = probe->sim->events.now;
    const Account *const account = account_of(probe, request);
    const bool ends_with_own = account->own_end_ns == now;
    Parts parts = ends_with_own ? account->own : (Parts){0};
    uint64_t left = (ends_with_own ? account->own_begin_ns : now) - request->arrival_ns;
    const uint64_t held = min_u64(left, request->start_ns - request->arrival_ns);
    parts.ns[HOST_QUEUE_PART] += held;
    left -= held;
    for (uint32_t part = 0; left && part < probe->part_count; part++) {
        const uint64_t waited = min_u64(left, account->waits.ns[part]);
        parts.ns[part] += waited;
        left -= waited;
    }
    if (probe->remainder != NO_INDEX) {
        parts.ns[probe->remainder] += left;
    } else if (left) {
        refuse_parts(probe, request, now);
    }
    return parts;
}

SpanList probe_links(Probe *probe, const Request *request) {
    return account_of(probe, request)->links;
}

void probe_forget(Probe *probe, const Request *request) {
    account_of(probe, request)->arrival_ns = TIME_NEVER;
}
