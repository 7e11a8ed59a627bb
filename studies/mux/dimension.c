#include "studies/mux/dimension.h"

#include "support/units.h"

enum { PROBED_SETS = 32 };
static const double PRECISION = 1e-7, LARGEST = 1e300;

/* As fractions of one mean burst or period, and of the load. */
static const double NEGLIGIBLE_BUFFER = 1e-9, LEAST_HEADROOM = 1e-6;

/* No capacity stops a burst that exceeds the buffer, so that search ends at this many loads. */
static const double MOST_HEADROOM = 1e9;

struct sizing {
    buftail_context *ctx;
    struct target target;
    struct multiplexer mux;
    double largest;     /* size worth trying */
    struct trial trial; /* when the buffer is sought */
    double buffer;      /* when the capacity is sought */
};

typedef bool size_test(struct sizing *sizing, double size);

/* A size just above one that fails, given a `low` that does. INFINITY if none passes. The values
 * jump, which leaves nothing faster than bisection. */
static double first_passing(struct sizing *sizing, size_test *passes, double low, double high) {
    while (!passes(sizing, high)) {
        if (high > sizing->largest || !keep_going(sizing->ctx))
            return INFINITY;
        low = high;
        high *= 4;
    }
    while (high > low * (1 + PRECISION) && keep_going(sizing->ctx)) {
        double middle = sqrt(low) * sqrt(high);
        *(passes(sizing, middle) ? &high : &low) = middle;
    }
    return high;
}

static double or_failure(buftail_context *ctx, double size, const char *sought, const char *other) {
    if (isinf(size))
        fail(ctx, BUFTAIL_BAD_INPUT,
             "no %s meets the target by these formulas; raise the target or the %s", sought, other);
    return keep_going(ctx) ? size : NAN;
}

static bool buffer_passes(struct sizing *sizing, double buffer) {
    return trial_judge(sizing->ctx, &sizing->trial, buffer).met;
}

static double search_buffer(struct sizing *sizing) {
    const struct mux_solution *solution = &sizing->trial.solution;
    if (solution->regime == REGIME_UNSTABLE) {
        fail(sizing->ctx, BUFTAIL_BAD_INPUT,
             "no buffer is enough: the load%s, %s, is not below the capacity, %s",
             sizing->trial.stand_in ? " with the classes that no formula covers at their peak" : "",
             format_quantity(solution->load, QUANTITY_RATE).text,
             format_quantity(solution->capacity, QUANTITY_RATE).text);
        return NAN;
    }
    double scale = LARGEST;
    for (int i = 0; i < solution->varying.class_count; i++)
        scale = fmin(scale, mean_volume(&solution->varying.classes[i]));
    double low = NEGLIGIBLE_BUFFER * scale;
    return buffer_passes(sizing, low) ? 0 : first_passing(sizing, buffer_passes, low, scale);
}

double needed_buffer(buftail_context *ctx, struct target target, const struct multiplexer *mux) {
    struct sizing sizing = {.ctx = ctx, .largest = LARGEST};
    double buffer = trial_begin(ctx, target, mux, &sizing.trial) ? search_buffer(&sizing) : NAN;
    mux_solution_free(&sizing.trial.solution);
    return or_failure(ctx, buffer, "buffer", "capacity");
}

static bool headroom_passes(struct sizing *sizing, double headroom) {
    sizing->mux.capacity = multiplexer_load(&sizing->mux) + headroom;
    return judge_queue(sizing->ctx, sizing->target, &sizing->mux, sizing->buffer).met;
}

/* As the capacity rises, a set's drift and so its term fall to zero; then larger sets take over,
 * and the formula jumps up. A real queue has no such dips. This returns the largest headroom just
 * past such a jump at which the target is missed again, or 0. */
static double next_failing_peak(struct sizing *sizing, double headroom) {
    struct trial trial;
    double failing = 0, capacity = multiplexer_load(&sizing->mux) + headroom;
    sizing->mux.capacity = capacity;
    if (trial_begin(sizing->ctx, sizing->target, &sizing->mux, &trial)) {
        const struct overflow_sets *sets = &trial.solution.reduced_load.sets;
        for (size_t s = 0; s < sets->count && s < PROBED_SETS; s++) {
            double peak = headroom + sets->sets[s].drift + PRECISION * capacity;
            if (peak > failing && !headroom_passes(sizing, peak))
                failing = peak;
        }
    }
    mux_solution_free(&trial.solution);
    return failing;
}

double needed_capacity(buftail_context *ctx, struct target target, const struct multiplexer *mux,
                       double buffer) {
    struct sizing sizing = {.ctx = ctx, .target = target, .mux = *mux, .buffer = buffer};
    double load = multiplexer_load(mux), low = LEAST_HEADROOM * load, headroom = low;
    sizing.largest = isinf(multiplexer_peak(mux)) ? MOST_HEADROOM * load : LARGEST;
    if (load == 0) {
        fail(ctx, BUFTAIL_BAD_INPUT, "the queue has no traffic, so any capacity will do");
        return NAN;
    }
    while (low > 0 && keep_going(ctx)) {
        /* Round multiples of the load would land on ties. */
        headroom = first_passing(&sizing, headroom_passes, low, low + load / M_PI);
        low = isfinite(headroom) ? next_failing_peak(&sizing, headroom) : 0;
    }
    return or_failure(ctx, load + headroom, "capacity", "buffer");
}
