#include "core/trace/formats/layout.h"

#include <string.h>
#include <strings.h>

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

bool layout_op(const Layout *layout, const char *text, Parsed *request) {
    uint64_t number = 0;
    if (layout->op_is_flags && number_hex(text, &number) == NUMBER_OK) {
        request->op = number & 1 ? OP_READ : OP_WRITE;
        return true;
    }
    for (uint32_t i = 0; i < OP_KINDS; i++) {
        const Op kind = (Op)((layout->favoured_op + i) % OP_KINDS);
        if (is_listed(layout->codes[kind], text)) {
            request->op = kind;
            return true;
        }
    }
    if (is_listed(layout->fua_codes, text)) {
        request->op = OP_WRITE;
        request->fua = true;
        return true;
    }
    /* Data-frame libraries write the code 1 as 1.0. */
    return text[0] && text[1] && number_whole(text, &number) == NUMBER_OK && number <= 9 &&
           layout_op(layout, (char[]){(char)('0' + number), '\0'}, request);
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
        const NumberStatus status = parse_field(layout, role, text, unit_ns, &row.request);
        row.fits &=
            status != NUMBER_MISSING && status != NUMBER_MALFORMED && status != NUMBER_FRACTION;
        row.rounded |= status == NUMBER_ROUNDED;
        if (status != NUMBER_OK && status != NUMBER_ROUNDED && row.bad_role == ROLE_NONE) {
            row.bad_role = role;
            row.problem = status;
        }
    }
    return row;
}
