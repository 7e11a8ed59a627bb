#define _GNU_SOURCE /* for strptime and timegm */

#include "topology/time/stamps.h"

#include "support/memory.h"
#include "support/units/decimal.h"

#include <math.h>
#include <string.h>
#include <strings.h>
#include <time.h>

static const double latest_time = 4417977600; /* the start of 2110 */
static const double days_before_1970 = 25569; /* since 1899-12-30, where spreadsheets start */

static const struct {
    const char *format;
    enum date_order order;
} date_formats[] = {
    {"%Y-%m-%d", ORDER_UNKNOWN},    {"%Y/%m/%d", ORDER_UNKNOWN},     {"%Y.%m.%d", ORDER_UNKNOWN},
    {"%d.%m.%Y", ORDER_UNKNOWN},    {"%d.%m.%y", ORDER_UNKNOWN},     {"%d/%m/%Y", DAY_FIRST},
    {"%m/%d/%Y", MONTH_FIRST},      {"%d/%m/%y", DAY_FIRST},         {"%m/%d/%y", MONTH_FIRST},
    {"%d-%m-%Y", DAY_FIRST},        {"%m-%d-%Y", MONTH_FIRST},       {"%d %b %Y", ORDER_UNKNOWN},
    {"%d-%b-%Y", ORDER_UNKNOWN},    {"%d-%b-%y", ORDER_UNKNOWN},     {"%b %d, %Y", ORDER_UNKNOWN},
    {"%a %Y-%m-%d", ORDER_UNKNOWN}, {"%a, %d %b %Y", ORDER_UNKNOWN},
};

static bool is_in_range(double time) { return time >= 0 && time < latest_time; }

/* NULL unless the text starts with a day of the calendar in this format. */
static const char *scan_date(const char *text, const char *format, double *midnight) {
    struct tm parts = {0};
    const char *end = strptime(text, format, &parts);
    int day = parts.tm_mday;
    if (!end || is_digit(*end))
        return NULL;
    *midnight = (double)timegm(&parts);
    return parts.tm_mday == day && is_in_range(*midnight) ? end : NULL;
}

static const char *take_date(struct stamp_style *style, const char *text) {
    size_t length = style->date_length;
    if (length && strncmp(text, style->date, length) == 0 && !is_digit(text[length]))
        return text + length;
    style->date_length = 0;
    for (size_t i = 0; i < COUNT_OF(date_formats); i++) {
        if (date_formats[i].order != ORDER_UNKNOWN && date_formats[i].order != style->order)
            continue;
        const char *end = scan_date(text, date_formats[i].format, &style->midnight);
        if (end && (size_t)(end - text) < sizeof style->date) {
            style->date_length = (size_t)(end - text);
            memcpy(style->date, text, style->date_length);
            return end;
        }
    }
    return NULL;
}

/* One or two digits; -1 if there are none. */
static int take_pair(const char **text) {
    if (!is_digit(**text))
        return -1;
    int number = *(*text)++ - '0';
    return is_digit(**text) ? 10 * number + (*(*text)++ - '0') : number;
}

static double take_seconds(const char **text) {
    if (**text != ':')
        return 0;
    ++*text;
    double seconds = take_pair(text), place = 1;
    if ((**text == '.' || **text == ',') && seconds >= 0)
        for (++*text; is_digit(**text); ++*text) {
            place /= 10;
            seconds += place * (**text - '0');
        }
    return seconds;
}

static const char *take_clock(const char *text, double *seconds) {
    int hour = take_pair(&text);
    if (hour < 0 || *text++ != ':')
        return NULL;
    int minute = take_pair(&text);
    double second = take_seconds(&text);
    text = skip_spaces(text);
    char half = lower_case(*text);
    if ((half == 'a' || half == 'p') && lower_case(text[1]) == 'm' && hour <= 12) {
        hour = hour % 12 + (half == 'p' ? 12 : 0);
        text = skip_spaces(text + 2);
    }
    *seconds = 3600.0 * hour + 60 * minute + second;
    return minute >= 0 && minute < 60 && second >= 0 && second < 61 && *seconds <= DAY ? text
                                                                                       : NULL;
}

