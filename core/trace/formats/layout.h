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

/* Which of the op codes 0 and 1 is a write; the other is a read. In the order of `write_code`. */
typedef enum { WRITE_CODE_NONE, ZERO_WRITES, ONE_WRITES } WriteCode;

/* What a table's numbers mean, as far as some source says: zero where it does not. */
typedef struct {
    TimeUnit time_unit;
    uint32_t address_bytes;
    uint32_t size_bytes;
    WriteCode write_code;
} Units;

static inline bool units_any(Units units) {
    return units.time_unit || units.address_bytes || units.size_bytes || units.write_code;
}

/* `first`, with what it leaves open taken from `second`. */
Units units_over(Units first, Units second);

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
    WriteCode write_code;        /* for 0 and 1, unless they are among the codes */
    const char *fua_codes;       /* a write with FUA */
    Op favoured_op;              /* takes a code that stands in two lists */
    bool op_is_flags;            /* instead of codes: hexadecimal, where bit 0 is the code */
    BlankOp blank_op;
    bool named_devices;
    uint32_t minor_column;  /* makes the device's column Linux's major number */
    uint32_t fua_column;    /* 1 or true for FUA */
    uint32_t handle_column; /* a write's placement handle */
    uint32_t date_column;   /* goes before the time of day */
    bool op_is_rwbs;        /* instead of codes: the kernel's letters, such as FWS */
    bool dated;             /* times are dates, or times of day */
    bool own_sizes;         /* the producer is known, so the numbers cast no doubt on the units */
    bool of_disks;          /* made for hard disks, which bounds the rate that is believed */
    bool mapped;            /* built from the header and the options, so they have had their say */
    bool nothing_more;      /* detection: further numbers in a row mean another format */
    const char *header;     /* the first field of a header row that belongs to the format */
    const char *marker;     /* a line that belongs to the format but is no request */
    const char *own_names;  /* the publisher's for the columns, in lower case and without signs */

    /* Each may be NULL. Detection: whether a row can be of this format at all, and whether it has
     * the marks of the publisher's own files, such as their clock. */
    bool (*is_row)(const Fields *fields);
    bool (*has_marks)(const Fields *fields, const Parsed *request);

    /* Puts the fields of a row into their columns, where one may hold blanks. */
    void (*line_up)(Fields *fields);
};

typedef struct {
    Parsed request; /* its address and size are in the layout's units */
    Role bad_role;  /* ROLE_NONE if the row is good */
    NumberStatus problem;
    bool rounded;
    bool flushes_first; /* RWBS: a flush, then the request */
    bool fits;          /* each field is of the right kind, even if its value is of no use */
} Row;

/* The field that has this role, or "". */
static inline const char *layout_field(const Layout *layout, const Fields *fields, Role role) {
    return fields_at(fields, layout->columns[role] - 1);
}

/* The separator to split by, given the file's: where blanks set out columns, a tab is one more. */
static inline char layout_separator(const Layout *layout, char found) {
    return (char)(found == '\t' && layout->separator == ' ' ? ' ' : found);
}

/* Whether a time, with this many of its units to a second, is a Unix date from 2001 to 2100. */
static inline bool is_date_in(uint64_t time, uint64_t per_second) {
    return time / per_second >= UINT64_C(1000000000) && time / per_second < UINT64_C(4100000000);
}

/* The last column that has a role. */
uint32_t layout_width(const Layout *layout);

/* For messages. */
const char *layout_noun(Role role);

/* Sets the op and FUA. False if the text is none of the layout's codes. */
bool layout_op(const Layout *layout, const char *text, Parsed *request);

Row layout_parse(const Layout *layout, const Fields *fields, uint64_t unit_ns);

#endif
