#include "support/table/marks.h"

#include <string.h>

static size_t digits_at(const char *text) {
    size_t count = 0;
    while (is_digit(text[count]))
        count++;
    return count;
}

/* The bytes of a space or apostrophe that comes before three digits, or 0. */
static size_t gap_length(const char *text) {
    size_t length = *text == '\'' ? 1 : space_length(text);
    if (*text == "’"[0] && strncmp(text, "’", strlen("’")) == 0)
        length = strlen("’");
    return length && digits_at(text + length) == 3 ? length : 0;
}

/* "1,234" and "12.500", but not "0,125", "1234.567" or "1.234e5". */
static bool could_be_thousands(const char *digits, const char *end) {
    size_t leading = digits_at(digits);
    bool has_exponent = lower_case(*end) == 'e' && !is_letter(end[1]);
    return leading >= 1 && leading <= 3 && *digits != '0' && end == digits + leading + 4 &&
           !has_exponent;
}

struct marked_number scan_marks(const char *text) {
    struct marked_number number = {.text = text};
    const char *digits = text + (*text == '-' || *text == '+');
    const char *c = digits;
    int points = 0, commas = 0;
    for (;;) {
        c += digits_at(c);
        size_t gap = c > digits ? gap_length(c) : 0;
        if (*c == '.' || *c == ',') {
            points += *c == '.';
            commas += *c == ',';
            number.last_mark = *c++;
        } else if (gap) {
            number.grouped = true;
            c += gap;
        } else {
            break;
        }
    }
    number.end = c;
    if (!number.last_mark)
        return number;
    unsigned last = number.last_mark == '.' ? MARK_POINT : MARK_COMMA;
    bool repeated = (last == MARK_POINT ? points : commas) > 1;
    number.decimal_mark = repeated ? MARK_EITHER ^ last : last;
    if (points + commas == 1 && !number.grouped && could_be_thousands(digits, c))
        number.decimal_mark = MARK_EITHER;
    return number;
}

/* Inner groups may have two digits, as in the Indian 12,34,567. */
bool remove_marks(const struct marked_number *number, unsigned decimal_mark, char *plain) {
    char mark = decimal_mark == MARK_COMMA ? ',' : '.';
    const char *c = number->text;
    if (*c == '-' || *c == '+')
        *plain++ = *c++;
    for (bool first = true;; first = false) {
        size_t count = digits_at(c);
        bool last = c + count == number->end || c[count] == mark;
        if (first && !last && (count < 1 || count > 3 || *c == '0'))
            return false;
        if (!first && count != 3 && (last || count != 2))
            return false;
        memcpy(plain, c, count);
        plain += count;
        c += count;
        if (last)
            break;
        c += *c == '.' || *c == ',' ? 1 : gap_length(c);
    }
    if (c < number->end) {
        *plain++ = '.';
        c++;
    }
    memcpy(plain, c, strlen(c) + 1);
    return c + digits_at(c) == number->end;
}
