/* Positions are t = |log(x / start)|, so that the figure falls as t rises. */
#include "evaluate/threshold.h"

#include "support/units/rounding.h"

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

/* What the samples so far say. */
struct guidance {
    double scale; /* of the estimate, to agree with the last sample */
    double
        secant; /* where the last two samples point, if the estimate has the wrong shape; or NAN */
    double last_position, last_log;
};

static void learn(struct guidance *guidance, double t, double ratio, double estimate) {
    static const double WRONG_SHAPE = 1.6;
    double scale = ratio / estimate,
           slope = (log(ratio) - guidance->last_log) / (t - guidance->last_position);
    bool fits = fabs(log(scale / guidance->scale)) <= log(WRONG_SHAPE);
    guidance->secant = !fits && isfinite(slope) && slope < 0 ? t - log(ratio) / slope : NAN;
    guidance->scale = isnormal(scale) ? scale : guidance->scale;
    guidance->last_position = t;
    guidance->last_log = log(ratio);
}

/* A trial keeps `step` from both ends of the bracket, so that a good guess closes it. */
static double next_trial(buftail_context *ctx, const struct threshold_search *search,
                         struct threshold found, const struct guidance *guidance, double step,
                         bool guided) {
    bool open = isnan(found.met);
    double low = position_of(search, found.missed);
    double high = position_of(search, open ? search->limit : found.met), t = (low + high) / 2;
    if (open || (guided && high - low > 2 * step)) {
        t = isnan(guidance->secant) ? predict(ctx, search, guidance->scale, low, high)
                                    : guidance->secant;
        t = fmin(fmax(t, low + step), open ? high : high - step);
    }
    return t >= high ? search->limit : round_up_to_digits(value_at(search, t), search->digits);
}

static double width_allowed(const struct threshold_search *search, struct threshold found) {
    return fmax(log(search->resolution), search->slack * position_of(search, found.missed));
}

static bool is_settled(const struct threshold_search *search, struct threshold found) {
    return found.missed == search->limit ||
           fabs(log(found.met / found.missed)) <= width_allowed(search, found);
}

bool find_threshold(buftail_context *ctx, const struct threshold_search *search,
                    struct threshold *found) {
    *found = (struct threshold){search->start, NAN};
    struct guidance guidance = {1, NAN, NAN, NAN};
    double stride = 1;
    bool last_met = false;
    for (int trial = 0; !is_settled(search, *found); trial++) {
        double step = 0.8 * stride * width_allowed(search, *found);
        double x = next_trial(ctx, search, *found, &guidance, step, trial < GUIDED_TRIALS);
        if (x == found->missed || x == found->met)
            break;
        double ratio = search->sample(ctx, search->user, x);
        if (!keep_going(ctx))
            return false;
        bool met = ratio <= 1;
        *(met ? &found->met : &found->missed) = x;
        learn(&guidance, position_of(search, x), ratio, search->estimate(ctx, search->user, x));
        /* Trials that keep falling on one side take ever longer steps. */
        stride = trial > 1 && met == last_met ? 3 * stride : 1;
        last_met = met;
    }
    return keep_going(ctx);
}
