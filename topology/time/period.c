#include "topology/time/period.h"

#include <math.h>
#include <stdlib.h>
#include <time.h>

static const char *const days[] = {"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"};

static int offset_of(const struct period *period, int slot) {
    if (!period->utc_offsets || period->slot_count == 0)
        return 0;
    return period->utc_offsets[slot < period->slot_count ? slot : period->slot_count - 1];
}

static struct tm local_parts(const struct period *period, int slot) {
    time_t local = (time_t)llround(slot_start(period, slot)) + offset_of(period, slot);
    struct tm parts = {0};
    gmtime_r(&local, &parts);
    return parts;
}

struct short_text format_slot_iso(const struct period *period, int slot) {
    struct short_text out;
    struct tm parts = local_parts(period, slot);
    size_t used = strftime(out.text, sizeof out.text, "%Y-%m-%dT%H:%M:%S", &parts);
    int minutes = offset_of(period, slot) / 60;
    if (minutes)
        snprintf(out.text + used, sizeof out.text - used, "%c%02d:%02d", minutes < 0 ? '-' : '+',
                 abs(minutes) / 60, abs(minutes) % 60);
    else if (period->zone)
        snprintf(out.text + used, sizeof out.text - used, "Z");
    return out;
}

struct short_text format_slot(const struct period *period, int slot) {
    struct short_text out;
    struct tm parts = local_parts(period, slot);
    size_t used = (size_t)snprintf(out.text, sizeof out.text, "%s ", days[(parts.tm_wday + 6) % 7]);
    strftime(out.text + used, sizeof out.text - used,
             parts.tm_sec ? "%Y-%m-%d %H:%M:%S" : "%Y-%m-%d %H:%M", &parts);
    return out;
}

struct short_text format_hour_of_week(int hour) {
    struct short_text out;
    snprintf(out.text, sizeof out.text, "%s %02d:00", days[hour / 24 % 7], hour % 24);
    return out;
}

/* 1970 began on a Thursday. */
int minute_of_week(double local_time) {
    double week = 60.0 * HOURS_A_WEEK, minutes = floor(local_time / 60) + 3 * 24 * 60;
    return (int)(minutes - week * floor(minutes / week));
}
