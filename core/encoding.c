#include "core/encoding.h"

#include <string.h>

enum { REPLACEMENT = 0xfffd, BYTE_ORDER_MARK = 0xfeff, SAMPLED_BYTES = 512 };

static uint32_t unit_at(const Encoding *encoding, const unsigned char *at) {
    uint32_t unit = 0;
    for (uint32_t i = 0; i < encoding->unit_bytes; i++) {
        unit = unit << 8 | at[encoding->big_endian ? i : encoding->unit_bytes - 1 - i];
    }
    return unit;
}

/* Without a mark, text in the right encoding is mostly ASCII and has no NUL. */
static bool reads_as_text(const Encoding *encoding, const unsigned char *start, size_t length) {
    const size_t units = min_u64(length, SAMPLED_BYTES) / encoding->unit_bytes;
    if (units > 0 && unit_at(encoding, start) == BYTE_ORDER_MARK) {
        return true;
    }
    size_t ascii = 0;
    for (size_t i = 0; i < units; i++) {
        const uint32_t unit = unit_at(encoding, start + i * encoding->unit_bytes);
        if (unit == 0) {
            return false;
        }
        ascii += unit >= '\t' && unit <= '~';
    }
    return units >= 2 && ascii * 2 > units;
}

Encoding encoding_detect(const unsigned char *start, size_t length) {
    static const Encoding wide[] = {{4, false, 0}, {4, true, 0}, {2, false, 0}, {2, true, 0}};
    for (size_t i = 0; i < COUNT_OF(wide); i++) {
        if (reads_as_text(&wide[i], start, length)) {
            return wide[i];
        }
    }
    return (Encoding){.unit_bytes = 1};
}

static char *put_utf8(char *text, uint32_t point) {
    if (point < 0x80) {
        *text++ = (char)point;
        return text;
    }
    uint32_t following = 1U + (point >= 0x800) + (point >= 0x10000);
    *text++ = (char)((0xff80U >> following | point >> 6 * following) & 0xff);
    while (following-- > 0) {
        *text++ = (char)(0x80 | (point >> 6 * following & 0x3f));
    }
    return text;
}

size_t encoding_to_utf8(Encoding *encoding, const unsigned char *wide, size_t length, char *text) {
    char *end = text;
    for (size_t at = 0; at + encoding->unit_bytes <= length; at += encoding->unit_bytes) {
        uint32_t point = unit_at(encoding, wide + at);
        const uint32_t first = encoding->surrogate;
        encoding->surrogate = point >> 10 == 0xd800 >> 10 ? point : 0;
        if (point >> 10 == 0xdc00 >> 10) {
            point = first ? 0x10000 + ((first & 0x3ff) << 10 | (point & 0x3ff)) : REPLACEMENT;
        }
        if (!encoding->surrogate) {
            end = put_utf8(end, point <= 0x10ffff ? point : REPLACEMENT);
        }
    }
    return (size_t)(end - text);
}

const Packing *packing_detect(const unsigned char *start, size_t length) {
    static const struct {
        size_t offset;
        const char *magic;
        Packing packing;
    } known[] = {
        {0, "\x1f\x8b", {"compressed with gzip", "zcat", "gzip"}},
        {0, "\x1f\x9d", {"compressed with compress", "zcat", NULL}},
        {4, "1AY&SY", {"compressed with bzip2", "bzcat", "bzip2"}},
        {0, "\xfd\x37zXZ", {"compressed with xz", "xzcat", "xz"}},
        {0, "\x28\xb5\x2f\xfd", {"compressed with zstd", "zstdcat", "zstd"}},
        {0, "\x50\x2a\x4d\x18", {"compressed with zstd", "zstdcat", "zstd"}}, /* by pzstd */
        {0, "\x04\x22\x4d\x18", {"compressed with lz4", "lz4cat", NULL}},
        {0, "PK\x03\x04", {"compressed as a zip archive", "unzip -p", NULL}},
        {0, "7z\xbc\xaf\x27\x1c", {"compressed as a 7z archive", "7z e -so", NULL}},
        {0, "Rar!\x1a\x07", {"compressed as a rar archive", "unrar p -inul", NULL}},
        {257, "ustar", {"a tar archive", "tar -xOf", NULL}},
        {0, "\x07\x74\x61\x65", {"blktrace's binary output", "blkparse -i", NULL}},
    };
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        const size_t bytes = strlen(known[i].magic);
        if (length >= known[i].offset + bytes &&
            memcmp(start + known[i].offset, known[i].magic, bytes) == 0) {
            return &known[i].packing;
        }
    }
    return NULL;
}
