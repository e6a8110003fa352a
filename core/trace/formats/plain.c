#include "core/trace/formats/plain.h"

#include <string.h>

enum { SAFE_DIGITS = 19, LONGEST_CODE = 15 };

#define EACH_BYTE(value) (UINT64_C(0x0101010101010101) * (value))

static const uint64_t powers_of_ten[] = {1,      10,      100,      1000,      10000,
                                         100000, 1000000, 10000000, 100000000, 1000000000};

/* Flushes and FUA are left to the general reader. */
static bool is_plain_op(const Layout *layout, const char *code, Op *op) {
    Parsed request = {0};
    const bool known = layout_op(layout, code, &request);
    *op = request.op;
    return known && request.op != OP_FLUSH && !request.fua;
}

void plain_init(PlainRows *plain, const Layout *layout, char separator, uint64_t unit_ns) {
    *plain = (PlainRows){.layout = layout, .separator = separator, .unit_ns = unit_ns};
    while (powers_of_ten[plain->unit_digits] < unit_ns) {
        plain->unit_digits++;
    }
    memset(plain->roles, ROLE_NONE, sizeof plain->roles);
    for (Role role = ROLE_TIME; role < ROLE_NONE; role++) {
        if (layout->columns[role] > 0) {
            plain->roles[layout->columns[role] - 1] = (uint8_t)role;
            plain->width = max_u32(plain->width, layout->columns[role]);
        }
    }
    for (uint32_t byte = 0; byte <= UINT8_MAX; byte++) {
        Op op = OP_READ;
        const bool known = byte > '#' && is_plain_op(layout, (char[]){(char)byte, '\0'}, &op);
        plain->op_of_byte[byte] = known ? (uint8_t)op : OP_KINDS;
    }
}

/* Eight bytes, the first being the least significant. */
static inline uint64_t load_word(const char *bytes) {
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    return word;
}

/* Eight digits, one a byte, as a number: pairs, then fours, then all. */
static inline uint64_t combine(uint64_t digits) {
    digits = (digits * (10 << 8 | 1)) >> 8 & UINT64_C(0x00ff00ff00ff00ff);
    digits = (digits * (100 << 16 | 1)) >> 16 & UINT64_C(0x0000ffff0000ffff);
    return (digits * (UINT64_C(10000) << 32 | 1)) >> 32;
}

/* Goes on with the number that began at `start` and has come to `value` at `at`. Returns the end of
 * its digits; NULL if there are none, or so many as might overflow. */
static inline const char *scan_rest(const char *start, const char *at, uint64_t value,
                                    uint64_t *number) {
    for (uint64_t digit; (digit = (uint64_t)(unsigned char)*at - '0') <= 9; at++) {
        value = value * 10 + digit;
    }
    *number = value;
    return (size_t)(at - start) - 1 < SAFE_DIGITS ? at : NULL;
}

/* For a number of a few digits, such as a device or a size. */
static inline const char *scan_small(const char *at, uint64_t *number) {
    const uint64_t first = (uint64_t)(unsigned char)*at - '0';
    return first <= 9 ? scan_rest(at, at + 1, first, number) : NULL;
}

/* Takes up to eight digits at once, and returns how many. */
static INLINE uint32_t scan_word(const char *at, uint64_t *number) {
    const uint64_t digits = load_word(at) ^ EACH_BYTE('0');
    const uint64_t others = ((digits + EACH_BYTE(0x80 - 10)) | digits) & EACH_BYTE(0x80);
    const uint32_t count = others ? (uint32_t)__builtin_ctzll(others) / 8 : 8;
    *number = count ? combine(digits << (64 - 8 * count)) : 0;
    return count;
}

/* For a longer number, such as a time or an address. */
static INLINE const char *scan_digits(const char *at, uint64_t *number) {
    const uint32_t count = scan_word(at, number);
    if (count < 8) {
        return count ? at + count : NULL;
    }
    uint64_t next = 0;
    const uint32_t more = scan_word(at + 8, &next);
    *number = *number * powers_of_ten[more] + next;
    return more < 8 ? at + 8 + more : scan_rest(at, at + 16, *number, number);
}

static INLINE const char *scan_time(const PlainRows *plain, const char *at, uint64_t *ns) {
    at = scan_digits(at, ns);
    if (!at || (plain->unit_ns > 1 && __builtin_mul_overflow(*ns, plain->unit_ns, ns))) {
        return NULL;
    }
    if (*at != '.') {
        return at;
    }
    uint64_t fraction = 0;
    const char *const end = scan_digits(++at, &fraction);
    if (!end || end - at > plain->unit_digits) {
        return NULL;
    }
    fraction *= powers_of_ten[plain->unit_digits - (end - at)];
    return __builtin_add_overflow(*ns, fraction, ns) ? NULL : end;
}

