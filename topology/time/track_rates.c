#include "topology/time/track_rates.h"

#include <math.h>
#include <stdlib.h>

static const double wrap_32 = 0x1p32, wrap_64 = 0x1p64;

/* A count still gives the mean across one lost poll. Across more, that would smooth away the peaks
 * that are looked for. */
static const double most_steps_bridged = 2.5;

static int by_time(const void *left, const void *right) {
    const struct reading *a = left, *b = right;
    if (a->time != b->time)
        return a->time < b->time ? -1 : 1;
    if (isnan(a->value) || isnan(b->value))
        return !isnan(b->value) - !isnan(a->value);
    return (a->value > b->value) - (a->value < b->value);
}

static void put_in_order(struct track *track, struct reading_doubts *doubts) {
    struct reading *readings = track->readings;
    size_t rising = 1, kept = 0;
    while (rising < track->count && readings[rising - 1].time < readings[rising].time)
        rising++;
    if (rising >= track->count)
        return;
    qsort(readings, track->count, sizeof *readings, by_time);
    for (size_t i = 1, alike = 1; i < track->count; i++) {
        struct reading *last = &readings[kept];
        if (readings[i].time != last->time) {
            readings[++kept] = readings[i];
            alike = 1;
        } else if (!isnan(readings[i].value) && readings[i].value != last->value) {
            last->value += (readings[i].value - last->value) / (double)++alike;
            note_doubt(doubts, DOUBT_REPEATED_TIME, track, last->time, 0);
        }
    }
    track->count = kept + 1;
}

static int by_value(const void *left, const void *right) {
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

/* The interval that most of the time is read at. Only those count that are like the one before, so
 * that gaps do not. Without any such, it is the shortest. */
static double usual_step(const struct track *track) {
    enum { MOST_SAMPLED = 512 };
    double intervals[MOST_SAMPLED], total = 0, shortest = NAN;
    size_t count = 0, stride = track->count / MOST_SAMPLED + 1;
    const struct reading *readings = track->readings;
    for (size_t i = 1; i < track->count && count < MOST_SAMPLED; i += stride) {
        double interval = readings[i].time - readings[i - 1].time;
        shortest = fmin(shortest, interval);
        if (i > 1 && fabs(readings[i - 1].time - readings[i - 2].time - interval) < interval / 4)
            total += intervals[count++] = interval;
    }
    qsort(intervals, count, sizeof *intervals, by_value);
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += intervals[i];
        if (sum >= total / 2)
            return intervals[i];
    }
    return shortest;
}

struct trend {
    size_t rises, falls;
    double highest;
    bool is_whole; /* in the file's unit */
};

static struct trend trend_of(const struct track *track) {
    struct trend trend = {.is_whole = true};
    double last = NAN, scale = track_scale(track);
    for (size_t i = 0; i < track->count; i++) {
        double value = track->readings[i].value;
        if (isnan(value))
            continue;
        trend.rises += value > last;
        trend.falls += value < last;
        trend.highest = value > trend.highest ? value : trend.highest;
        trend.is_whole = trend.is_whole && value / scale == floor(value / scale);
        last = value;
    }
    return trend;
}

/* Bytes that hardly ever fall are a count, also of an idle link. So are those of a busy 32-bit
 * counter, which fall often but fill its range, and would be too many for a second. Plain numbers
 * might be a rate that grows, and are a count only if the link could not carry them. */
static bool is_running_count(const struct track *track, struct trend trend, double capacity) {
    size_t rises_a_fall = trend.highest > 10 * capacity ? 3 : 4;
    bool climbs = trend.rises > 0 && trend.falls * rises_a_fall <= trend.rises;
    double plain = trend.highest / track_scale(track);
    bool wraps = trend.is_whole && plain < wrap_32 && plain > 0.8 * wrap_32 &&
                 trend.highest > 1.5 * capacity;
    if (track->unit.kind == READING_AMOUNT)
        return climbs || wraps || (trend.rises + trend.falls == 0 && trend.is_whole);
    if (track->unit.kind == READING_UNSTATED)
        return climbs && trend.rises > 2 && trend.is_whole && trend.highest > 1.5 * capacity;
    return track->unit.kind == READING_COUNT;
}

