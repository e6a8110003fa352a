#include "core/trace/formats/claims.h"

#include <stdlib.h>
#include <string.h>

enum { WORD_BYTES = 24, MOST_WORDS = 96 };

static const struct {
    const char *words;
    Role role;
    uint32_t bytes;
} names[] = {
    {" time timestamp ts t arrival arrivaltime arrivetime issuetime starttime datetime ", ROLE_TIME,
     0},
    {" device dev deviceid devicenumber devno disk diskid disknum disknumber lun asu volume "
     "volumeid ",
     ROLE_DEVICE, 0},
    {" sector lba lbn lsn startsector startlba startingsector ", ROLE_ADDRESS, SECTOR_BYTES},
    {" byteoffset ", ROLE_ADDRESS, 1},
    {" offset off address addr block blkno ", ROLE_ADDRESS, 0},
    {" sectors nsectors numsectors sectorcount ", ROLE_SIZE, SECTOR_BYTES},
    {" bytes nbytes bytecount ", ROLE_SIZE, 1},
    {" size length len iosize requestsize bcount blocks nblocks nblk nblks numblocks blockcount ",
     ROLE_SIZE, 0},
    {" op ope opcode operation type iotype optype rw readwrite ", ROLE_OP, 0},
};

static const struct {
    const char *words;
    TimeUnit time_unit;
    uint32_t bytes;
} unit_words[] = {
    {" ns nsec nsecs nanosecond nanoseconds nanos ", TIME_NS, 0},
    {" us usec usecs microsecond microseconds micros ", TIME_US, 0},
    {" ms msec msecs millisecond milliseconds millis ", TIME_MS, 0},
    {" s sec secs second seconds ", TIME_S, 0},
    {" b byte bytes ", TIME_AUTO, 1},
    {" sector sectors ", TIME_AUTO, SECTOR_BYTES},
    {" k kb kib kbytes kilobytes ", TIME_AUTO, KIB},
    {" mb mib megabytes ", TIME_AUTO, MIB},
    {" page pages ", TIME_AUTO, SOME_UNIT},
};

/* They stand between a name and its unit. */
static const char links[] = " in is are and of the a an all both unit units given measured counted "
                            "expressed as = : request requests req io start starting issue values "
                            "numbers converted to ";

/* They put the rest of a clause in the past: "converted from a trace with times in us". */
static const char past[] = " original originally source formerly derived ";

/* They make the next word something else than a column: "response time", "page size". */
static const char qualifiers[] = " response service elapsed completion finish end total run wait "
                                 "think idle latency page block sector cache buffer disk device "
                                 "drive file volume trace mean average avg max maximum min ";

typedef struct {
    char text[WORD_BYTES];
    bool bracketed;
    bool opens_clause; /* after a comma or semicolon outside brackets */
} Word;

typedef struct {
    Word items[MOST_WORDS + 3]; /* empty ones follow the last */
    uint32_t count;
} Words;

static bool is_among(const char *list, const char *word, size_t length) {
    for (const char *at = list; length > 0 && (at = strchr(at, ' ')) != NULL; at++) {
        if (strncmp(at + 1, word, length) == 0 && at[length + 1] == ' ') {
            return true;
        }
    }
    return false;
}

static bool is_one_of(const char *list, const Word *word) {
    return is_among(list, word->text, strlen(word->text));
}

Role claims_role(const char *name, size_t length, uint32_t *bytes) {
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (is_among(names[i].words, name, length)) {
            *bytes = names[i].bytes;
            return names[i].role;
        }
    }
    *bytes = 0;
    return ROLE_NONE;
}

/* A letter in lower case, a digit, = or :, else 0. The micro sign becomes u. */
static char plain_character(const char *at) {
    if (*at == '\xb5' || strncmp(at, "\xce\xbc", 2) == 0) {
        return 'u';
    }
    if (*at >= 'A' && *at <= 'Z') {
        return (char)(*at - 'A' + 'a');
    }
    return (char)((*at >= 'a' && *at <= 'z') || is_digit(*at) || *at == '=' || *at == ':' ? *at
                                                                                          : 0);
}

