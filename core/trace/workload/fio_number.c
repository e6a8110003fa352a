#include "core/trace/workload/fio_number.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define LIMIT (INT64_C(1) << 62)

enum { MOST_NESTING = 32 };

typedef struct {
    const char *at;
    FioBase base;
    bool is_time;
    int64_t bare_unit;
    uint32_t nesting;
    bool failed;
} Parser;

static int64_t fail(Parser *parser) {
    parser->failed = true;
    return 0;
}

static int64_t times(Parser *parser, int64_t a, int64_t b) {
    int64_t product = 0;
    const bool overflows = __builtin_mul_overflow(a, b, &product);
    return overflows || product >= LIMIT || product <= -LIMIT ? fail(parser) : product;
}

static bool is_word(const char *at, size_t length, const char *word) {
    return strlen(word) == length && strncasecmp(at, word, length) == 0;
}

/* Within parentheses times are counted in microseconds, so that their products make sense. */
static int64_t time_unit(Parser *parser, const char *at, size_t length) {
    static const struct {
        const char *name;
        uint64_t us;
    } units[] = {{"us", 1},         {"usec", 1},       {"ms", 1000},    {"msec", 1000},
                 {"s", 1000000},    {"sec", 1000000},  {"m", 60000000}, {"min", 60000000},
                 {"h", 3600000000}, {"d", 86400000000}};
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        if (is_word(at, length, units[i].name)) {
            return (int64_t)units[i].us;
        }
    }
    return fail(parser);
}

static int64_t size_unit(Parser *parser, const char *at, size_t length) {
    static const char prefixes[] = "kmgtp";
    const char *const prefix = strchr(prefixes, tolower((unsigned char)*at));
    if (!prefix) {
        return is_word(at, length, "b") ? 1 : fail(parser);
    }
    /* Whatever its HOWTO says, fio reads 1Gi as 1g. */
    const bool has_i = is_word(at + 1, length - 1, "ib");
    if (!has_i && length > 1 && !is_word(at + 1, length - 1, "b") &&
        !is_word(at + 1, length - 1, "i")) {
        return fail(parser);
    }
    int64_t unit = 1;
    for (const char *step = prefixes; step <= prefix; step++) {
        unit *= has_i ? parser->base.kib : parser->base.k;
    }
    return unit;
}

static int64_t number(Parser *parser) {
    if (!isdigit((unsigned char)*parser->at)) {
        return fail(parser);
    }
    char *end = NULL;
    const bool is_hex = strncasecmp(parser->at, "0x", 2) == 0;
    const int64_t digits = strtoll(parser->at, &end, is_hex ? 16 : 10);
    end += strspn(end, " ");
    size_t length = 0;
    while (isalpha((unsigned char)end[length])) {
        length++;
    }
    parser->at = end + length;
    if (length == 0) {
        return times(parser, digits, parser->nesting ? 1 : parser->bare_unit);
    }
    return times(parser, digits, (parser->is_time ? time_unit : size_unit)(parser, end, length));
}

static bool accept(Parser *parser, char symbol) {
    parser->at += strspn(parser->at, " \t");
    const bool found = !parser->failed && *parser->at == symbol;
    parser->at += found;
    return found;
}

static int64_t sum(Parser *parser);

static int64_t operand(Parser *parser) {
    if (!accept(parser, '(')) {
        return number(parser);
    }
    if (++parser->nesting > MOST_NESTING) {
        return fail(parser);
    }
    const int64_t value = sum(parser);
    parser->nesting--;
    return accept(parser, ')') ? value : fail(parser);
}

static int64_t raised(Parser *parser) {
    const int64_t base = operand(parser);
    if (!accept(parser, '^')) {
        return base;
    }
    const int64_t exponent = operand(parser);
    int64_t value = exponent < 0 || exponent > 62 ? fail(parser) : 1;
    for (int64_t i = 0; i < exponent && !parser->failed; i++) {
        value = times(parser, value, base);
    }
    return value;
}

static int64_t product(Parser *parser) {
    for (int64_t value = raised(parser);;) {
        if (accept(parser, '*')) {
            value = times(parser, value, raised(parser));
            continue;
        }
        const bool divides = accept(parser, '/');
        if (!divides && !accept(parser, '%')) {
            return value;
        }
        const int64_t divisor = raised(parser);
        if (divisor == 0) {
            return fail(parser);
        }
        value = divides ? value / divisor : value % divisor;
    }
}

static int64_t sum(Parser *parser) {
    for (int64_t value = product(parser);;) {
        const bool adds = accept(parser, '+');
        if (!adds && !accept(parser, '-')) {
            return value;
        }
        const int64_t term = product(parser);
        value = times(parser, adds ? value + term : value - term, 1);
    }
}

static bool evaluate(Parser *parser, int64_t scale, uint64_t *value) {
    const int64_t result = times(parser, sum(parser), scale);
    *value = (uint64_t)result;
    return !parser->failed && *parser->at == '\0' && result >= 0;
}

bool fio_number(const char *text, FioBase base, uint64_t *value) {
    return evaluate(&(Parser){.at = text, .base = base, .bare_unit = 1}, 1, value);
}

bool fio_time(const char *text, uint64_t unit_ns, uint64_t *ns) {
    Parser parser = {.at = text, .is_time = true, .bare_unit = (int64_t)(unit_ns / MICROSECOND)};
    return evaluate(&parser, (int64_t)MICROSECOND, ns);
}
