#include "support/words.h"

#include <stdint.h>
#include <string.h>

struct span span_of(const char *text) {
    return (struct span){text, strlen(text)};
}

size_t space_length(const char *text) {
    const unsigned char *c = (const unsigned char *)text;
    if (c[0] < 0x80)
        return c[0] == ' ' || (c[0] >= '\t' && c[0] <= '\r');
    if (c[0] == 0xC2 && c[1] == 0xA0)
        return 2;
    bool typographic =
        c[0] == 0xE2 && c[1] == 0x80 && ((c[2] >= 0x80 && c[2] <= 0x8B) || c[2] == 0xAF);
    bool byte_order_mark = c[0] == 0xEF && c[1] == 0xBB && c[2] == 0xBF;
    return typographic || byte_order_mark ? 3 : 0;
}

const char *skip_spaces(const char *text) {
    for (size_t length = space_length(text); length; length = space_length(text))
        text += length;
    return text;
}

static bool is_continuation(char c) { return ((unsigned char)c & 0xC0) == 0x80; }

static bool is_visible_ascii(char c) { return c > ' ' && c <= '~'; }

struct span span_trim(struct span span) {
    if (span.length && is_visible_ascii(span.text[0]) &&
        is_visible_ascii(span.text[span.length - 1]))
        return span;
    const char *start = span.text;
    const char *end = start + span.length;
    while (start < end && space_length(start))
        start += space_length(start);
    while (start < end) {
        const char *last = end - 1;
        while (last > start && is_continuation(*last))
            last--;
        if (!space_length(last))
            break;
        end = last;
    }
    return (struct span){start, start < end ? (size_t)(end - start) : 0};
}

int span_rank(struct span span, const char *words) {
    for (int rank = 0;; rank++) {
        size_t same = 0;
        while (same < span.length && words[same] && words[same] != '|' &&
               words[same] == lower_case(span.text[same]))
            same++;
        if (same == span.length && (!words[same] || words[same] == '|'))
            return rank;
        words = strchr(words + same, '|');
        if (!words)
            return -1;
        words++;
    }
}

/* 0 for a character that is cut short, overlong, a surrogate or past U+10FFFF. */
static size_t multibyte_length(const char *bytes, size_t available) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    unsigned first = (unsigned char)bytes[0];
    size_t length = 2 + (size_t)(first >= 0xE0) + (size_t)(first >= 0xF0);
    if (first < 0xC0 || first > 0xF4 || length > available)
        return 0;
    uint32_t code = first & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if (!is_continuation(bytes[i]))
            return 0;
        code = code << 6 | ((unsigned char)bytes[i] & 0x3FU);
    }
    bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code >= least[length] && code <= 0x10FFFF && !surrogate ? length : 0;
}

static bool eight_are_ascii(const char *bytes) {
    uint64_t eight = 0;
    memcpy(&eight, bytes, sizeof eight);
    return !(eight & 0x8080808080808080U);
}

size_t ascii_length(const char *bytes, size_t length) {
    size_t done = 0;
    while (length - done >= 8 && eight_are_ascii(bytes + done))
        done += 8;
    while (done < length && (unsigned char)bytes[done] < 0x80)
        done++;
    return done;
}

size_t utf8_length(const char *bytes, size_t length) {
    size_t done = 0;
    for (;;) {
        done += ascii_length(bytes + done, length - done);
        size_t step = done < length ? multibyte_length(bytes + done, length - done) : 0;
        if (!step)
            return done;
        done += step;
    }
}
