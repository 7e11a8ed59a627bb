/* Where the tail starts, and whether it is a power law at all. */
#include "formulas/fit/tail.h"

#include "formulas/fit/power_law.h"

#include <math.h>

/* With this many, beta is known to about 0.01, and real tails are no straighter than that. */
enum { MOST_TAIL_FLOWS = 400000 };

/* The longest tail that passes the tests, or else the shortest. */
struct widest_tail {
    struct power_law law;
    bool is_whole;     /* the whole sample passes */
    bool ends_sharply; /* longer tails fail by far more than a gradual bend explains */
};

static size_t shortened(size_t k, size_t factor) {
    return k / factor > FEWEST_TAIL_FLOWS ? k / factor : FEWEST_TAIL_FLOWS;
}

/* Along a gradual bend the misfit grows about threefold when the tail doubles, until
 * it takes in most of the sample. */
static bool find_widest(buftail_context *ctx, struct duration_sample sample, double ceiling,
                        struct widest_tail *widest) {
    double misfit_at_double = 0, misfit_at_fourfold = 0;
    size_t k = sample.count - 1 < MOST_TAIL_FLOWS ? sample.count - 1 : MOST_TAIL_FLOWS;
    for (; fit_power_law(ctx, sample, k, ceiling, &widest->law); k = shortened(k, 2)) {
        if (widest->law.misfit <= 1 || k == FEWEST_TAIL_FLOWS) {
            widest->is_whole = widest->law.misfit <= 1 && k == sample.count - 1;
            widest->ends_sharply = misfit_at_double > 5 || misfit_at_fourfold > 15;
            return true;
        }
        misfit_at_fourfold = 4 * k <= sample.count ? misfit_at_double : 0;
        misfit_at_double = widest->law.misfit;
    }
    return false;
}

/* A bend that the tests only just miss still shifts the estimate by several standard errors, so
 * the estimate comes from further out, where the shift is small beside the interval. */
static size_t trusted_count(const struct widest_tail *widest) {
    if (widest->is_whole)
        return widest->law.count;
    return shortened(widest->law.count, widest->ends_sharply ? 2 : 8);
}

/* Any smooth tail looks straight over a short stretch. So a part of a sample must be long enough,
 * reach a decade (k^(1/shape) >= 10), and not be fitted better by an exponential. */
static bool is_convincing(const struct widest_tail *widest) {
    const struct power_law *law = &widest->law;
    if (widest->is_whole)
        return !(law->exponential_lead > 2);
    return law->misfit <= 1 && law->count >= 2 * (size_t)FEWEST_TAIL_FLOWS &&
           log10((double)law->count) >= law->shape && !(law->exponential_lead > 1);
}

/* To call a tail light is the hopeful error, so it must also be steeper than beta = 2. */
static enum tail_verdict judge(struct duration_sample sample, const struct widest_tail *widest,
                               const struct power_law *law) {
    if (isinf(law->shape))
        return TAIL_LIGHT;
    if (looks_lognormal(sample))
        return TAIL_CURVED;
    if (!is_convincing(widest))
        return law->shape > 3 && !(widest->law.exponential_lead < -1) ? TAIL_LIGHT : TAIL_CURVED;
    return law->shape > 1 ? TAIL_POWER_LAW : TAIL_INFINITE_MEAN;
}

/* The last pieces of flows that an exporter has cut are spread over all lengths below its timeout,
 * and bend the law near it. Below an eighth of the timeout they are about 1 % of the records. */
static bool avoid_leftovers(buftail_context *ctx, struct duration_sample *sample, double *ceiling,
                            struct widest_tail *widest) {
    double lowered = fmax(*ceiling / 8, 3 * sample->longest_first[sample->count / 2]);
    struct duration_sample below = sample_below(*sample, lowered);
    if (lowered >= *ceiling || below.count <= FEWEST_TAIL_FLOWS)
        return true;
    *sample = below;
    *ceiling = lowered;
    return find_widest(ctx, below, lowered, widest);
}

static bool fit_below(buftail_context *ctx, struct duration_sample sample, double ceiling,
                      struct tail_fit *fit) {
    struct widest_tail widest;
    if (!find_widest(ctx, sample, ceiling, &widest) ||
        (!widest.is_whole && !avoid_leftovers(ctx, &sample, &ceiling, &widest)))
        return false;
    struct power_law law = widest.law;
    size_t k = trusted_count(&widest);
    if (k < law.count && !fit_power_law(ctx, sample, k, ceiling, &law))
        return false;
    fit->verdict = judge(sample, &widest, &law);
    if (fit->verdict == TAIL_LIGHT) {
        fit->beta = INFINITY;
        return true;
    }
    fit->beta = law.shape - 1;
    fit->beta_low = law.shape_low - 1;
    fit->beta_high = law.shape_high - 1;
    fit->count = law.count;
    fit->start = law.start;
    return true;
}

/* An exporter may cut a flow into many records, so the size of the pile says nothing, and only the
 * durations below it are used. Durations that are nearly all alike are no pile. */
bool fit_tail(buftail_context *ctx, double *durations, size_t count, struct tail_fit *fit) {
    *fit = (struct tail_fit){TAIL_TOO_FEW, NAN, NAN, NAN, 0, NAN, NAN};
    if (count <= FEWEST_TAIL_FLOWS)
        return true;
    struct duration_sample sample = prepare_sample(durations, count, FEWEST_TAIL_FLOWS + 1);
    struct pile pile = find_pile(sample);
    if (pile.end == 0 || pile.end > sample.count - sample.count / 10)
        return fit_below(ctx, sample, INFINITY, fit);
    struct duration_sample below = sample_below(sample, pile.floor);
    if (below.count > FEWEST_TAIL_FLOWS && !fit_below(ctx, below, pile.floor, fit))
        return false;
    fit->verdict = TAIL_TIMEOUT;
    fit->timeout = pile.middle;
    return true;
}
