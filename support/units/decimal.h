/* Decimal numbers, read the same way in every locale. */
#ifndef SUPPORT_UNITS_DECIMAL_H
#define SUPPORT_UNITS_DECIMAL_H

#include "support/words.h"

/* The value is the digits, without their point, times 10^exponent. */
struct decimal {
    struct span digits;
    int exponent;
    bool negative;
};

/* Reads "-12.5e3" from the start of the text. Returns its end, or NULL if there is no number. */
const char *scan_decimal(const char *text, struct decimal *number);

/* The double nearest to number * 10^power, so that "0.07k" is exactly 70. */
double decimal_value(const struct decimal *number, int power);

#endif
