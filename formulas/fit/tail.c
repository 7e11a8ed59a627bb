/* Where the tail starts, and whether it is a power law at all. */
#include "formulas/fit/tail.h"

#include "formulas/fit/power_law.h"

#include <math.h>

/* With this many, beta is known to about 0.01, and real tails are no straighter than that. */
enum { MOST_TAIL_FLOWS = 100000 };

/* A bend that the tests only just miss still shifts the estimate by several standard errors. An
 * eighth of that tail is far enough out for the shift to be small beside the interval. */
enum { RETREAT = 8 };

/* The longest tail that passes the tests, in steps of a half; or else the shortest. */
static bool widest_law(buftail_context *ctx, struct sample sample, double ceiling,
                       struct power_law *law) {
    size_t k = sample.count - 1 < MOST_TAIL_FLOWS ? sample.count - 1 : MOST_TAIL_FLOWS;
    while (fit_power_law(ctx, sample, k, ceiling, law)) {
        if (law->fits || k == FEWEST_TAIL_FLOWS)
            return true;
        k = k / 2 > FEWEST_TAIL_FLOWS ? k / 2 : FEWEST_TAIL_FLOWS;
    }
    return false;
}

/* Any smooth tail looks straight over a short stretch. One that is steep, and reaches less than a
 * decade (k^(1/shape) < 10) or is exponential, is light. */
static bool is_light(const struct power_law *law, bool whole_sample) {
    if (isinf(law->shape))
        return true;
    if (whole_sample)
        return law->shape > 2 && law->exponential_lead > 2;
    return law->shape > 2 && (log10((double)law->count) < law->shape || law->exponential_lead > 1);
}

static enum tail_verdict judge(struct sample sample, const struct power_law *widest, double beta) {
    if (!widest->fits || looks_lognormal(sample))
        return TAIL_CURVED;
    return beta > 0 ? TAIL_POWER_LAW : TAIL_INFINITE_MEAN;
}

static bool fit_below(buftail_context *ctx, struct sample sample, double ceiling,
                      struct tail_fit *fit) {
    struct power_law widest, law;
    if (!widest_law(ctx, sample, ceiling, &widest))
        return false;
    bool whole_sample = widest.fits && widest.count == sample.count - 1;
    if (is_light(&widest, whole_sample)) {
        fit->verdict = TAIL_LIGHT;
        fit->beta = INFINITY;
        return true;
    }
    law = widest;
    size_t k =
        widest.count / RETREAT > FEWEST_TAIL_FLOWS ? widest.count / RETREAT : FEWEST_TAIL_FLOWS;
    if (!whole_sample && !fit_power_law(ctx, sample, k, ceiling, &law))
        return false;
    if (isinf(law.shape))
        law = widest;
    fit->beta = law.shape - 1;
    fit->beta_low = law.shape_low - 1;
    fit->beta_high = law.shape_high - 1;
    fit->count = law.count;
    fit->start = law.start;
    fit->verdict = judge(sample, &widest, fit->beta);
    return true;
}

/* An exporter may cut a flow into many records, so the size of the pile says nothing, and only the
 * durations below it are used. Durations that are nearly all alike are no pile. */
bool fit_tail(buftail_context *ctx, double *durations, size_t count, struct tail_fit *fit) {
    *fit = (struct tail_fit){TAIL_TOO_FEW, NAN, NAN, NAN, 0, NAN, NAN};
    if (count <= FEWEST_TAIL_FLOWS)
        return true;
    struct sample sample = prepare_sample(durations, count);
    struct pile pile = find_pile(sample);
    if (pile.end == 0 || pile.end > count - count / 10)
        return fit_below(ctx, sample, INFINITY, fit);
    struct sample below = {durations + pile.end, count - pile.end};
    if (below.count > FEWEST_TAIL_FLOWS && !fit_below(ctx, below, pile.floor, fit))
        return false;
    fit->verdict = TAIL_TIMEOUT;
    fit->timeout = pile.middle;
    return true;
}
