#include "topology/records/timestamp.h"

#include "support/words.h"

#include <math.h>
#include <string.h>

/* These advance the text past what they read. */

static bool take_number(const char **text, int most_digits, int most, int *number) {
    int digits = 0;
    for (*number = 0; digits < most_digits && is_digit(**text); digits++)
        *number = 10 * *number + (*(*text)++ - '0');
    return digits > 0 && *number <= most;
}

static bool take_one_of(const char **text, const char *signs) {
    bool found = **text && strchr(signs, **text);
    *text += found;
    return found;
}

static int days_in(int year, int month) {
    bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    return month == 2 ? 28 + leap : 30 + (month + month / 8) % 2;
}

/* In a year that starts in March, the leap day comes last and month lengths repeat every five. */
static int days_since_1970(int year, int month, int day) {
    int years = year - (month <= 2), months = (month + 9) % 12;
    return 365 * years + years / 4 - years / 100 + years / 400 + (153 * months + 2) / 5 + day -
           719469;
}

static bool take_date(const char **text, double *seconds) {
    int year = 0, month = 0, day = 0;
    if (!take_number(text, 4, 9999, &year) || year < 1000 || !take_one_of(text, "-/") ||
        !take_number(text, 2, 12, &month) || month == 0 || !take_one_of(text, "-/") ||
        !take_number(text, 2, days_in(year, month), &day) || day == 0)
        return false;
    *seconds = 86400.0 * days_since_1970(year, month, day);
    return take_one_of(text, " T");
}

static bool take_clock(const char **text, int most_hours, double *seconds) {
    int hour = 0, minute = 0, second = 0;
    if (!take_number(text, 5, most_hours, &hour) || !take_one_of(text, ":") ||
        !take_number(text, 2, 59, &minute) || !take_one_of(text, ":") ||
        !take_number(text, 2, 60, &second))
        return false;
    *seconds += 3600.0 * hour + 60 * minute + second;
    if (!take_one_of(text, ".,"))
        return true;
    double fraction = 0, scale = 1;
    for (; is_digit(**text) && scale < 1e15; ++*text) {
        fraction = 10 * fraction + (**text - '0');
        scale *= 10;
    }
    *seconds += fraction / scale;
    return true;
}

static bool apply_zone(const char *text, double *seconds) {
    int hours = 0, minutes = 0;
    int sign = *text == '-' ? -1 : 1;
    if (!take_one_of(&text, "+-"))
        return !*text || span_is(span_of(text), "z|utc|gmt");
    if (!take_number(&text, 2, 23, &hours))
        return false;
    take_one_of(&text, ":");
    if (*text && !take_number(&text, 2, 59, &minutes))
        return false;
    *seconds -= sign * (3600 * hours + 60 * minutes);
    return !*text;
}

bool parse_timestamp(const char *text, double *seconds) {
    const char *rest = text;
    *seconds = 0;
    if (take_date(&rest, seconds))
        return take_clock(&rest, 23, seconds) && apply_zone(skip_spaces(rest), seconds);
    *seconds = 0;
    return take_clock(&text, 99999, seconds) && !*text;
}

bool has_zone(const char *text) {
    const char *clock = strchr(text, ':');
    return clock && strpbrk(clock, "+-zZuUgG");
}

/* Clocks go back on a Sunday in early April or around the end of October, to 1, 2 or 3 o'clock. */
bool could_end_summer_time(double seconds) {
    double days = floor(seconds / 86400), of_year = fmod(days, 365.25),
           hour = seconds / 3600 - 24 * days;
    bool is_season = (of_year > 88 && of_year < 99) || (of_year > 295 && of_year < 313);
    return fmod(days, 7) == 3 && is_season && hour >= 1 && hour < 4;
}

bool parse_day_first(const char *text, double *seconds) {
    int day = 0, month = 0, year = 0, hour = 0, minute = 0, second = 0;
    if (!take_number(&text, 2, 31, &day) || !take_one_of(&text, "/") ||
        !take_number(&text, 2, 12, &month) || !take_one_of(&text, "/") ||
        !take_number(&text, 4, 9999, &year) || year < 1000 || month == 0 || day == 0 ||
        !take_one_of(&text, " ") || !take_number(&text, 2, 23, &hour) || !take_one_of(&text, ":") ||
        !take_number(&text, 2, 59, &minute) ||
        (take_one_of(&text, ":") && !take_number(&text, 2, 60, &second)))
        return false;
    if (take_one_of(&text, "."))
        text += strspn(text, "0123456789");
    int half = span_rank(span_trim(span_of(text)), "am|pm|");
    if (half == 0 || half == 1)
        hour = hour % 12 + 12 * half;
    *seconds = 86400.0 * days_since_1970(year, month, day) + 3600 * hour + 60 * minute + second;
    return half >= 0;
}