bool parse_utc_offset(const char *text, int *offset) {
    *offset = 0;
    if (span_is(span_of(text), "z|utc|gmt"))
        return true;
    if (strncasecmp(text, "utc", 3) == 0 || strncasecmp(text, "gmt", 3) == 0)
        text += 3;
    char sign = *text;
    if (sign != '+' && sign != '-')
        return false;
    text++;
    int hours = take_pair(&text);
    text += *text == ':';
    int minutes = is_digit(*text) ? take_pair(&text) : 0;
    *offset = (sign == '-' ? -60 : 60) * (60 * hours + minutes);
    return hours >= 0 && hours <= 15 && minutes < 60 && (!*text || strcmp(text, " UTC") == 0);
}

static double unit_of_number(double number) {
    if (number >= 30000 && number < 80000)
        return DAY;
    double unit = 1;
    while (number * unit >= 1e11 && unit > 1e-8)
        unit /= 1000;
    return unit;
}

/* A count of days has too few digits for anything finer than a second. */
bool stamp_of_number(struct stamp_style *style, double number, struct stamp *stamp) {
    if (style->number_unit == 0)
        style->number_unit = unit_of_number(number);
    if (style->number_unit == DAY)
        *stamp = (struct stamp){round((number - days_before_1970) * DAY), STAMP_LOCAL, 0};
    else
        *stamp = (struct stamp){round(number * style->number_unit * 1000) / 1000, STAMP_UTC, 0};
    return is_in_range(stamp->time);
}

static bool parse_number(const char *text, double *value) {
    char plain[40];
    const char *comma = strchr(text, ',');
    if (comma && strlen(text) < sizeof plain) {
        memcpy(plain, text, strlen(text) + 1);
        plain[comma - text] = '.';
        text = plain;
    }
    struct decimal number;
    const char *end = scan_decimal(text, &number);
    if (end && !*end)
        *value = decimal_value(&number, 0);
    return end && !*end;
}

bool parse_stamp(struct stamp_style *style, const char *text, struct stamp *stamp) {
    double number, clock = 0;
    if (parse_number(text, &number))
        return stamp_of_number(style, number, stamp);
    text = take_date(style, text);
    if (text && *text)
        text = take_clock(skip_spaces(text + (strchr("T,_", *text) != NULL)), &clock);
    if (!text)
        return false;
    *stamp = (struct stamp){style->midnight + clock, *text ? STAMP_WITH_OFFSET : STAMP_LOCAL, 0};
    if (*text && !parse_utc_offset(text, &stamp->offset))
        return false;
    stamp->time -= stamp->offset;
    return true;
}

/* The digits from here on, across single signs, as year, month, day and perhaps the clock. */
static bool stamp_at(const char *text, struct stamp *stamp) {
    char digits[] = "00000000000000", iso[32];
    size_t count = 0;
    for (; count < strlen(digits) && is_digit(*text); count++) {
        digits[count] = *text++;
        text += count % 2 && count > 2 && *text && strchr("-_.:T h", *text) && is_digit(text[1]);
    }
    snprintf(iso, sizeof iso, "%.4s-%.2s-%.2s %.2s:%.2s:%.2s%s", digits, digits + 4, digits + 6,
             digits + 8, digits + 10, digits + 12, *text == 'Z' ? "Z" : "");
    struct stamp_style style = {0};
    if (count == 10 && digits[0] == '1' && digits[1] != '9') {
        digits[count] = '\0';
        return parse_stamp(&style, digits, stamp);
    }
    return count >= 8 && count % 2 == 0 && parse_stamp(&style, iso, stamp);
}

bool stamp_in_name(const char *path, struct stamp *stamp) {
    const char *name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    for (const char *c = name; *c; c++)
        if (is_digit(*c) && (c == name || !is_digit(c[-1])) && stamp_at(c, stamp))
            return true;
    return false;
}