/* Stops at blanks, quotes and comments too, which make the line not plain. */
static inline const char *skip_word(const PlainRows *plain, const char *at) {
    while (*at > '#' && *at != plain->separator && *at != '/') {
        at++;
    }
    return at;
}

OUT_OF_LINE static const char *scan_op_word(const PlainRows *plain, const char *at, Op *op) {
    const char *const end = skip_word(plain, at);
    char code[LONGEST_CODE + 1] = "";
    memcpy(code, at, end - at <= LONGEST_CODE ? (size_t)(end - at) : 0);
    return is_plain_op(plain->layout, code, op) ? end : NULL;
}

static inline const char *scan_op(const PlainRows *plain, const char *at, Op *op) {
    const uint8_t known = plain->op_of_byte[(unsigned char)*at];
    if (known < OP_KINDS && (at[1] == '\n' || at[1] == plain->separator)) {
        *op = (Op)known;
        return at + 1;
    }
    Op word = OP_READ;
    at = scan_op_word(plain, at, &word);
    *op = word;
    return at;
}

static inline const char *scan_field(const PlainRows *plain, Role role, const char *at,
                                     Parsed *row) {
    switch (role) {
    case ROLE_TIME:
        return scan_time(plain, at, &row->time_ns);
    case ROLE_DEVICE:
        return scan_small(at, &row->device);
    case ROLE_ADDRESS:
        return scan_digits(at, &row->sector);
    case ROLE_SIZE:
        return scan_small(at, &row->sectors);
    case ROLE_MEASURED:
        return scan_time(plain, at, &row->measured_ns);
    case ROLE_OP:
        return scan_op(plain, at, &row->op);
    case ROLE_NONE:
        break;
    }
    const char *const end = skip_word(plain, at);
    return end > at ? end : NULL;
}

/* Passes over any further columns. */
static inline const char *finish_line(const PlainRows *plain, const char *at) {
    if (!at || (*at != '\n' && *at != plain->separator)) {
        return NULL;
    }
    while (*at != '\n') {
        at++;
    }
    return at + 1;
}

static inline const char *scan_row(const PlainRows *plain, const char *at, Parsed *row) {
    for (uint32_t column = 0;; at++) {
        at = scan_field(plain, plain->roles[column], at, row);
        if (++column == plain->width) {
            return finish_line(plain, at);
        }
        if (!at || *at != plain->separator) {
            return NULL;
        }
    }
}

/* scan_row() unrolled for the commonest order of columns. */
static inline const char *scan_usual_row(const PlainRows *plain, const char *at, Parsed *row) {
    const char separator = plain->separator;
    const bool scanned = (at = scan_time(plain, at, &row->time_ns)) && *at == separator &&
                         (at = scan_small(at + 1, &row->device)) && *at == separator &&
                         (at = scan_digits(at + 1, &row->sector)) && *at == separator &&
                         (at = scan_small(at + 1, &row->sectors)) && *at == separator;
    return scanned ? finish_line(plain, scan_op(plain, at + 1, &row->op)) : NULL;
}

typedef const char *RowScanner(const PlainRows *plain, const char *at, Parsed *row);

static INLINE uint32_t scan_rows(RowScanner *scan, const PlainRows *plain, LineBlock *block,
                                 Parsed *restrict rows, uint32_t capacity) {
    const char *at = block->start;
    uint32_t count = 0;
    for (const char *next; count < capacity && at != block->end; count++, at = next) {
        rows[count] = (Parsed){.sectors = 1, .op = OP_READ};
        next = scan(plain, at, &rows[count]);
        if (!next) {
            break;
        }
    }
    *block = (LineBlock){at, block->end, block->number + count};
    return count;
}

FLATTENED uint32_t plain_parse(const PlainRows *plain, LineBlock *block, Parsed *rows,
                               uint32_t capacity) {
    static const uint8_t usual[] = {ROLE_TIME, ROLE_DEVICE, ROLE_ADDRESS, ROLE_SIZE, ROLE_OP};
    if (plain->width == sizeof usual && memcmp(plain->roles, usual, sizeof usual) == 0) {
        return scan_rows(scan_usual_row, plain, block, rows, capacity);
    }
    return scan_rows(scan_row, plain, block, rows, capacity);
}
