/* Each count is raised until the target is first missed.
 *
 * For heavy tails the formula is a sawtooth in the count: it rises with the drift, and drops when
 * one long period fewer is enough. Bisection may land beyond the first tooth that is too high, so
 * each crossing is confirmed by looking back over the width of one tooth. */
#include "studies/mux/boundary.h"

#include <string.h>

enum { PROBES_PER_TOOTH = 64 };

struct tracer {
    buftail_context *ctx;
    struct region *region;
    struct traffic_class *classes; /* the input's, with the counts in hand */
    struct multiplexer mux;
    int64_t counts[MOST_REGION_AXES];
    int last;      /* axis */
    int64_t tooth; /* its width, in sources of the last axis; 0 for the estimate */
    bool sampled;
    int most_rows;
};

static void set_count(struct tracer *tracer, int axis, int64_t count) {
    struct region_axis varied = tracer->region->axes[axis];
    struct traffic_class *traffic = &tracer->classes[varied.traffic];
    traffic->sources = has_sources(traffic) ? count : 0;
    traffic->load = (double)count * varied.unit_load;
    tracer->counts[axis] = count;
}

static struct judgement judge_count(struct tracer *tracer, int64_t count) {
    set_count(tracer, tracer->last, count);
    return (tracer->sampled ? judge_by_estimate : judge_queue)(
        tracer->ctx, tracer->region->target, &tracer->mux, tracer->region->buffer);
}

static bool fail_too_long(const struct tracer *tracer) {
    return fail(tracer->ctx, BUFTAIL_BAD_INPUT,
                "the boundary has more than %d points, one for each count of the classes before "
                "the last. Check the units of --capacity and of the rates; or --vary fewer "
                "classes, and name the most numerous one last",
                tracer->most_rows);
}

/* The estimate is the same in every regime, so only the rows look theirs up. */
static enum regime regime_at(struct tracer *tracer, int64_t count) {
    struct mux_solution solution;
    set_count(tracer, tracer->last, count);
    mux_solve(tracer->ctx, &tracer->mux, 0, &solution);
    enum regime regime = solution.regime;
    mux_solution_free(&solution);
    return regime;
}

/* -1 if the other classes are unstable by themselves. */
static int64_t most_stable(struct tracer *tracer) {
    set_count(tracer, tracer->last, 0);
    double room = tracer->mux.capacity * (1 - TIE_TOLERANCE) - multiplexer_load(&tracer->mux);
    double count = ceil(room / tracer->region->axes[tracer->last].unit_load) - 1;
    return (int64_t)fmax(-1, fmin(count, MOST_SESSIONS));
}

/* An admissible count below `missed` whose successor is not; -1 if there is none. The answer is
 * mostly just below the last row's, so the first steps go down from there, each twice as long. */
static int64_t bisect(struct tracer *tracer, int64_t missed, struct judgement *judged) {
    const struct region *region = tracer->region;
    int64_t met = -1, step = 1;
    int64_t guess =
        region->row_count > 0 ? region->rows[region->row_count - 1].counts[tracer->last] + 1 : -1;
    while (missed - met > 1 && keep_going(tracer->ctx)) {
        int64_t middle = met + (missed - met) / 2;
        if (met < guess && guess < missed) {
            middle = guess;
            guess -= step;
            step *= 2;
        }
        struct judgement found = judge_count(tracer, middle);
        *(found.met ? &met : &missed) = middle;
        if (found.met)
            *judged = found;
    }
    return met;
}

/* A count within one tooth below this one that misses the target; -1 if there is none. */
static int64_t missed_below(struct tracer *tracer, int64_t count) {
    int64_t stride = 1 + tracer->tooth / PROBES_PER_TOOTH;
    for (int64_t probe = count - 1; probe >= 0 && probe >= count - tracer->tooth; probe -= stride) {
        struct judgement found = judge_count(tracer, probe);
        if (!found.met)
            return probe;
        if (found.regime != REGIME_REDUCED_LOAD)
            break;
    }
    return -1;
}

