#include "core/quantity.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

/* digits × 10^exponent */
typedef struct {
    uint64_t digits;
    int32_t exponent;
} Decimal;

typedef struct {
    const char *name;
    uint64_t factor;
} Suffix;

static const Suffix no_suffixes[] = {{"", 1}, {NULL, 0}};

static const Suffix byte_suffixes[] = {{"", 1},      {"B", 1},     {"KiB", KIB}, {"MiB", MIB},
                                       {"GiB", GIB}, {"TiB", TIB}, {"KB", KIB},  {"MB", MIB},
                                       {"GB", GIB},  {"TB", TIB},  {"K", KIB},   {"M", MIB},
                                       {"G", GIB},   {"T", TIB},   {NULL, 0}};

/* As in makers' figures, the decimal prefixes count in thousands here. */
static const Suffix rate_suffixes[] = {
    {"B/s", 1},        {"KiB/s", KIB},       {"MiB/s", MIB},
    {"GiB/s", GIB},    {"TiB/s", TIB},       {"KB/s", 1000},
    {"MB/s", 1000000}, {"GB/s", 1000000000}, {"TB/s", 1000000000000},
    {NULL, 0}};

static const Suffix time_suffixes[] = {{"", 1},
                                       {"ns", 1},
                                       {"us", MICROSECOND},
                                       {"ms", MILLISECOND},
                                       {"s", SECOND},
                                       {"min", 60 * SECOND},
                                       {"h", 3600 * SECOND},
                                       {"\xc2\xb5s", MICROSECOND},
                                       {NULL, 0}};

enum { LARGEST_EXPONENT = 300 };
#define HOUR_NS 3600e9

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static const char *scan_exponent(const char *text, Decimal *number) {
    if (*text != 'e' && *text != 'E') {
        return text;
    }
    const bool negative = text[1] == '-';
    const char *at = text + 1 + (negative || text[1] == '+');
    if (!is_digit(*at)) {
        return text;
    }
    int32_t exponent = 0;
    for (; is_digit(*at) && exponent < LARGEST_EXPONENT; at++) {
        exponent = exponent * 10 + (*at - '0');
    }
    number->exponent += negative ? -exponent : exponent;
    return at;
}

/* Returns the unit after the number, or NULL if there is no number. */
static const char *scan_decimal(const char *text, Decimal *number) {
    *number = (Decimal){0, 0};
    bool fraction = false;
    bool any = false;
    for (; is_digit(*text) || (*text == '.' && !fraction); text++) {
        if (*text == '.') {
            fraction = true;
        } else if (!__builtin_mul_overflow(number->digits, 10U, &(uint64_t){0}) &&
                   number->digits * 10 <= UINT64_MAX - (uint64_t)(*text - '0')) {
            number->digits = number->digits * 10 + (uint64_t)(*text - '0');
            number->exponent -= fraction;
            any = true;
        } else if (!fraction) {
            return NULL;
        }
    }
    text = scan_exponent(text, number);
    return any ? text + strspn(text, " \t") : NULL;
}

static double decimal_value(Decimal number) {
    double power = 1;
    for (int32_t i = 0; i < number.exponent || i < -number.exponent; i++) {
        power *= 10;
    }
    return number.exponent < 0 ? (double)number.digits / power : (double)number.digits * power;
}

/* A fraction is fine where the unit makes it whole ("1.5ms"), or nearly so ("0.1GiB"). */
static bool scale(Decimal number, uint64_t factor, uint64_t *value) {
    if (number.exponent == 0) {
        return !__builtin_mul_overflow(number.digits, factor, value);
    }
    const double exact = decimal_value(number) * (double)factor;
    if (!(exact < 0x1p63) || (factor == 1 && exact != floor(exact))) {
        return false;
    }
    *value = (uint64_t)round(exact);
    return *value > 0 || number.digits == 0;
}

static bool parse_scaled(const char *text, const Suffix *suffixes, uint64_t *value) {
    Decimal number;
    const char *const unit = scan_decimal(text, &number);
    for (; unit && suffixes->name; suffixes++) {
        if (strcasecmp(unit, suffixes->name) == 0) {
            return scale(number, suffixes->factor, value);
        }
    }
    return false;
}

bool parse_count(const char *text, uint64_t *value) {
    return parse_scaled(text, no_suffixes, value);
}

bool parse_bytes(const char *text, uint64_t *value) {
    return parse_scaled(text, byte_suffixes, value) || parse_scaled(text, rate_suffixes, value);
}

bool parse_time(const char *text, uint64_t *ns) {
    return parse_scaled(text, time_suffixes, ns);
}

bool parse_share(const char *text, double *value) {
    Decimal number;
    const char *const unit = scan_decimal(text, &number);
    if (!unit || (*unit && strcmp(unit, "%") != 0)) {
        return false;
    }
    number.exponent -= *unit ? 2 : 0;
    *value = decimal_value(number);
    return isfinite(*value);
}

bool parse_real(const char *text, double *value) {
    return !strchr(text, '%') && parse_share(text, value);
}

static QuantityText with_commas(double value) {
    char digits[32];
    snprintf(digits, sizeof digits, "%.0f", value);
    QuantityText out = {{0}};
    char *end = out.text;
    for (size_t i = 0, length = strlen(digits); i < length; i++) {
        if (i > 0 && is_digit(digits[i - 1]) && (length - i) % 3 == 0) {
            *end++ = ',';
        }
        *end++ = digits[i];
    }
    return out;
}

/* Three significant digits, or none after the point for a whole number. */
static QuantityText with_unit(double value, const char *unit) {
    const double size = fabs(value);
    const int decimals = value == floor(value) || size >= 100 ? 0
                         : size >= 10                         ? 1
                         : size >= 1                          ? 2
                                                              : 3;
    QuantityText out;
    if (size > 0 && size < 0.001) {
        snprintf(out.text, sizeof out.text, "%.1g%s", value, unit);
    } else {
        snprintf(out.text, sizeof out.text, "%.*f%s", decimals, value, unit);
    }
    return out;
}

static QuantityText in_steps(double value, double step, const char *const *units) {
    for (; fabs(value) >= step && units[1]; units++) {
        value /= step;
    }
    return with_unit(value, *units);
}

static QuantityText long_time(double hours) {
    const double days = hours / 24;
    if (days < 5) {
        return with_unit(hours, " h");
    }
    return days < 730 ? with_unit(days, " days") : with_unit(days / 365.25, " years");
}

QuantityText quantity_text(Unit unit, double value) {
    static const char *const times[] = {" ns", " us", " ms", " s", NULL};
    static const char *const sizes[] = {" B", " KiB", " MiB", " GiB", " TiB", " PiB", NULL};
    static const char *const energies[] = {" uJ", " mJ", " J", " kJ", NULL};
    switch (unit) {
    case UNIT_NS:
        return value < 2 * HOUR_NS ? in_steps(value, 1000, times) : long_time(value / HOUR_NS);
    case UNIT_BYTES:
        return in_steps(value, 1024, sizes);
    case UNIT_JOULES:
        return in_steps(value * 1e6, 1000, energies);
    case UNIT_SHARE:
        return with_unit(round(value * 1e6) / 1e4, "%");
    case UNIT_NONE:
        break;
    }
    return fabs(value) >= 1000 ? with_commas(value) : with_unit(value, "");
}
