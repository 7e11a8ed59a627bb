#include "topology/time/hours.h"

#include "support/words.h"

#include <string.h>

enum { MINUTES_A_DAY = 24 * 60, EVERY_DAY = 0x7F };

/* These advance the text past what they read, and return -1 for what is not understood. */

static bool take_dash(const char **text) {
    const char *at = skip_spaces(*text);
    size_t length = *at == '-' ? 1 : strncmp(at, "–", strlen("–")) == 0 ? strlen("–") : 0;
    *text = skip_spaces(at + length);
    return length > 0;
}

static int take_day(const char **text) {
    struct span word = {*text, 0};
    for (; is_letter(**text); ++*text)
        word.length++;
    return span_rank(word, "mon|tue|wed|thu|fri|sat|sun|monday|tuesday|wednesday|thursday|friday|"
                           "saturday|sunday") %
           7;
}

/* A bit for each day. */
static int take_days(const char **text) {
    int days = 0;
    while (is_letter(**text)) {
        int day = take_day(text), last = take_dash(text) ? take_day(text) : day;
        if (day < 0 || last < 0)
            return -1;
        for (days |= 1 << last; day != last; day = (day + 1) % 7)
            days |= 1 << day;
        *text += strspn(*text, ", ");
    }
    return days ? days : EVERY_DAY;
}

static int take_minute(const char **text) {
    const char *c = *text;
    if (!is_digit(*c))
        return -1;
    int hour = *c++ - '0', minute = 0;
    if (is_digit(*c))
        hour = 10 * hour + (*c++ - '0');
    if (*c == ':' && is_digit(c[1]) && is_digit(c[2])) {
        minute = 10 * (c[1] - '0') + (c[2] - '0');
        c += 3;
    }
    *text = c;
    return minute < 60 && 60 * hour + minute <= MINUTES_A_DAY ? 60 * hour + minute : -1;
}

static void choose(bool *chosen, int days, int start, int end) {
    for (int day = 0; day < 7; day++)
        for (int minute = start; days >> day & 1 && minute < end; minute++)
            chosen[(day * MINUTES_A_DAY + minute) % MINUTES_A_WEEK] = true;
}

static bool take_part(const char **text, bool *chosen) {
    const char *first = *text;
    int days = take_days(text);
    if (days > 0 && !is_digit(**text))
        choose(chosen, days, 0, MINUTES_A_DAY);
    while (days > 0 && is_digit(**text)) {
        int start = take_minute(text), end = take_dash(text) ? take_minute(text) : -1;
        if (start < 0 || end < 0 || start == end)
            return false;
        choose(chosen, days, start, end > start ? end : end + MINUTES_A_DAY);
        *text += strspn(*text, ", ");
    }
    return days > 0 && *text > first;
}

bool parse_hours(buftail_context *ctx, const char *text, bool chosen[MINUTES_A_WEEK]) {
    memset(chosen, !text, MINUTES_A_WEEK);
    for (const char *rest = text; rest && (*rest || rest == text); rest += strspn(rest, "; ")) {
        rest = skip_spaces(rest);
        if (!take_part(&rest, chosen))
            return fail(ctx, BUFTAIL_BAD_USAGE,
                        "--hours '%.200s': expected days, hours or both, as in 'Mon-Fri "
                        "08:00-18:00', 'Sat,Sun' or '22:00-06:00'",
                        text);
    }
    return true;
}
