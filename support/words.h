/* Tests on UTF-8 text that give the same answer in every locale. */
#ifndef SUPPORT_WORDS_H
#define SUPPORT_WORDS_H

#include <stdbool.h>
#include <stddef.h>

/* Part of a longer text. */
struct span {
    const char *text;
    size_t length;
};

static inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
static inline bool is_upper(char c) { return c >= 'A' && c <= 'Z'; }
static inline char lower_case(char c) { return (char)(is_upper(c) ? c - 'A' + 'a' : c); }
static inline bool is_letter(char c) { return lower_case(c) >= 'a' && lower_case(c) <= 'z'; }

struct span span_of(const char *text);

/* The bytes of the space that starts the text, or 0. No-break and thin spaces count. */
size_t space_length(const char *text);
const char *skip_spaces(const char *text);
struct span span_trim(struct span span);

/* The span's place among lower-case words separated by '|', whatever its letter case; or -1. */
int span_rank(struct span span, const char *words);
static inline bool span_is(struct span span, const char *words) {
    return span_rank(span, words) >= 0;
}

/* The length of the longest start of the bytes that is ASCII, or well-formed UTF-8. */
size_t ascii_length(const char *bytes, size_t length);
size_t utf8_length(const char *bytes, size_t length);

#endif
