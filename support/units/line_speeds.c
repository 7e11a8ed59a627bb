/* The speeds of standard lines. */
#include "support/units/decimal.h"
#include "support/units/units.h"

#define OC_1 51.84e6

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