/* Runs of letters, numbers, and each = and : are words. */
static void split(const char *text, Words *words) {
    uint32_t depth = 0;
    size_t length = 0;
    bool paused = false;
    for (const char *at = text; *at && *at != '\n' && words->count < MOST_WORDS; at++) {
        const bool point = *at == '.' && length > 0 && is_digit(at[-1]) && is_digit(at[1]);
        const char c = (char)(point ? '.' : plain_character(at));
        Word *word = &words->items[words->count - (length > 0)];
        const bool continues = point || (c && length > 0 && is_digit(c) == is_digit(*word->text) &&
                                         !strchr("=:", c) && !strchr("=:", *word->text));
        if (c && !continues) {
            word = &words->items[words->count++];
            word->bracketed = depth > 0;
            word->opens_clause = paused;
            length = 0;
        }
        paused = !c && (paused || (depth == 0 && strchr(",;", *at)));
        if (c && length < WORD_BYTES - 1) {
            word->text[length++] = c;
        }
        length = c || *at == '\xbc' ? length : 0;
        depth += *at == '(' || *at == '[';
        depth -= depth > 0 && (*at == ')' || *at == ']');
    }
}

static Role role_of(const Word *word) {
    static const char *const plurals[ROLES] = {[ROLE_TIME] = " times timestamps arrivals clock ",
                                               [ROLE_ADDRESS] = " offsets addresses lbas ",
                                               [ROLE_SIZE] = " sizes lengths "};
    for (Role role = ROLE_TIME; role < ROLE_NONE; role++) {
        if (plurals[role] && is_one_of(plurals[role], word)) {
            return role;
        }
    }
    return claims_role(word->text, strlen(word->text), &(uint32_t){0});
}

static size_t unit_of(const Word *word) {
    size_t i = 0;
    while (i < COUNT_OF(unit_words) && !is_one_of(unit_words[i].words, word)) {
        i++;
    }
    return i;
}

/* In "size in KB: 4" and "size in bytes = ...", the unit is that of what follows. */
static bool has_value(const Word *unit) {
    return is_one_of(" = ", &unit[1]) || (is_one_of(" : ", &unit[1]) && is_digit(*unit[2].text));
}

/* Gives the unit at `word` to the `waiting` roles that it suits. Returns the words used. */
static uint32_t take_unit(Units *units, uint32_t waiting, const Word *word, bool may_be_size) {
    const bool counted = is_digit(*word->text);
    const uint64_t count = counted ? strtoull(word->text, NULL, 10) : 1;
    const size_t unit = unit_of(word + counted);
    if (unit == COUNT_OF(unit_words) || count == 0 || count > MIB || strchr(word->text, '.')) {
        return 0;
    }
    const TimeUnit time_unit = unit_words[unit].time_unit;
    if (time_unit != TIME_AUTO) {
        const bool ticks = count == 100 && time_unit == TIME_NS;
        const bool suits = (waiting & 1U << ROLE_TIME) && (!counted || ticks);
        units->time_unit = suits ? (ticks ? TIME_100NS : time_unit) : units->time_unit;
        return suits ? 1U + counted : 0;
    }
    if ((counted && !may_be_size) || !(waiting & (1U << ROLE_ADDRESS | 1U << ROLE_SIZE))) {
        return 0;
    }
    const uint32_t bytes = (uint32_t)min_u64(count * unit_words[unit].bytes, SOME_UNIT);
    units->address_bytes = waiting & 1U << ROLE_ADDRESS ? bytes : units->address_bytes;
    units->size_bytes = waiting & 1U << ROLE_SIZE ? bytes : units->size_bytes;
    return 1U + counted;
}

/* "1 = write" or "write: 1". Without the sign it counts only after the op's name, since
 * "1 write" may be a count. Returns the words used. */
static uint32_t take_code(Units *units, const Word *word, bool after_op) {
    uint32_t last = 1;
    while (last < 3 && is_one_of(" = : is are for means if a flag ", &word[last])) {
        last++;
    }
    const bool code_first = is_digit(*word->text);
    const Word *const code = code_first ? word : &word[last];
    const Word *const op = code_first ? &word[last] : word;
    const bool plural = is_one_of(" are for ", &word[1]); /* "writes: 1" is a count */
    const bool writes = is_one_of(plural ? " w write writes " : " w write ", op);
    if (!is_one_of(" 0 1 ", code) ||
        (!writes && !is_one_of(plural ? " r read reads " : " r read ", op)) ||
        (last == 1 && !after_op)) {
        return 0;
    }
    units->write_code = writes == (*code->text == '1') ? ONE_WRITES : ZERO_WRITES;
    return last + 1;
}

