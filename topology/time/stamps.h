/* The times of readings, as monitoring tools and spreadsheets write them. */
#ifndef TOPOLOGY_TIME_STAMPS_H
#define TOPOLOGY_TIME_STAMPS_H

#include <stdbool.h>
#include <stddef.h>

enum { DAY = 86400 };

enum stamp_kind {
    STAMP_LOCAL,       /* it names no zone, and `time` is what the clock showed */
    STAMP_WITH_OFFSET, /* `time` is in UTC, and `offset` tells the local time */
    STAMP_UTC
};

struct stamp {
    double time; /* in seconds since 1970 */
    enum stamp_kind kind;
    int offset;
};

enum date_order { ORDER_UNKNOWN, DAY_FIRST, MONTH_FIRST };

/* What one file's stamps share. It starts zeroed, or with the order of 03/04/2026. */
struct stamp_style {
    enum date_order order;
    double number_unit; /* in seconds, set by the first plain number */
    char date[32];      /* the last one, which most rows repeat */
    size_t date_length;
    double midnight;
};

/* Reads a date with an optional clock and zone, a count of seconds (or ms, us or ns) since 1970, or
 * a spreadsheet's count of days. Only the years from 1970 to 2109 are times. */
bool parse_stamp(struct stamp_style *style, const char *text, struct stamp *stamp);

/* The same for a number that has been read. */
bool stamp_of_number(struct stamp_style *style, double number, struct stamp *stamp);

/* Finds "20040301-0005", "2004-03-01T00-05" or the like in the last part of a path. */
bool stamp_in_name(const char *path, struct stamp *stamp);

/* "Z", "UTC", "+01:00" or "GMT-0500", in seconds. */
bool parse_utc_offset(const char *text, int *offset);

#endif
