/* Numbers with units, read and written the same way in every locale. */
#ifndef SUPPORT_UNITS_H
#define SUPPORT_UNITS_H

#include <stdbool.h>

enum quantity { QUANTITY_NUMBER, QUANTITY_RATE, QUANTITY_SIZE, QUANTITY_TIME };

/* Reads "2.5 Gbit/s", "OC-192", "12 MB", "3 ms" or "inf" in bit/s, bits or seconds. Returns NULL,
 * or a phrase that says what is wrong and how to write it. The caller checks the range. */
const char *parse_quantity(const char *text, enum quantity kind, double *value);

/* The speed in a link's free-text label, such as "Lit Fibre (10 Gbps)" or "2x10Gb/s". False when
 * it names none, or leaves room for doubt. */
bool parse_speed_label(const char *label, double *rate);

/* Returned by value, so that `format_number(x).text` can be an argument of printf. */
struct short_text {
    char text[40];
};

/* For people: four significant digits, with a prefix from 1000 up ("2.5G"), or "inf". */
struct short_text format_quantity(double value, enum quantity kind);

/* For files: the shortest text that reads back as the same double. */
struct short_text format_exact(double value);

#endif
