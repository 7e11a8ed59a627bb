/* The speeds of standard lines, and speeds in free text. */
#include "support/decimal.h"
#include "support/units.h"

#include <math.h>
#include <string.h>

#define OC_1 51.84e6
/* "45 Mbps DS-3" names one speed twice; "10G OC-48" names two. */
#define SAME_SPEED 0.05

enum { LONGEST_UNIT = 16 };

static bool is_word_part(char c) { return is_letter(c) || is_digit(c) || (unsigned char)c >= 0x80; }

static size_t letters_at(const char *text) {
    size_t length = 0;
    while (is_letter(text[length]))
        length++;
    return length;
}

static bool is_among(int level, const int *levels) {
    while (*levels && *levels != level)
        levels++;
    return *levels != 0;
}

/* 0 for a line that no standard defines. */
static double numbered_line(struct span family, int level) {
    static const int sonet[] = {1, 3, 9, 12, 18, 24, 36, 48, 96, 192, 768, 0};
    static const int sdh[] = {1, 4, 16, 64, 256, 0};
    static const double t_carrier[] = {64e3, 1.544e6, 6.312e6, 44.736e6, 274.176e6};
    static const double e_carrier[] = {64e3, 2.048e6, 8.448e6, 34.368e6, 139.264e6};
    if (span_is(family, "oc|sts") && is_among(level, sonet))
        return level * OC_1;
    if (span_is(family, "stm") && is_among(level, sdh))
        return 3 * level * OC_1;
    if (span_is(family, "t|ds") && level <= 4)
        return t_carrier[level];
    return span_is(family, "e") && level <= 4 ? e_carrier[level] : 0;
}

const char *scan_line_rate(const char *text, double *rate) {
    struct span family = {text, letters_at(text)};
    const char *c = text + family.length;
    if (span_is(family, "ge|gbe|gige|fe")) {
        *rate = span_is(family, "fe") ? 1e8 : 1e9;
        return c;
    }
    c += *c == '-' || (*c == ' ' && family.length > 1);
    if (!is_digit(*c))
        return NULL;
    int level = 0;
    for (; is_digit(*c) && level < 1000; c++)
        level = 10 * level + (*c - '0');
    *rate = numbered_line(family, level);
    return *rate > 0 ? c + (lower_case(*c) == 'c') : NULL;
}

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
