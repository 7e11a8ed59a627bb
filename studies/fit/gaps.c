/* Time that the records do not cover: between two captures, or where a clock jumps. Records stop
 * there at their full pace and go on at it, which traffic that merely dies down does not do. */
#include "studies/fit/repairs.h"
#include "support/memory.h"
#include "support/order.h"
#include "support/units/units.h"

#include <math.h>
#include <stdlib.h>

enum { FEWEST_BESIDE = 10, PACE_FROM = 30, FEWEST_FOR_GAPS = 20 };

#define HOUR 3600.0
#define DAY 86400.0
#define SHORTEST_GAP 120.0
/* A gap is this many times the longest silence beside it, and this many mean spacings. */
#define OVER_SILENCES 5.0
#define OVER_SPACINGS 30.0

struct gap {
    size_t next;         /* the first time after it */
    double from, to;     /* the times on either side */
    double left_out;     /* 0 if it is only a lull */
    double all_left_out; /* with the gaps before it */
    bool is_skipped_hour;
};

struct timeline {
    double *times; /* the flows' starts or ends, rising */
    size_t count;
    bool by_end;
    struct gap *gaps;
    size_t gap_count, gap_room;
    double span, left_out;
};

/* The records on one side of a gap, up to the next. */
struct side {
    size_t count;
    double length;
    double spacing; /* the mean, near the gap */
    double silence; /* the longest, within the gap's own length of it */
};

static double time_of(const struct observed_flow *flow, bool by_end) {
    return by_end ? flow_end(flow) : flow->start;
}

static struct side side_of(const struct timeline *line, size_t g, bool is_later) {
    const struct gap *gap = &line->gaps[g];
    size_t before = g > 0 ? gap[-1].next : 0;
    size_t after = g + 1 < line->gap_count ? gap[1].next : line->count;
    const double *edge = line->times + gap->next - !is_later;
    ptrdiff_t way = is_later ? 1 : -1;
    struct side side = {.count = is_later ? after - gap->next : gap->next - before};
    for (ptrdiff_t i = 1; i < (ptrdiff_t)side.count; i++) {
        if (side.length < gap->to - gap->from)
            side.silence = fmax(side.silence, fabs(edge[way * i] - edge[way * (i - 1)]));
        side.length = fabs(edge[way * i] - *edge);
        if (i <= PACE_FROM)
            side.spacing = side.length / (double)i;
    }
    return side;
}

/* A burst of flows, as of one web page or one export, is no capture. */
static bool is_busy(struct side side, double gap) {
    return side.count >= FEWEST_BESIDE && side.length >= SHORTEST_GAP / 4 &&
           gap >= OVER_SILENCES * side.silence && gap >= OVER_SPACINGS * side.spacing;
}

/* A night without any flow, and the days on either side, take most of 24 hours. */
static bool is_night(const struct timeline *line, size_t g) {
    double gap = line->gaps[g].to - line->gaps[g].from;
    return gap >= 3 * HOUR && gap <= 18 * HOUR &&
           side_of(line, g, false).length + gap + side_of(line, g, true).length >= 22 * HOUR;
}

static void judge_gap(struct timeline *line, size_t g, double night, struct clock_face face) {
    struct gap *gap = &line->gaps[g];
    struct side before = side_of(line, g, false), after = side_of(line, g, true);
    double length = gap->to - gap->from, span = line->span;
    bool is_weekend =
        length > DAY && length < 5 * DAY && fabs(remainder(length - night, DAY)) < 3 * HOUR;
    bool dwarfs_rest = length > 2 * (span - length) && length > HOUR;
    bool is_abrupt = dwarfs_rest ? is_busy(before, length) || is_busy(after, length)
                                 : is_busy(before, length) && is_busy(after, length);
    if (!is_abrupt || is_weekend || (!isnan(night) && is_night(line, g)))
        return;
    double spacing = fmax(before.spacing, after.spacing), hours = HOUR * floor(length / HOUR);
    bool is_whole_hours = hours > 0 && length - hours < fmin(10 * spacing + CLOCK_SLACK, HOUR / 4);
    gap->is_skipped_hour = face.lacks_zone && is_whole_hours && hours == HOUR &&
                           HOUR * ceil(gap->from / HOUR) + HOUR <= gap->to;
    if (gap->is_skipped_hour || length >= span / 50)
        gap->left_out = is_whole_hours ? hours : length - spacing;
}

/* Most files have a record in every short stretch, and need no sorting. */
static bool may_have_gap(buftail_context *ctx, const struct timeline *line, double first,
                         double least) {
    double span = line->span;
    if (2 * span / least >= (double)line->count)
        return true;
    size_t bins = (size_t)(2 * span / least) + 1, filled = 0;
    bool *is_filled = allocate(ctx, bins, sizeof *is_filled);
    for (size_t i = 0; is_filled && i < line->count; i++) {
        size_t bin = (size_t)(2 * (line->times[i] - first) / least);
        filled += !is_filled[bin];
        is_filled[bin] = true;
    }
    free(is_filled);
    return filled < bins;
}

