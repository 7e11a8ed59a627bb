/* Positions are t = |log(x / start)|, so that the figure falls as t rises. */
#include "studies/size/threshold.h"

#include "studies/size/ports.h"

#include <math.h>

/* After this many trials the estimate has proved useless, and bisection takes over. */
enum { GUIDED_TRIALS = 6 };

static double value_at(const struct threshold_search *search, double t) {
    return search->start * exp(search->limit > search->start ? t : -t);
}

static double position_of(const struct threshold_search *search, double x) {
    return fabs(log(x / search->start));
}

static bool estimate_meets(buftail_context *ctx, const struct threshold_search *search,
                           double scale, double t) {
    return !keep_going(ctx) ||
           scale * search->estimate(ctx, search->user, value_at(search, t)) <= 1;
}

/* The first position from `low` on at which the scaled estimate meets, or INFINITY past `high`. */
static double predict(buftail_context *ctx, const struct threshold_search *search, double scale,
                      double low, double high) {
    double tolerance = log(search->resolution) / 4, stride = 16 * tolerance;
    double met = fmin(low + stride, high);
    while (!estimate_meets(ctx, search, scale, met)) {
        if (met == high)
            return INFINITY;
        low = met;
        stride *= 2;
        met = fmin(low + stride, high);
    }
    while (met - low > tolerance) {
        double middle = (low + met) / 2;
        *(estimate_meets(ctx, search, scale, middle) ? &met : &low) = middle;
    }
    return met;
}

double estimate_threshold(buftail_context *ctx, const struct threshold_search *search) {
    double t = predict(ctx, search, 1, 0, position_of(search, search->limit));
    return isinf(t) ? NAN : value_at(search, t);
}

/* A trial keeps `step` from both ends of the bracket, so that a good guess closes it. */
static double next_trial(buftail_context *ctx, const struct threshold_search *search,
                         struct threshold found, double scale, double step, bool guided) {
    double low = position_of(search, found.missed);
    if (isnan(found.met)) {
        double end = position_of(search, search->limit);
        double t = fmax(predict(ctx, search, scale, low, end), low + step);
        return t >= end ? search->limit : round_up_to_digits(value_at(search, t), search->digits);
    }
    double high = position_of(search, found.met), t = (low + high) / 2;
    if (guided && high - low > 2 * step)
        t = fmin(fmax(predict(ctx, search, scale, low, high), low + step), high - step);
    return round_up_to_digits(value_at(search, t), search->digits);
}

static bool is_settled(const struct threshold_search *search, struct threshold found) {
    return found.missed == search->limit ||
           fabs(log(found.met / found.missed)) <= log(search->resolution);
}

bool find_threshold(buftail_context *ctx, const struct threshold_search *search,
                    struct threshold *found) {
    *found = (struct threshold){search->start, NAN};
    double least_step = 0.8 * log(search->resolution), step = least_step, scale = 1;
    bool last_met = false;
    for (int trial = 0; !is_settled(search, *found); trial++) {
        double x = next_trial(ctx, search, *found, scale, step, trial < GUIDED_TRIALS);
        if (x == found->missed || x == found->met)
            break;
        double ratio = search->sample(ctx, search->user, x);
        if (!keep_going(ctx))
            return false;
        bool met = ratio <= 1;
        *(met ? &found->met : &found->missed) = x;
        double correction = ratio / search->estimate(ctx, search->user, x);
        scale = isnormal(correction) ? correction : scale;
        /* Trials that keep falling on one side take ever longer steps. */
        step = trial > 1 && met == last_met ? 3 * step : least_step;
        last_met = met;
    }
    return keep_going(ctx);
}
