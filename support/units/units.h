/* Numbers with units, read and written the same way in every locale. */
#ifndef SUPPORT_UNITS_UNITS_H
#define SUPPORT_UNITS_UNITS_H

#include "support/units/buffer_size.h"
#include "support/words.h"

enum quantity { QUANTITY_NUMBER, QUANTITY_RATE, QUANTITY_SIZE, QUANTITY_TIME, QUANTITY_FREQUENCY };

#define SECONDS_A_YEAR (365 * 86400.0)

/* Multiplies by factor * 10^power. */
struct unit {
    double factor;
    int power;
    bool prefix_only; /* "G", which leaves open whether bits or bytes are meant */
};
#define BASE_UNIT ((struct unit){.factor = 1})

/* Reads "Mbit/s", "kB", "ms" or "per hour". Returns NULL, or a phrase as parse_quantity does. */
const char *parse_unit(struct span text, enum quantity kind, struct unit *unit);

/* The unit of a rate, which may also be an amount over a time: "GB/h" or "bytes per 5 min". */
const char *parse_load_unit(const char *text, struct unit *unit);

/* Reads "2.5 Gbit/s", "OC-192", "12 MB", "3 ms" or "inf" in bit/s, bits or seconds. Returns NULL,
 * or a phrase that says what is wrong and how to write it. The caller checks the range. */
const char *parse_quantity(const char *text, enum quantity kind, double *value);

/* The same where plain numbers have a unit, such as the one in a column's heading. */
const char *parse_quantity_in(const char *text, enum quantity kind, struct unit plain,
                              double *value);

/* Reads "32MB", plain bits, "50ms" or "inf", none of them negative. Returns NULL, or a phrase. */
const char *parse_buffer(const char *text, struct buffer_size *size);

/* Reads a standard line such as "OC-192c", "STM-4", "DS3" or "GigE" from the start of the text.
 * Returns its end, or NULL. */
const char *scan_line_rate(const char *text, double *rate);

/* The speed in a link's free-text label, such as "Lit Fibre (10 Gbps)" or "2x10Gb/s". False when
 * it names none, or leaves room for doubt. */
bool parse_speed_label(const char *label, double *rate);

/* Returned by value, so that `format_number(x).text` can be an argument of printf. */
struct short_text {
    char text[40];
};

/* For people: four significant digits, or "inf". Rates and sizes take a prefix from 1000 up
 * ("2.5G"), and times a unit ("3 ms"). */
struct short_text format_quantity(double value, enum quantity kind);

/* For people, always with a unit: "50 ms", "32 MB", "12 bit" or "inf". */
struct short_text format_buffer(struct buffer_size size);

/* In seconds, minutes, hours or days. */
struct short_text format_long_time(double seconds);

/* For files: the shortest text that reads back as the same double. */
struct short_text format_exact(double value);

#endif
