#define _DEFAULT_SOURCE /* for timegm */
#include "studies/size/orders/calendar.h"

#include "topology/time/stamps.h"

#include <math.h>
#include <stdlib.h>
#include <time.h>

enum { LONGEST_LEAD_DAYS = 3650 };

/* The 31st becomes the last day of a shorter month. */
static time_t month_begins(const struct calendar *calendar, int month) {
    struct tm last = {.tm_year = calendar->year - 1900, .tm_mon = calendar->month + month};
    time_t last_day = timegm(&last);
    return last_day -
           (time_t)DAY * (last.tm_mday > calendar->day ? last.tm_mday - calendar->day : 0);
}

static time_t order_time(const struct calendar *calendar, int month) {
    return month_begins(calendar, month - calendar->lead_months) -
           (time_t)DAY * calendar->lead_days;
}

static struct short_text date_text(time_t moment) {
    struct short_text date = {""};
    struct tm parts;
    if (gmtime_r(&moment, &parts))
        strftime(date.text, sizeof date.text, "%Y-%m-%d", &parts);
    return date;
}

struct short_text service_date(const struct calendar *calendar, int month) {
    return date_text(month_begins(calendar, month));
}

struct short_text order_date(const struct calendar *calendar, int month) {
    return date_text(order_time(calendar, month));
}

bool is_too_late(const struct calendar *calendar, int month) {
    return order_time(calendar, month) < month_begins(calendar, 0);
}

int first_timely_month(const struct calendar *calendar) {
    int month = 0;
    while (is_too_late(calendar, month))
        month++;
    return month;
}

int order_year(const struct calendar *calendar, int month) {
    int year = 0;
    while (order_time(calendar, month) >= month_begins(calendar, 12 * (year + 1)))
        year++;
    return year;
}

/* Whole months, or else whole days. */
static bool parse_length(const char *text, int *months, int *days) {
    if (!is_digit(*text))
        return false;
    char *end;
    double amount = strtod(text, &end);
    struct span unit = span_trim(span_of(end));
    double in_months = span_is(unit, "y|yr|year|years") ? 12 : span_is(unit, "mo|month|months");
    double in_days = span_is(unit, "w|wk|week|weeks") ? 7 : span_is(unit, "d|day|days");
    double count = amount * (in_months + in_days);
    if ((amount > 0 && count == 0) || !(fabs(count - round(count)) < 1e-9) ||
        count > (in_months > 0 ? MOST_MONTHS : LONGEST_LEAD_DAYS))
        return false;
    *(in_months > 0 ? months : days) = (int)round(count);
    return true;
}

static bool parse_start(const char *text, struct calendar *calendar) {
    int *fields[] = {&calendar->year, &calendar->month, &calendar->day};
    size_t count = 0;
    calendar->day = 1;
    for (char *end; count < 3 && is_digit(*text); text = end + (*end == '-' && is_digit(end[1]))) {
        long number = strtol(text, &end, 10);
        *fields[count++] = number < 10000 ? (int)number : 0;
    }
    if (*text || count < 2 || calendar->year < 1970 || calendar->year > 2200 ||
        calendar->month < 1 || calendar->month > 12)
        return false;
    struct tm parts;
    time_t moment = month_begins(calendar, 0);
    return gmtime_r(&moment, &parts) && parts.tm_mday == calendar->day;
}

static void start_next_month(struct calendar *calendar) {
    struct tm today = {0};
    time_t now = time(NULL);
    gmtime_r(&now, &today);
    calendar->year = 1900 + today.tm_year + (today.tm_mon + 1) / 12;
    calendar->month = (today.tm_mon + 1) % 12 + 1;
    calendar->day = 1;
}

bool read_calendar(buftail_context *ctx, const char *horizon, const char *start,
                   const char *lead_time, struct calendar *calendar) {
    int days = 0;
    *calendar = (struct calendar){0};
    if (!parse_length(horizon, &calendar->months, &days) || calendar->months == 0)
        return fail(ctx, BUFTAIL_BAD_USAGE,
                    "--horizon '%s': give whole months or years, up to %d years, as in 18mo or 3y",
                    horizon, MOST_YEARS);
    if (lead_time && !parse_length(lead_time, &calendar->lead_months, &calendar->lead_days))
        return fail(ctx, BUFTAIL_BAD_USAGE,
                    "--lead-time '%s': give whole days, weeks or months, up to %d years, as in "
                    "45d, 6w or 3mo",
                    lead_time, MOST_YEARS);
    if (!start)
        start_next_month(calendar);
    return !start || parse_start(start, calendar) ||
           fail(
               ctx, BUFTAIL_BAD_USAGE,
               "--start '%s': give a month or a day from 1970 to 2200, as in 2027-01 or 2027-01-15",
               start);
}
