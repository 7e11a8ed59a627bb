#include "studies/mux/dimension.h"

enum { PROBED_SETS = 32, MOST_CHORDS = 24 };
static const double PRECISION = 1e-7, LARGEST = 1e300;

/* As fractions of one mean burst or period, and of the load. */
static const double NEGLIGIBLE_BUFFER = 1e-9, LEAST_HEADROOM = 1e-6;

/* No capacity stops a burst that exceeds the buffer, so that search ends at this many loads. */
static const double MOST_HEADROOM = 1e9;

struct sizing {
    buftail_context *ctx;
    struct target target;
    struct multiplexer mux;
    double largest;            /* size worth trying */
    struct trial trial;        /* when the buffer is sought */
    struct buffer_size buffer; /* when the capacity is sought */
};

typedef struct judgement size_test(struct sizing *sizing, double size);

/* One end of a bracket. `excess` is log(value / limit), or NAN where that is no guide. */
struct end {
    double size, excess;
    bool met;
};

/* The reduced-load values jump. */
static struct end try_size(struct sizing *sizing, size_test *judge, double size) {
    struct judgement judged = judge(sizing, size);
    bool smooth = judged.regime != REGIME_REDUCED_LOAD && isfinite(judged.log_value);
    return (struct end){size, smooth ? judged.log_value - log(sizing->target.limit) : NAN,
                        judged.met};
}

/* Where the chord meets the target, kept off the ends so that the bracket closes. */
static double chord_root(struct end low, struct end high) {
    double root = low.size + (high.size - low.size) * low.excess / (low.excess - high.excess);
    double margin = low.size * PRECISION / 2;
    return fmax(low.size + margin, fmin(root, high.size - margin));
}

/* False position with Anderson and Bjorck's weights. It bisects if the values are no guide. */
static double close_bracket(struct sizing *sizing, size_test *judge, struct end low,
                            struct end high) {
    const struct end *moved = NULL;
    for (int step = 0; high.size > low.size * (1 + PRECISION) && keep_going(sizing->ctx); step++) {
        bool guided = low.excess > high.excess && step < MOST_CHORDS;
        struct end found = try_size(
            sizing, judge, guided ? chord_root(low, high) : sqrt(low.size) * sqrt(high.size));
        struct end *moving = found.met ? &high : &low, *staying = found.met ? &low : &high;
        double weight = 1 - found.excess / moving->excess;
        if (moving == moved)
            staying->excess *= weight > 0 ? weight : 0.5;
        *moving = found;
        moved = moving;
    }
    return high.size;
}

/* A size just above one that fails, given a `failing` one. INFINITY if none passes. */
static double first_passing(struct sizing *sizing, size_test *judge, double failing, double guess) {
    struct end low = {failing, NAN, false}, high = try_size(sizing, judge, guess);
    while (!high.met) {
        if (high.size > sizing->largest || !keep_going(sizing->ctx))
            return INFINITY;
        low = high;
        high = try_size(sizing, judge, 4 * high.size);
    }
    return close_bracket(sizing, judge, low, high);
}

static struct judgement judge_buffer(struct sizing *sizing, double buffer) {
    return trial_judge(sizing->ctx, &sizing->trial, buffer);
}

static double search_buffer(struct sizing *sizing) {
    const struct mux_solution *solution = &sizing->trial.solution;
    if (solution->regime == REGIME_UNSTABLE)
        return INFINITY;
    double scale = LARGEST;
    for (int i = 0; i < solution->varying.class_count; i++)
        scale = fmin(scale, mean_volume(&solution->varying.classes[i]));
    double low = NEGLIGIBLE_BUFFER * scale;
    return judge_buffer(sizing, low).met ? 0 : first_passing(sizing, judge_buffer, low, scale);
}

double needed_buffer(buftail_context *ctx, struct target target, const struct multiplexer *mux) {
    struct sizing sizing = {.ctx = ctx, .target = target, .largest = LARGEST};
    double buffer = trial_begin(ctx, target, mux, &sizing.trial) ? search_buffer(&sizing) : NAN;
    mux_solution_free(&sizing.trial.solution);
    return keep_going(ctx) ? buffer : NAN;
}

static struct judgement judge_headroom(struct sizing *sizing, double headroom) {
    sizing->mux.capacity = multiplexer_load(&sizing->mux) + headroom;
    return judge_queue(sizing->ctx, sizing->target, &sizing->mux,
                       buffer_bits(sizing->buffer, sizing->mux.capacity));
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
            if (peak > failing && !judge_headroom(sizing, peak).met)
                failing = peak;
        }
    }
    mux_solution_free(&trial.solution);
    return failing;
}

double needed_capacity(buftail_context *ctx, struct target target, const struct multiplexer *mux,
                       struct buffer_size buffer) {
    struct sizing sizing = {.ctx = ctx, .target = target, .mux = *mux, .buffer = buffer};
    double load = multiplexer_load(mux), low = LEAST_HEADROOM * load, headroom = low;
    sizing.largest = isinf(multiplexer_peak(mux)) ? MOST_HEADROOM * load : LARGEST;
    while (low > 0 && keep_going(ctx)) {
        /* Round multiples of the load would land on ties. */
        headroom = first_passing(&sizing, judge_headroom, low, low + load / M_PI);
        low = isfinite(headroom) ? next_failing_peak(&sizing, headroom) : 0;
    }
    return keep_going(ctx) ? load + headroom : NAN;
}
