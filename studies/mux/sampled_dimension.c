#include "studies/mux/sampled_dimension.h"

/* The quick estimate finds the neighbourhood, and sampling the answer. */
static const double QUICK_STEP = 4, QUICK_PRECISION = 0.05;
static const double SAMPLED_STEP = 1.1, SAMPLED_PRECISION = 0.01;

/* The range of a search: in mean bursts or periods for a buffer, and in loads for the capacity
 * beyond the load. */
static const double LEAST_BUFFER = 1e-9, MOST_BUFFER = 1e30;
static const double LEAST_HEADROOM = 1e-4, MOST_HEADROOM = 1e9;

/* A size is a buffer, or else the capacity beyond the load. */
struct sampled_search {
    buftail_context *ctx;
    struct target target;
    struct multiplexer mux;
    const struct buffer_size *buffer; /* NULL if that is sought */
    double least, most;
    bool quick;
};

static bool passes(const struct sampled_search *search, double size) {
    struct multiplexer mux = search->mux;
    double buffer = size;
    if (search->buffer) {
        mux.capacity = multiplexer_load(&mux) + size;
        buffer = buffer_bits(*search->buffer, mux.capacity);
    }
    if (search->quick)
        return quick_log_value(search->ctx, search->target, &mux, buffer) <=
               log(search->target.limit);
    return judge_by_estimate(search->ctx, search->target, &mux, buffer).met;
}

/* Steps away from the guess, by a factor that is squared each time, and then bisects. The result
 * has passed, or is INFINITY. */
static double least_passing(const struct sampled_search *search, double guess, double step,
                            double precision) {
    double failing = 0, passing = INFINITY;
    for (double size = guess; passing > failing * (1 + precision) && passing > search->least &&
                              failing < search->most && keep_going(search->ctx);) {
        *(passes(search, size) ? &passing : &failing) = size;
        if (isinf(passing))
            size = fmin(search->most, failing * step);
        else
            size =
                failing > 0 ? sqrt(failing) * sqrt(passing) : fmax(search->least, passing / step);
        step = fmin(step * step, 1e4);
    }
    return passing;
}

static double steer_and_confirm(struct sampled_search *search, double guess) {
    search->quick = true;
    guess = fmin(search->most, least_passing(search, guess, QUICK_STEP, QUICK_PRECISION));
    search->quick = false;
    double size = least_passing(search, guess, SAMPLED_STEP, SAMPLED_PRECISION);
    return keep_going(search->ctx) ? size : NAN;
}

double sampled_buffer(buftail_context *ctx, struct target target, const struct multiplexer *mux) {
    double volume = INFINITY;
    for (int i = 0; i < mux->class_count; i++)
        if (class_varies(&mux->classes[i]))
            volume = fmin(volume, mean_volume(&mux->classes[i]));
    if (isinf(volume))
        return 0;
    struct sampled_search search = {
        ctx, target, *mux, NULL, LEAST_BUFFER * volume, MOST_BUFFER * volume, true};
    double buffer = steer_and_confirm(&search, volume);
    return buffer <= search.least && passes(&search, 0) ? 0 : buffer;
}

double sampled_capacity(buftail_context *ctx, struct target target, const struct multiplexer *mux,
                        struct buffer_size buffer) {
    double load = multiplexer_load(mux);
    struct sampled_search search = {
        ctx, target, *mux, &buffer, LEAST_HEADROOM * load, MOST_HEADROOM * load, true};
    return load + steer_and_confirm(&search, load / M_PI);
}
