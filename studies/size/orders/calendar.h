/* The months of a plan, as dates. */
#ifndef STUDIES_SIZE_ORDERS_CALENDAR_H
#define STUDIES_SIZE_ORDERS_CALENDAR_H

#include "support/context.h"
#include "support/units/units.h"

enum { MOST_YEARS = 10, MOST_MONTHS = 12 * MOST_YEARS };

struct calendar {
    int year, month, day; /* of the start, as they are written */
    int months;           /* of the horizon */
    int lead_months, lead_days;
};

/* Reads "3y", "2027-01" and "3mo". A NULL start is the first of next month, and a NULL lead time is
 * none. */
bool read_calendar(buftail_context *ctx, const char *horizon, const char *start,
                   const char *lead_time, struct calendar *calendar);

/* "2027-04-01": the day on which a month of the plan begins, and the last to order for it. */
struct short_text service_date(const struct calendar *calendar, int month);
struct short_text order_date(const struct calendar *calendar, int month);

/* Whether an order for this month was due before the start. */
bool is_too_late(const struct calendar *calendar, int month);

/* The first month that an order placed at the start is in time for. */
int first_timely_month(const struct calendar *calendar);

/* The year of the plan, from 0, in which an order for this month is placed. */
int order_year(const struct calendar *calendar, int month);

#endif
