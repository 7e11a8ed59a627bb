#include "support/units/decimal.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { EXACT_DIGITS = 15, EXACT_POWER = 22, KEPT_DIGITS = 60, LARGEST_EXPONENT = 100000000 };

static const char *skip_digits(const char *text) {
    while (is_digit(*text))
        text++;
    return text;
}

/* An "e" without digits is left alone: it may start a unit. */
static const char *scan_exponent(const char *text, int *exponent) {
    if (lower_case(*text) != 'e')
        return text;
    const char *c = text + 1 + (text[1] == '+' || text[1] == '-');
    if (!is_digit(*c))
        return text;
    int size = 0;
    for (; is_digit(*c); c++)
        if (size < LARGEST_EXPONENT)
            size = 10 * size + (*c - '0');
    *exponent += text[1] == '-' ? -size : size;
    return c;
}

const char *scan_decimal(const char *text, struct decimal *number) {
    const char *start = text + (*text == '+' || *text == '-');
    const char *point = skip_digits(start);
    const char *end = *point == '.' ? skip_digits(point + 1) : point;
    ptrdiff_t decimals = end > point ? end - point - 1 : 0;
    if ((point == start && decimals == 0) || end - start > LARGEST_EXPONENT)
        return NULL;
    *number = (struct decimal){{start, (size_t)(end - start)}, -(int)decimals, *text == '-'};
    return scan_exponent(end, &number->exponent);
}

/* Without a decimal point, strtod does not depend on the locale. */
static double long_value(struct span digits, int exponent) {
    char text[KEPT_DIGITS + 16] = "0";
    size_t used = 1;
    for (size_t i = 0; i < digits.length; i++) {
        char c = digits.text[i];
        if (c == '.' || (c == '0' && used == 1))
            continue;
        if (used < KEPT_DIGITS)
            text[used++] = c;
        else
            exponent++;
    }
    snprintf(text + used, sizeof text - used, "e%d", exponent);
    return strtod(text, NULL);
}

/* Both operands are exact, so the one rounding gives the nearest double (Clinger's fast path). */
static double short_value(struct span digits, int exponent) {
    int64_t whole = 0;
    for (size_t i = 0; i < digits.length; i++)
        if (digits.text[i] != '.')
            whole = 10 * whole + (digits.text[i] - '0');
    double scale = 1;
    for (int i = abs(exponent); i > 0; i--)
        scale *= 10;
    return exponent < 0 ? (double)whole / scale : (double)whole * scale;
}

double decimal_value(const struct decimal *number, int power) {
    int exponent = number->exponent + power;
    bool is_short = number->digits.length <= EXACT_DIGITS && abs(exponent) <= EXACT_POWER;
    double size = (is_short ? short_value : long_value)(number->digits, exponent);
    return number->negative && size > 0 ? -size : size;
}
