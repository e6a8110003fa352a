/* A format that has one request a row, described rather than programmed. */
#ifndef CORE_TRACE_FORMATS_LAYOUT_H
#define CORE_TRACE_FORMATS_LAYOUT_H

#include "core/trace/format.h"

typedef enum {
    ROLE_TIME, /* for PACING_THINK, the pause after the request */
    ROLE_DEVICE,
    ROLE_ADDRESS,
    ROLE_SIZE,
    ROLE_MEASURED,
    ROLE_OP,
    ROLE_NONE
} Role;
enum { ROLES = ROLE_NONE };

/* How a format writes its times, where that tells it from another. */
typedef enum { TIMES_ANY, TIMES_WHOLE, TIMES_DECIMAL } TimeStyle;

typedef enum { BLANK_REFUSED, BLANK_READS, BLANK_SKIPPED } BlankOp;

struct Layout {
    const char *synopsis;    /* the columns, for messages */
    char separator;          /* the format's own; files may use another */
    uint32_t columns[ROLES]; /* from 1; 0 if absent: device 0, one unit in size, a read */
    uint32_t address_bytes;  /* units */
    uint32_t size_bytes;
    TimeUnit time_unit;
    TimeStyle time_style;
    Pacing pacing;
    const char *codes[OP_KINDS]; /* "r,read", in either case */
    const char *fua_codes;       /* a write with FUA */
    Op favoured_op;              /* takes a code that stands in two lists */
    bool op_is_flags;            /* instead of codes: hexadecimal, with bit 0 set for a read */
    BlankOp blank_op;
    bool named_devices;
    bool nothing_more;  /* detection: further numbers in a row mean another format */
    const char *header; /* the first field of a header row that belongs to the format */
    const char *marker; /* a line that belongs to the format but is no request */
};

typedef struct {
    Parsed request; /* its address and size are in the layout's units */
    Role bad_role;  /* ROLE_NONE if the row is good */
    NumberStatus problem;
    bool rounded;
    bool fits; /* each field is of the right kind, even if its value is of no use */
} Row;

/* The field that has this role, or "". */
static inline const char *layout_field(const Layout *layout, const Fields *fields, Role role) {
    return fields_at(fields, layout->columns[role] - 1);
}

/* The separator to split by, given the file's: where blanks set out columns, a tab is one more. */
static inline char layout_separator(const Layout *layout, char found) {
    return (char)(found == '\t' && layout->separator == ' ' ? ' ' : found);
}

/* For messages. */
const char *layout_noun(Role role);

/* Sets the op and FUA. False if the text is none of the layout's codes. */
bool layout_op(const Layout *layout, const char *text, Parsed *request);

Row layout_parse(const Layout *layout, const Fields *fields, uint64_t unit_ns);

#endif