/* False if not even a count of 0 is admissible. */
static bool add_row(struct tracer *tracer) {
    struct region *region = tracer->region;
    struct region_row row = {.stable = most_stable(tracer)};
    int64_t largest = -1;
    for (int64_t missed = row.stable + 1; missed >= 0 && keep_going(tracer->ctx);) {
        largest = bisect(tracer, missed, &row.judged);
        missed = missed_below(tracer, largest);
    }
    if (largest < 0 || !keep_going(tracer->ctx))
        return false;
    if (region->row_count == tracer->most_rows)
        return fail_too_long(tracer);
    if (tracer->sampled)
        row.judged.regime = regime_at(tracer, largest);
    if (!RESERVE(tracer->ctx, region->rows, region->row_room, region->row_count + 1))
        return false;
    memcpy(row.counts, tracer->counts, sizeof row.counts);
    row.counts[tracer->last] = largest;
    bool follows = tracer->last > 0 && row.counts[tracer->last - 1] > 0;
    bool uneven = follows && !tracer->sampled &&
                  largest > region->rows[region->row_count - 1].counts[tracer->last];
    row.judged.cautions |= caution_if(uneven, CAUTION_UNEVEN_BOUNDARY) |
                           caution_if(region->input.transit_load > 0, CAUTION_TRANSIT);
    count_cautions(row.judged.cautions, region->caution_counts);
    region->rows[region->row_count++] = row;
    return true;
}

/* False if the counts of the axes before this one leave nothing admissible. */
static bool trace_axis(struct tracer *tracer, int axis) {
    if (axis == tracer->last)
        return add_row(tracer);
    double most = tracer->mux.capacity / tracer->region->axes[axis].unit_load;
    int64_t count = 0;
    for (;; count++) {
        if (axis == 0)
            report_progress(tracer->ctx, "tracing the region", (size_t)count,
                            (size_t)fmin(most + 1, MOST_SESSIONS));
        set_count(tracer, axis, count);
        if (!trace_axis(tracer, axis + 1))
            break;
    }
    set_count(tracer, axis, 0);
    return count > 0;
}

/* One class alone may show that there would be too many rows, before any time is spent on them. */
static bool check_length(struct tracer *tracer) {
    for (int axis = 0; axis < tracer->last; axis++) {
        set_count(tracer, axis, tracer->most_rows);
        bool admitted = most_stable(tracer) >= 0 && judge_count(tracer, 0).met;
        set_count(tracer, axis, 0);
        if (admitted)
            return fail_too_long(tracer);
    }
    return keep_going(tracer->ctx);
}

static int64_t tooth_width(const struct region *region) {
    double excess = 0;
    for (int i = 0; i < region->input.class_count; i++)
        if (class_has_long_periods(&region->input.classes[i]))
            excess = fmax(excess, class_excess_rate(&region->input.classes[i]));
    double width = ceil(excess / region->axes[region->axis_count - 1].unit_load);
    return (int64_t)fmin(width, MOST_SESSIONS);
}

bool trace_boundary(buftail_context *ctx, struct region *region) {
    bool sampled = region->target.by == JUDGED_BY_ESTIMATE;
    struct tracer tracer = {.ctx = ctx,
                            .region = region,
                            .mux = input_multiplexer(&region->input),
                            .last = region->axis_count - 1,
                            .tooth = sampled ? 0 : tooth_width(region),
                            .sampled = sampled,
                            .most_rows = sampled ? MOST_SAMPLED_ROWS : MOST_REGION_ROWS};
    struct arena scratch = {0};
    tracer.mux.classes = tracer.classes =
        arena_copy(ctx, &scratch, region->input.classes, (size_t)tracer.mux.class_count,
                   sizeof *tracer.classes);
    if (!tracer.classes)
        return false;
    for (int axis = 0; axis < region->axis_count; axis++)
        set_count(&tracer, axis, 0);
    region->background_load = multiplexer_load(&tracer.mux);
    if (check_length(&tracer))
        trace_axis(&tracer, 0);
    arena_free(&scratch);
    return keep_going(ctx);
}