/* In a bare list of names, "offset bytes" and "address sectors" are two columns. */
static bool may_be_unit(const Word *word, const Word *before, bool is_name) {
    return is_name || word->bracketed || role_of(word) == ROLE_NONE ||
           is_one_of(" in are is unit units of = : ", before);
}

/* The roles that a unit at `word` belongs to: "byte offsets" has its own, unlike "512-byte blocks".
 */
static uint32_t roles_of_unit(const Word *word, const Word *before, uint32_t waiting) {
    const Role next = role_of(&word[1]);
    const bool leads = is_one_of(" nanosecond microsecond millisecond byte ", word) &&
                       !is_digit(*before->text) && !word[1].opens_clause;
    return waiting || !leads || next == ROLE_NONE ? waiting : 1U << next;
}

/* "in 4KB" and "are 4KB pages" give a unit, where "size: 4KB" gives a value. */
static bool counts_in_size(const Word *word, const Word *before) {
    return is_one_of(" in ", before) ||
           (is_one_of(" are ", before) && is_one_of(" pages blocks units sectors ", &word[2]));
}

static bool is_past(const Word *word) {
    return is_one_of(past, word) ||
           (is_one_of(" converted ", word) && is_one_of(" from ", &word[1]));
}

/* The bytes in "sector size: 4096", or 0. Linux counts 512 whatever the drive's, so it is a hint.
 */
static uint32_t sector_size(const Word *word) {
    const bool named = is_one_of(" sector lba ", word) && is_one_of(" size ", &word[1]);
    const Word *const value = &word[2 + is_one_of(" = : is of ", &word[2])];
    return named && is_one_of(" 1024 2048 4096 ", value) ? (uint32_t)strtoul(value->text, NULL, 10)
                                                         : 0;
}

/* Takes back what the line as a whole shows to be no statement about the rows. */
static void reconsider(Claims *claims, const Words *words) {
    for (const Word *word = words->items; word < words->items + words->count; word++) {
        if (is_one_of(" divided multiplied ", word)) {
            claims->hinted = units_over(claims->units, claims->hinted);
            claims->units = (Units){0};
        }
        const bool tally = is_one_of(" read write ", word) && is_one_of(" = : ", &word[1]) &&
                           is_digit(*word[2].text) && strlen(word[2].text) > 1;
        claims->units.write_code = tally ? WRITE_CODE_NONE : claims->units.write_code;
        if (sector_size(word)) {
            claims->hinted.address_bytes = claims->hinted.size_bytes = sector_size(word);
        }
    }
}

Claims claims_read(const char *text, bool is_name) {
    Words words = {0};
    split(text, &words);
    Claims claims = {0};
    Units *units = &claims.units;
    /* "Units: us, bytes" and "all values in bytes" speak of every column. */
    const bool of_all = is_one_of(is_name ? " unit units " : " unit units all ", &words.items[0]);
    uint32_t waiting = of_all ? 1U << ROLE_TIME | 1U << ROLE_ADDRESS | 1U << ROLE_SIZE
                              : 0; /* roles that a unit would belong to */
    for (uint32_t i = 0, used; i < words.count; i += max_u32(used, 1)) {
        const Word *const word = &words.items[i];
        const Word *const before = &words.items[i > 0 ? i - 1 : MOST_WORDS];
        units = is_past(word) ? &claims.hinted : word->opens_clause ? &claims.units : units;
        used = take_code(units, word, is_name || (claims.roles & 1U << ROLE_OP));
        if (!used && may_be_unit(word, before, is_name || (of_all && !claims.roles)) &&
            !has_value(word)) {
            used = take_unit(units, roles_of_unit(word, before, waiting), word,
                             is_name || counts_in_size(word, before));
        }
        const Role role = used ? ROLE_NONE : role_of(word);
        const bool qualified =
            is_one_of(qualifiers, before) && (role == ROLE_TIME || role == ROLE_SIZE);
        if (role != ROLE_NONE && !qualified) {
            claims.roles |= word->bracketed && is_name ? 0 : 1U << role;
            waiting = (is_one_of(" and ", before) ? waiting : 0) | 1U << role;
        } else if (used || !is_one_of(links, word)) {
            claims.other_words |= !used && !word->bracketed;
            waiting = used && of_all && !claims.roles ? waiting : 0;
        }
    }
    reconsider(&claims, &words);
    return claims;
}