/* A fall is a wrap or a restart. Read as a wrap, a restart gives a rate that has nothing to do with
 * those beside it. */
static bool is_wrap(const struct reading *rates, size_t count, size_t at, double capacity) {
    double beside = NAN;
    for (size_t i = at > 3 ? at - 3 : 0; i < count && i <= at + 3; i++)
        beside = i == at ? beside : fmax(beside, fabs(rates[i].value));
    return -rates[at].value <= fmin(1.05 * capacity, 2 * beside);
}

static void take_differences(struct track *track, struct trend trend, double capacity,
                             struct reading_doubts *doubts) {
    struct reading *readings = track->readings;
    size_t count = 0;
    for (size_t i = 0; i < track->count; i++)
        if (readings[i].value >= 0)
            readings[count++] = readings[i];
    track->count = count;
    double scale = track_scale(track);
    double range = scale * (trend.highest < scale * wrap_32 ? wrap_32 : wrap_64);
    /* For now, a rate across a fall is negative. */
    for (size_t i = count; i-- > 0;) {
        double interval = i ? readings[i].time - readings[i - 1].time : INFINITY;
        double bits = i ? readings[i].value - readings[i - 1].value : 0;
        bool is_bridged = interval <= most_steps_bridged * track->step;
        readings[i].value = is_bridged ? (bits < 0 ? -(bits + range) : bits) / interval : NAN;
    }
    double fastest = 0;
    for (size_t i = 0; i < count; i++) {
        if (readings[i].value < 0 && !is_wrap(readings, count, i, capacity)) {
            note_doubt(doubts, DOUBT_RESTART, track, readings[i].time, 0);
            readings[i].value = NAN;
        }
        readings[i].value = fabs(readings[i].value);
        fastest = fmax(fastest, readings[i].value);
    }
    if (fastest * track->step > 0.7 * range && capacity * track->step > range)
        note_doubt(doubts, DOUBT_LOST_WRAPS, track, NAN, range / track->step);
}

/* Graphs draw one direction below the axis. Otherwise a negative rate is a derivative across a
 * restart. */
static void settle_signs(struct track *track, struct trend trend, struct reading_doubts *doubts) {
    for (size_t i = 0; i < track->count; i++) {
        struct reading *reading = &track->readings[i];
        if (reading->value < 0 && trend.highest > 0)
            note_doubt(doubts, DOUBT_NEGATIVE, track, reading->time, 0);
        if (reading->value < 0)
            reading->value = trend.highest > 0 ? NAN : -reading->value;
    }
}

void track_make_rates(const buftail_model *model, struct track *track,
                      struct reading_doubts *doubts) {
    put_in_order(track, doubts);
    track->step = usual_step(track);
    struct trend trend = trend_of(track);
    double capacity = place_capacity(model, track->place);
    if (track->way_is_assumed)
        note_doubt(doubts, DOUBT_WAY, track, NAN, 0);
    if (track->place.kind == PLACE_PAIR || !is_running_count(track, trend, capacity)) {
        if (track->unit.kind == READING_AMOUNT && trend.highest > 0)
            note_doubt(doubts, DOUBT_BYTES, track, NAN, 0);
        else if (track->unit.kind == READING_UNSTATED && track->place.kind != PLACE_PAIR &&
                 trend.rises > 20 && trend.falls * 50 <= trend.rises && trend.is_whole)
            note_doubt(doubts, DOUBT_ONLY_RISES, track, NAN, 0);
        else if (track->unit_is_assumed)
            note_doubt(doubts, track->unit.kind ? DOUBT_STORED_BYTES : DOUBT_UNIT, track, NAN, 0);
        settle_signs(track, trend, doubts);
        return;
    }
    if (track->unit.kind == READING_UNSTATED) {
        note_doubt(doubts, DOUBT_COUNT, track, NAN, 0);
        track->unit.unit = BYTES_UNIT;
        trend.highest *= 8;
        for (size_t i = 0; i < track->count; i++)
            track->readings[i].value *= 8;
    }
    track->unit.kind = READING_COUNT;
    track->stamp_is_end = true;
    take_differences(track, trend, capacity, doubts);
}