static bool list_gaps(buftail_context *ctx, const struct flow_list *flows, struct timeline *line) {
    double first = INFINITY, last = -INFINITY;
    for (size_t i = 0; i < flows->count; i++) {
        double time = time_of(&flows->items[i], line->by_end);
        if (isfinite(time)) {
            line->times[line->count++] = time;
            first = time < first ? time : first;
            last = time > last ? time : last;
        }
    }
    line->span = last - first;
    double least = fmax(SHORTEST_GAP, fmin(line->span / 50, HOUR));
    if (line->count < FEWEST_FOR_GAPS || !may_have_gap(ctx, line, first, least))
        return keep_going(ctx);
    qsort(line->times, line->count, sizeof *line->times, rising_doubles);
    /* Where records are sparse, silences of that length are usual. */
    double usual = 0;
    for (size_t i = 1; i < line->count; i++)
        usual += fmin(line->times[i] - line->times[i - 1], least) / (double)line->count;
    least = fmax(least, fmin(10 * usual, HOUR));
    for (size_t i = 1; i < line->count; i++) {
        if (line->times[i] - line->times[i - 1] < least)
            continue;
        if (!RESERVE(ctx, line->gaps, line->gap_room, line->gap_count + 1))
            return false;
        line->gaps[line->gap_count++] =
            (struct gap){.next = i, .from = line->times[i - 1], .to = line->times[i]};
    }
    return true;
}

/* Without dates, a gap in the day is more often the time outside a capture that passes midnight.
 * It can be a night only if the file runs from before it to after it. */
static bool may_be_night(const struct flow_list *flows, const struct gap *gap,
                         struct clock_face face) {
    return !face.lacks_date || (flows->items[0].start <= gap->from &&
                                flow_end(&flows->items[flows->count - 1]) >= gap->to &&
                                gap->from - DAY * floor(gap->from / DAY) > 14 * HOUR);
}

static void judge_gaps(const struct flow_list *flows, struct timeline *line, struct clock_face face,
                       bool window_is_given) {
    double night = NAN;
    for (size_t g = 0; g < line->gap_count; g++)
        if (is_night(line, g) && may_be_night(flows, &line->gaps[g], face))
            night = line->gaps[g].to - line->gaps[g].from;
    for (size_t g = 0; g < line->gap_count; g++) {
        struct gap *gap = &line->gaps[g];
        judge_gap(line, g, night, face);
        if (window_is_given && !gap->is_skipped_hour)
            gap->left_out = 0;
        line->left_out += gap->left_out;
        gap->all_left_out = line->left_out;
    }
}

static double left_out_before(const struct timeline *line, double time) {
    size_t low = 0, high = line->gap_count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (line->gaps[middle].to <= time)
            low = middle + 1;
        else
            high = middle;
    }
    return low ? line->gaps[low - 1].all_left_out : 0;
}

/* A flow whose end is read off the clock seems an hour longer if the clock skips one meanwhile. */
static double skipped_during(const struct timeline *line, const struct observed_flow *flow) {
    for (size_t g = 0; flow->duration >= HOUR && g < line->gap_count; g++)
        if (line->gaps[g].is_skipped_hour && flow->start < line->gaps[g].to - HOUR &&
            flow_end(flow) > line->gaps[g].from + HOUR)
            return HOUR;
    return 0;
}

static void take_out(buftail_context *ctx, struct flow_list *flows, const struct timeline *line,
                     struct clock_face face) {
    const struct gap *widest = line->gaps;
    size_t count = 0;
    for (size_t g = 0; g < line->gap_count; g++) {
        count += line->gaps[g].left_out > 0;
        widest = line->gaps[g].left_out > widest->left_out ? &line->gaps[g] : widest;
    }
    struct origin where = {.file = flows->file};
    for (size_t i = 0; i < flows->count; i++) {
        struct observed_flow *flow = &flows->items[i];
        double time = time_of(flow, line->by_end);
        double skipped = face.gives_durations ? skipped_during(line, flow) : 0;
        where = time == widest->to && !where.line ? flow_origin(flows, i) : where;
        flow->start -= left_out_before(line, time) - (line->by_end ? skipped : 0);
        flow->duration -= skipped;
    }
    warn_at(ctx, where,
            "the records have %zu abrupt gap%s, as before this one, so loads "
            "leave out %s. The cause may be %s; if the link was idle, give the whole time with "
            "--window",
            count, count == 1 ? "" : "s", format_long_time(line->left_out).text,
            widest->is_skipped_hour ? "summer time"
            : face.lacks_date       ? "times without a date that pass midnight"
                              : "separate captures, a clock that was set, or a 12-hour clock");
}

/* Records are chosen by their start or by their end, and the longest flows reach into a gap on the
 * other side. So the side that leaves less time counts. */
bool close_gaps(buftail_context *ctx, struct flow_list *flows, struct clock_face face,
                bool window_is_given) {
    double *times = allocate(ctx, flows->count, sizeof *times);
    struct timeline lines[] = {{.times = times}, {.times = times, .by_end = true}};
    for (size_t i = 0; times && i < COUNT_OF(lines) && list_gaps(ctx, flows, &lines[i]); i++)
        judge_gaps(flows, &lines[i], face, window_is_given);
    const struct timeline *best =
        &lines[lines[1].span - lines[1].left_out < 0.98 * (lines[0].span - lines[0].left_out)];
    if (best->left_out > 0)
        take_out(ctx, flows, best, face);
    free(lines[0].gaps);
    free(lines[1].gaps);
    free(times);
    return keep_going(ctx);
}
