#include "core/activity.h"

#include <inttypes.h>
#include <string.h>

void activity_begin(Activity *activity) {
    const uint64_t from_ns = *activity->now + activity->start_ns;
    if (activity->until_ns && from_ns == activity->from_ns) {
        return;
    }
    activity->from_ns = from_ns;
    activity->until_ns = from_ns + activity->length_ns;
    activity->is_cut = false;
    activity->span_count = 0;
    for (uint32_t i = 0; i < activity->track_count; i++) {
        activity->tracks[i].latest = NO_INDEX;
    }
}

const char *activity_op_name(Op op) {
    static const char *const names[OP_KINDS] = {
        [OP_READ] = "read", [OP_WRITE] = "write", [OP_TRIM] = "trim", [OP_FLUSH] = "flush"};
    return names[op];
}

const char *activity_name_drive(const Activity *activity, const char *kind) {
    uint32_t drives = 0;
    for (uint32_t i = 0; i < activity->track_count; i++) {
        const Track *const track = &activity->tracks[i];
        drives += (i == 0 || track->drive != track[-1].drive) &&
                  strncmp(track->drive, kind, strlen(kind)) == 0;
    }
    return drives ? arena_format(activity->arena, "%s %" PRIu32, kind, drives + 1) : kind;
}

uint32_t activity_add_track(Activity *activity, const char *drive, const char *resource,
                            const char *name) {
    ARENA_GROW(activity->arena, activity->tracks, (uint64_t)activity->track_count + 1);
    activity->tracks[activity->track_count] = (Track){drive, resource, name, NO_INDEX};
    return activity->track_count++;
}

void activity_cut(Activity *activity) {
    const uint64_t end_ns = max_u64(*activity->now, activity->from_ns);
    activity->is_cut |= end_ns < activity->until_ns;
    activity->until_ns = min_u64(activity->until_ns, end_ns);
}

/* Work that is under way at a cut is still added, so the window has no holes. */
void activity_add(Activity *activity, Span span) {
    if (span.begin_ns == span.end_ns || span.end_ns <= activity->from_ns ||
        span.begin_ns >= activity->until_ns) {
        return;
    }
    Track *const track = &activity->tracks[span.track];
    span.earlier = track->latest;
    track->latest = activity->span_count;
    ARENA_GROW(activity->arena, activity->spans, (uint64_t)activity->span_count + 1);
    activity->spans[activity->span_count++] = span;
    if (activity->span_count >= activity->limit) {
        activity_cut(activity);
    }
}

uint32_t activity_ending(const Activity *activity, uint32_t track, uint64_t end_ns) {
    uint32_t span = activity->tracks[track].latest;
    while (span != NO_INDEX && activity->spans[span].end_ns > end_ns) {
        span = activity->spans[span].earlier;
    }
    return span != NO_INDEX && activity->spans[span].end_ns == end_ns ? span : NO_INDEX;
}
