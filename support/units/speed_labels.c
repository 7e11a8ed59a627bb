/* Speeds in free text. */
#include "support/units/decimal.h"
#include "support/units/units.h"

#include <math.h>
#include <string.h>

/* "45 Mbps DS-3" names one speed twice; "10G OC-48" names two. */
#define SAME_SPEED 0.05

enum { LONGEST_UNIT = 16 };

static bool is_word_part(char c) { return is_letter(c) || is_digit(c) || (unsigned char)c >= 0x80; }

/* The end of a multiplication sign and the spaces around it, or NULL. */
static const char *scan_times(const char *text) {
    text = skip_spaces(text);
    if (*text == '*' || lower_case(*text) == 'x')
        return skip_spaces(text + 1);
    return strncmp(text, "×", strlen("×")) == 0 ? skip_spaces(text + strlen("×")) : NULL;
}

static bool ends_speed(const char *text) {
    const char *count = scan_times(text);
    return !is_word_part(*text) || (count && is_digit(*count));
}

/* Labels write "10 GB/s" for gigabits as often as not, and "100 m" for metres. */
static const char *scan_number_and_unit(const char *text, double *rate) {
    struct decimal number;
    const char *end = is_digit(*text) ? scan_decimal(text, &number) : NULL;
    if (!end)
        return NULL;
    const char *start = skip_spaces(end);
    for (size_t length = strnlen(start, LONGEST_UNIT); length > 0; length--) {
        struct unit unit;
        if (!ends_speed(start + length) ||
            parse_unit((struct span){start, length}, QUANTITY_RATE, &unit))
            continue;
        if (unit.factor != 1 || (unit.prefix_only && !strchr("kKMGT", *start)))
            return NULL;
        *rate = decimal_value(&number, unit.power);
        return start + length;
    }
    return NULL;
}

static const char *scan_one_line(const char *text, double *rate) {
    const char *end = scan_number_and_unit(text, rate);
    if (!end)
        end = scan_line_rate(text, rate);
    return end && ends_speed(end) ? end : NULL;
}

static const char *scan_count(const char *text, double *count) {
    struct decimal number;
    const char *end = text && is_digit(*text) ? scan_decimal(text, &number) : NULL;
    if (end)
        *count = decimal_value(&number, 0);
    return end;
}

/* "10G", "2 x 10G" or "10GEx24". */
static const char *scan_bundle(const char *text, double *rate) {
    double count = 1;
    const char *end = scan_count(text, &count);
    const char *line = end ? scan_times(end) : NULL;
    end = scan_one_line(line ? line : text, rate);
    if (end && !line) {
        count = 1;
        const char *count_end = scan_count(scan_times(end), &count);
        end = count_end ? count_end : end;
    }
    if (!end || is_word_part(*end))
        return NULL;
    *rate *= count;
    return end;
}

/* Passes a word or sign that is no speed. NULL if it makes a range, a bound or a sum. */
static const char *skip_harmless(const char *text) {
    size_t length = 0;
    while (is_word_part(text[length]))
        length++;
    if (!length)
        return strchr("<>~*?", *text) || (*text == '.' && is_digit(text[1])) ? NULL : text + 1;
    bool doubtful = is_digit(*text) || span_is((struct span){text, length},
                                               "x|nx|×|less|more|below|above|under|over|up|upto|"
                                               "min|max|least|most|or|dual|double|multiple");
    return doubtful ? NULL : text + length;
}

bool parse_speed_label(const char *label, double *rate) {
    if (strchr(label, '+') || strstr(label, "≤") || strstr(label, "≥"))
        return false;
    double first = 0;
    for (const char *c = skip_spaces(label); *c; c = skip_spaces(c)) {
        double speed = 0;
        const char *end = scan_bundle(c, &speed);
        if (end && first == 0)
            first = speed;
        if (end && !(fabs(speed - first) < SAME_SPEED * first))
            return false;
        c = end ? end : skip_harmless(c);
        if (!c)
            return false;
    }
    if (first > 0)
        *rate = first;
    return first > 0;
}
