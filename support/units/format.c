/* Numbers as text. */
#include "support/units/units.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Replaces the locale's decimal mark, which may take several bytes, by a point. */
static struct short_text with_point(struct short_text number) {
    char *mark = number.text + strspn(number.text, "-0123456789");
    size_t length = strcspn(mark, "e0123456789");
    if (length && mark[length]) {
        *mark = '.';
        memmove(mark + 1, mark + length, strlen(mark + length) + 1);
    }
    return number;
}

static struct short_text in_locale(double value, int digits) {
    struct short_text number;
    snprintf(number.text, sizeof number.text, "%.*g", digits, value);
    return number;
}

static struct short_text with_suffix(double value, const char *suffix) {
    bool whole = fabs(value) >= 9999.5 && fabs(value) < 1e9;
    struct short_text number =
        with_point(whole ? in_locale(round(value), 10) : in_locale(value, 4));
    size_t used = strlen(number.text);
    snprintf(number.text + used, sizeof number.text - used, "%s", suffix);
    return number;
}

/* The thresholds are where four digits round up to the next unit. */
static struct short_text format_data(double value) {
    static const char *const prefixes[] = {"", "k", "M", "G", "T", "P"};
    size_t step = 0;
    for (; fabs(value) >= 999.95 && step + 1 < sizeof prefixes / sizeof *prefixes; step++)
        value /= 1000;
    return with_suffix(value, prefixes[step]);
}

static struct short_text format_time(double value) {
    static const char *const units[] = {" s", " ms", " us", " ns"};
    size_t step = 0;
    for (; value != 0 && fabs(value) < 0.99995 && step + 1 < sizeof units / sizeof *units; step++)
        value *= 1000;
    return with_suffix(value, units[step]);
}

struct short_text format_quantity(double value, enum quantity kind) {
    if (!isfinite(value))
        return format_exact(value);
    if (kind == QUANTITY_RATE || kind == QUANTITY_SIZE)
        return format_data(value);
    return kind == QUANTITY_TIME ? format_time(value) : with_suffix(value, "");
}

struct short_text format_long_time(double seconds) {
    if (seconds >= 2 * 86400)
        return with_suffix(seconds / 86400, " days");
    if (seconds >= 3600)
        return with_suffix(seconds / 3600, " h");
    return seconds >= 120 ? with_suffix(seconds / 60, " min") : format_time(seconds);
}

struct short_text format_buffer(struct buffer_size size) {
    static const char *const units[] = {" kB", " MB", " GB", " TB"};
    if (size.is_time || !isfinite(size.amount))
        return format_quantity(size.amount, QUANTITY_TIME);
    if (size.amount < 8000)
        return with_suffix(size.amount, " bit");
    double value = size.amount / 8000;
    size_t step = 0;
    for (; value >= 999.95 && step + 1 < sizeof units / sizeof *units; step++)
        value /= 1000;
    return with_suffix(value, units[step]);
}

struct short_text format_exact(double value) {
    if (isnan(value))
        return (struct short_text){"nan"};
    int digits = DBL_DIG;
    struct short_text number = in_locale(value, digits);
    while (digits < DBL_DECIMAL_DIG && strtod(number.text, NULL) != value)
        number = in_locale(value, ++digits);
    return with_point(number);
}
