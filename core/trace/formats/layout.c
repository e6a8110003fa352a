#include "core/trace/formats/layout.h"

#include "core/trace/block/events.h"
#include "core/trace/date.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { DATE_BYTES = 80 };

Units units_over(Units first, Units second) {
    return (Units){first.time_unit ? first.time_unit : second.time_unit,
                   first.address_bytes ? first.address_bytes : second.address_bytes,
                   first.size_bytes ? first.size_bytes : second.size_bytes,
                   first.write_code ? first.write_code : second.write_code};
}

uint32_t layout_width(const Layout *layout) {
    uint32_t width = 0;
    for (Role role = ROLE_TIME; role < ROLE_NONE; role++) {
        width = max_u32(width, layout->columns[role]);
    }
    return width;
}

const char *layout_noun(Role role) {
    static const char *const nouns[ROLES] = {"time", "device",       "address",
                                             "size", "service time", "op"};
    return nouns[role];
}

static bool is_listed(const char *list, const char *word) {
    const size_t length = strlen(word);
    for (; list; list = strchr(list, ',')) {
        list += strspn(list, ", ");
        if (length > 0 && strncasecmp(list, word, length) == 0 && strchr(", ", list[length])) {
            return true;
        }
    }
    return false;
}

static Op op_of_bit(const Layout *layout, uint64_t bit) {
    return (bit == 1) == (layout->write_code == ONE_WRITES) ? OP_WRITE : OP_READ;
}

static bool parse_rwbs(const char *text, Parsed *request) {
    BlockEvent event = {.request = *request};
    block_event_set_flags(&event, text);
    *request = event.request;
    request->op = event.command == COMMAND_DATA ? request->op : OP_FLUSH;
    return !text[strspn(text, "FRWDNASMEBU")] && (event.command == COMMAND_DATA || event.flushes);
}

bool layout_op(const Layout *layout, const char *text, Parsed *request) {
    uint64_t number = 0;
    if (layout->op_is_rwbs) {
        return parse_rwbs(text, request);
    }
    if (layout->op_is_flags && number_hex(text, &number) == NUMBER_OK) {
        request->op = op_of_bit(layout, number & 1);
        return true;
    }
    if (is_listed(layout->fua_codes, text)) {
        request->op = OP_WRITE;
        request->fua = true;
        return true;
    }
    for (uint32_t i = 0; i < OP_KINDS; i++) {
        const Op kind = (Op)((layout->favoured_op + i) % OP_KINDS);
        if (is_listed(layout->codes[kind], text)) {
            request->op = kind;
            return true;
        }
    }
    if (layout->write_code && is_listed("0,1,false,true", text)) {
        request->op = op_of_bit(layout, is_listed("1,true", text));
        return true;
    }
    /* Data-frame libraries write the code 1 as 1.0. */
    char plain[sizeof "99"];
    return number_whole(text, &number) == NUMBER_OK && number <= (strpbrk(text, ".,") ? 99 : 9) &&
           snprintf(plain, sizeof plain, "%" PRIu64, number % 100) > 0 &&
           strcmp(plain, text) != 0 && layout_op(layout, plain, request);
}

static bool is_true(const char *text) {
    uint64_t number = 0;
    return number_whole(text, &number) == NUMBER_OK ? number != 0
                                                    : is_listed("true,yes,y,fua", text);
}

static NumberStatus parse_op(const Layout *layout, const char *text, Parsed *request) {
    if (!*text) {
        return layout->blank_op == BLANK_READS ? NUMBER_OK : NUMBER_MISSING;
    }
    return layout_op(layout, text, request) ? NUMBER_OK : NUMBER_MALFORMED;
}

static NumberStatus parse_field(const Layout *layout, Role role, const char *text, uint64_t unit_ns,
                                Parsed *request) {
    switch (role) {
    case ROLE_TIME:
        return number_scaled(text, unit_ns, &request->time_ns);
    case ROLE_DEVICE:
        return layout->named_devices && *text ? NUMBER_OK : number_whole(text, &request->device);
    case ROLE_ADDRESS:
        return number_whole(text, &request->sector);
    case ROLE_SIZE:
        return number_whole(text, &request->sectors);
    case ROLE_MEASURED:
        return number_scaled(text, unit_ns, &request->measured_ns);
    default:
        return parse_op(layout, text, request);
    }
}

static NumberStatus parse_date(const char *day, const char *text, Parsed *request) {
    char joined[DATE_BYTES];
    const bool whole = snprintf(joined, sizeof joined, "%s %s", day, text) < DATE_BYTES;
    const bool alone = !*day || strchr(text, '-') == text + strlen("2024");
    return whole && date_parse(alone ? text : joined, &request->time_ns) ? NUMBER_OK
                                                                         : NUMBER_MALFORMED;
}

static NumberStatus add_minor(const char *text, Parsed *request) {
    uint64_t minor = 0;
    const NumberStatus status = number_whole(text, &minor);
    const bool fits = (request->device | minor) >> MINOR_BITS == 0;
    request->device = request->device << MINOR_BITS | minor;
    return status == NUMBER_OK && !fits ? NUMBER_MALFORMED : status;
}

Row layout_parse(const Layout *layout, const Fields *fields, uint64_t unit_ns) {
    Row row = {.request = {.sectors = 1, .op = OP_READ}, .bad_role = ROLE_NONE, .fits = true};
    const bool flush = layout_op(layout, layout_field(layout, fields, ROLE_OP), &row.request) &&
                       row.request.op == OP_FLUSH;
    for (Role role = ROLE_TIME; role < ROLE_NONE; role++) {
        /* Tools write anything for a flush's range: nothing, 0, -1. */
        if (layout->columns[role] == 0 || (flush && (role == ROLE_ADDRESS || role == ROLE_SIZE))) {
            continue;
        }
        const char *const text = layout_field(layout, fields, role);
        NumberStatus status =
            role == ROLE_TIME && layout->dated && *text
                ? parse_date(fields_at(fields, layout->date_column - 1), text, &row.request)
                : parse_field(layout, role, text, unit_ns, &row.request);
        if (role == ROLE_DEVICE && layout->minor_column > 0 && status == NUMBER_OK) {
            status = add_minor(fields_at(fields, layout->minor_column - 1), &row.request);
        }
        row.fits &=
            status != NUMBER_MISSING && status != NUMBER_MALFORMED && status != NUMBER_FRACTION;
        row.rounded |= status == NUMBER_ROUNDED;
        if (status != NUMBER_OK && status != NUMBER_ROUNDED && row.bad_role == ROLE_NONE) {
            row.bad_role = role;
            row.problem = status;
        }
    }
    row.flushes_first =
        layout->op_is_rwbs && !flush && *layout_field(layout, fields, ROLE_OP) == 'F';
    row.request.fua |= layout->fua_column > 0 && is_true(fields_at(fields, layout->fua_column - 1));
    return row;
}
