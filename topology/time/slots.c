#include "topology/time/slots.h"

#include "topology/time/period.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double turn = 6.283185307179586;

/* A rate holds up to the next reading if that comes within so many steps, and else for one step. */
static const double most_steps_held = 1.5;

static double round_step(double step) {
    static const double usual[] = {1,   2,   5,   10,   15,   20,   30,   60,    120,   180,
                                   300, 600, 900, 1200, 1800, 3600, 7200, 21600, 86400, 604800};
    double nearest = usual[0];
    for (size_t i = 1; i < COUNT_OF(usual); i++)
        nearest = fabs(log(usual[i] / step)) < fabs(log(nearest / step)) ? usual[i] : nearest;
    bool is_exact = fmod(step, 30) == 0 && step < DAY / 2.0;
    return !is_exact && fabs(nearest / step - 1) < 0.1 ? nearest : fmax(1, round(step));
}

static int by_step(const void *left, const void *right) {
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

/* The tracks' median step, and the longer of two: fine readings can be averaged, while coarse ones
 * cannot be split. A track with few readings shows its step badly, and if all are such, the
 * shortest step counts. */
static bool common_step(const struct tracks *tracks, double *step) {
    double *steps = allocate(tracks->ctx, tracks->count, sizeof *steps);
    size_t count = 0, longest = 0;
    if (!steps)
        return false;
    for (size_t t = 0; t < tracks->count; t++)
        longest = tracks->items[t].count > longest ? tracks->items[t].count : longest;
    for (size_t t = 0; t < tracks->count; t++)
        if (tracks->items[t].step > 0 &&
            (tracks->items[t].count >= FEW_READINGS || longest < FEW_READINGS))
            steps[count++] = tracks->items[t].step;
    qsort(steps, count, sizeof *steps, by_step);
    *step = count ? round_step(steps[longest < FEW_READINGS ? 0 : count / 2]) : NAN;
    free(steps);
    return true;
}

static bool has_step(const struct track *track, double step) {
    return !(fabs(track->step / step - 1) > 0.2);
}

/* How long after the multiples of the step, counted from `origin`, the readings come: a mean on the
 * circle, within half a step of 0. */
static double phase_of(const struct track *track, double origin, double step) {
    double x = 0, y = 0;
    for (size_t i = 0; i < track->count; i += track->count / 64 + 1) {
        double angle = turn * remainder(track->readings[i].time - origin, step) / step;
        x += cos(angle);
        y += sin(angle);
    }
    return atan2(y, x) / turn * step;
}

/* Polls come a little after the round times that they stand for. */
static double origin_of(const struct tracks *tracks, double step) {
    for (size_t t = 0; t < tracks->count; t++) {
        const struct track *track = &tracks->items[t];
        if (track->count && has_step(track, step)) {
            double phase = round(phase_of(track, 0, step));
            return fabs(phase) < fmin(step / 5, 600) && fmod(phase, 60) != 0 ? 0 : phase;
        }
    }
    return 0;
}

/* Where a track's readings lie among the slots. Sharing each reading between two slots would smooth
 * the series, so a track with the period's step is moved, by less than half a step, to fit them. */
struct placing {
    const struct track *track;
    double origin, step, shift;
    bool snaps;
};

static struct placing placing_of(const struct track *track, double origin, double step) {
    bool snaps = has_step(track, step);
    return (struct placing){track, origin, step, snaps ? phase_of(track, origin, step) : 0, snaps};
}

static double position(const struct placing *placing, double time) {
    double slots = (time - placing->shift - placing->origin) / placing->step;
    double nearest = rint(slots);
    return fabs(slots - nearest) < (placing->snaps ? 0.3 : 1e-6) ? nearest : slots;
}

struct extent {
    double start, end; /* in slots from the origin */
};

static struct extent extent_of(const struct placing *placing, size_t i) {
    const struct track *track = placing->track;
    double time = track->readings[i].time;
    double own_step = placing->snaps ? placing->step : fmin(track->step, placing->step);
    double other = track->stamp_is_end ? time - own_step : time + own_step;
    if (track->stamp_is_end ? i > 0 : i + 1 < track->count) {
        double neighbour = track->readings[track->stamp_is_end ? i - 1 : i + 1].time;
        if (track->unit.kind == READING_COUNT ||
            fabs(neighbour - time) <= most_steps_held * own_step)
            other = neighbour;
    }
    double here = position(placing, time), there = position(placing, other);
    return track->stamp_is_end ? (struct extent){there, here} : (struct extent){here, there};
}

static struct extent extent_of_all(const struct tracks *tracks, double origin, double step) {
    struct extent all = {INFINITY, -INFINITY};
    for (size_t t = 0; t < tracks->count; t++) {
        const struct track *track = &tracks->items[t];
        size_t first = 0, end = track->count;
        while (first < end && isnan(track->readings[first].value))
            first++;
        while (first < end && isnan(track->readings[end - 1].value))
            end--;
        if (first == end)
            continue;
        struct placing placing = placing_of(track, origin, step);
        all.start = fmin(all.start, ceil(extent_of(&placing, first).start - 0.5));
        all.end = fmax(all.end, floor(extent_of(&placing, end - 1).end + 0.5));
    }
    return all;
}

static bool check_size(const struct tracks *tracks, double start, double step, double slots) {
    double series = 0;
    for (size_t t = 0; t < tracks->count; t++)
        series += tracks->items[t].count > 0;
    struct period whole = {.start = start, .step = slots * step};
    return (slots <= MOST_SLOTS && slots * series <= MOST_READINGS) ||
           fail(tracks->ctx, BUFTAIL_BAD_INPUT,
                "the readings run from %s to %s, which makes %.0f slots of %s for %.0f series; the "
                "limit is %d slots, and %d in all series together. Choose a shorter period with "
                "--from and --until, or longer slots with --slot",
                format_slot(&whole, 0).text, format_slot(&whole, 1).text, slots,
                format_quantity(step, QUANTITY_TIME).text, series, MOST_SLOTS, MOST_READINGS);
}

bool choose_slots(const struct tracks *tracks, double from, double until, struct period *period) {
    buftail_context *ctx = tracks->ctx;
    double step, wanted = tracks->request->step;
    if (!common_step(tracks, &step))
        return false;
    if (wanted > 0 && wanted < 0.8 * step)
        return fail(ctx, BUFTAIL_BAD_USAGE,
                    "--slot %s is shorter than the %s between the readings, which cannot be split",
                    format_quantity(wanted, QUANTITY_TIME).text,
                    format_quantity(step, QUANTITY_TIME).text);
    step = wanted > 0 ? round(wanted) : step;
    if (isnan(step) && tracks->reading_count)
        return fail(ctx, BUFTAIL_BAD_INPUT,
                    "each series has one reading, which does not show how long a slot is; give "
                    "more of them, or --slot");
    double origin = origin_of(tracks, step);
    struct extent all = extent_of_all(tracks, origin, step);
    double first = fmax(all.start, ceil((from - origin) / step));
    double slots = fmin(all.end, ceil((until - origin) / step)) - first;
    if (!(slots >= 1) || !(all.end > all.start))
        return fail(ctx, BUFTAIL_BAD_INPUT, "%s",
                    isfinite(from) || isfinite(until)
                        ? "no readings lie between --from and --until; 'info' without them shows "
                          "the period"
                        : "the files hold no readings, or too few to fill one slot");
    if (!check_size(tracks, origin + first * step, step, slots))
        return false;
    *period =
        (struct period){.start = origin + first * step, .step = step, .slot_count = (int)slots};
    return true;
}

void fill_slots(const struct track *track, const struct period *period, double *room,
                float *rates) {
    int count = period->slot_count;
    double *sums = room, *covered = room + count;
    memset(room, 0, 2 * (size_t)count * sizeof *room);
    struct placing placing = placing_of(track, period->start, period->step);
    for (size_t i = 0; i < track->count; i++) {
        struct extent extent = extent_of(&placing, i);
        double value = track->readings[i].value;
        if (isnan(value) || extent.end <= 0 || extent.start >= count)
            continue;
        for (int s = extent.start > 0 ? (int)extent.start : 0; s < count && s < extent.end; s++) {
            double share =
                (extent.end < s + 1 ? extent.end : s + 1) - (extent.start > s ? extent.start : s);
            sums[s] += share * value;
            covered[s] += share;
        }
    }
    for (int s = 0; s < count; s++) {
        double rate = covered[s] >= 0.5 ? sums[s] / covered[s] : NAN;
        rates[s] = rate <= FLT_MAX / MOST_TRACKS ? (float)rate : NAN;
    }
}
