/* Where the tail starts, and whether it is a power law at all. See "The tail" in
 * docs/fit-method.md. */
#include "formulas/fit/tail.h"

#include "formulas/fit/last_pieces.h"
#include "formulas/fit/power_law.h"

/* With this many, beta is known to about 0.01, and real tails are no straighter than that. */
enum { MOST_TAIL_FLOWS = 400000 };

enum { FEWEST_DISTINCT = 6 };

/* An exponential law must be e^2 = 7 times as likely as a power law for a tail to be called light.
 */
#define LEAD_FOR_LIGHT 2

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

/* A few last pieces lie below the shortest whole flows. They alone must not fail the whole sample,
 * since halving it under a ceiling leaves too narrow a range to fit. */
static bool find_widest_above_pieces(buftail_context *ctx, struct duration_sample sample,
                                     double ceiling, struct widest_tail *widest) {
    size_t k = sample.count - sample.count / 10;
    if (k < MOST_TAIL_FLOWS && !fit_power_law(ctx, sample, k, ceiling, &widest->law))
        return false;
    widest->is_whole = k < MOST_TAIL_FLOWS && widest->law.misfit <= 1;
    return widest->is_whole || find_widest(ctx, sample, ceiling, widest);
}

/* The last pieces of flows that an exporter has cut are spread over all lengths below its timeout,
 * and bend the law near it. Below an eighth of the timeout they are about 1 % of the records. */
static bool avoid_leftovers(buftail_context *ctx, struct duration_sample *sample, double *ceiling,
                            struct widest_tail *widest) {
    double lowered = fmax(*ceiling / 8, 3 * sample->longest_first[sample->count / 2]);
    struct duration_sample below = sample_below(*sample, lowered);
    if (lowered < *ceiling && below.count > FEWEST_TAIL_FLOWS) {
        *sample = below;
        *ceiling = lowered;
    }
    return find_widest_above_pieces(ctx, *sample, *ceiling, widest);
}

static void take_law(struct tail_fit *fit, const struct power_law *law) {
    fit->beta = law->shape - 1;
    fit->beta_low = law->shape_low - 1;
    fit->beta_high = law->shape_high - 1;
    fit->count = law->count;
    fit->start = law->start;
}

static void take_censored(struct tail_fit *fit, const struct censored_law *censored) {
    struct power_law law = {
        .count = censored->ended, .start = censored->start, .shape = censored->shape};
    shape_interval(law.shape, (double)law.count, &law.shape_low, &law.shape_high);
    take_law(fit, &law);
}

static void drop_estimate(struct tail_fit *fit) {
    *fit = (struct tail_fit){fit->verdict, NAN, NAN, NAN, 0, NAN, fit->cut};
}

static void call_light(struct tail_fit *fit) {
    *fit = (struct tail_fit){TAIL_LIGHT, INFINITY, NAN, NAN, 0, NAN, fit->cut};
}

/* Sets the verdict, and even for a light tail the slope among the longest. Without enough durations
 * below the ceiling it sets nothing. */
static bool fit_below(buftail_context *ctx, struct duration_sample sample, double ceiling,
                      struct tail_fit *fit) {
    struct widest_tail widest;
    bool has_leftovers = isfinite(fit->cut.floor);
    size_t cut_count = count_from(sample, ceiling);
    sample = sample_below(sample, ceiling);
    if (sample.count <= FEWEST_TAIL_FLOWS)
        return true;
    if (!find_widest(ctx, sample, ceiling, &widest) ||
        (has_leftovers && !widest.is_whole && !avoid_leftovers(ctx, &sample, &ceiling, &widest)))
        return false;
    struct power_law law = widest.law;
    size_t k = trusted_count(&widest);
    if (k < law.count && !fit_power_law(ctx, sample, k, ceiling, &law))
        return false;
    fit->verdict = judge(sample, &widest, &law);
    if (has_leftovers)
        allow_for_last_pieces(&law, ceiling, fit->cut, cut_count);
    if (isfinite(law.shape))
        take_law(fit, &law);
    return true;
}

/* A steep end may be a cut that went unnoticed. So a light tail must already show in the durations
 * that no such cut can reach, and must end well within the time that was observed. */
static void confirm_light(struct duration_sample sample, double window, struct tail_fit *fit) {
    double longest = sample.longest_first[0];
    struct censored_law below = fit_below_half(sample, longest);
    bool is_doubted = below.shape <= 3 && below.ceiling >= 2 * below.start &&
                      below.exponential_lead < LEAD_FOR_LIGHT;
    bool fills_window = longest > window / 2;
    if (!is_doubted && !fills_window && !hazard_falls(sample)) {
        call_light(fit);
        return;
    }
    fit->verdict = fills_window ? TAIL_SHORT_CAPTURE : TAIL_CURVED;
    if (is_doubted && below.exponential_lead < 0)
        take_censored(fit, &below);
    else if (fills_window)
        drop_estimate(fit);
}

/* Where the durations below a cut say little by themselves, those that were cut count too, as
 * censored. That is right if each is a flow, and gives too low a beta if some are later pieces. */
static void fit_with_censored(struct duration_sample sample, double floor, struct tail_fit *fit) {
    if (fit->beta > 0 && fit->beta_high - fit->beta_low < 0.8)
        return;
    struct censored_law law = fit_below_half(sample, 2 * floor);
    if (law.ended >= FEWEST_TAIL_FLOWS && law.shape > 1)
        take_censored(fit, &law);
    else if (fit->beta_low <= 0)
        drop_estimate(fit);
}

/* Where under 1 % of the flows reach the ceiling, the capture was long enough for a verdict. */
static bool fit_short_capture(buftail_context *ctx, struct duration_sample sample,
                              struct tail_limits limits, struct tail_fit *fit) {
    if (!fit_below(ctx, sample, limits.ceiling, fit))
        return false;
    size_t beyond = count_from(sample, limits.ceiling);
    if (limits.longer_counted && fit->count > 0) {
        struct censored_law law = fit_censored(sample, beyond + fit->count, limits.ceiling);
        take_censored(fit, &law);
    }
    bool is_long_enough = beyond <= sample.count / 100;
    struct censored_law below = fit_below_half(sample, 2 * limits.ceiling);
    if (is_long_enough && limits.longer_counted && fit->beta > 2 &&
        below.exponential_lead >= LEAD_FOR_LIGHT)
        call_light(fit);
    else if (!is_long_enough || fit->verdict != TAIL_POWER_LAW || fit->beta <= 0)
        fit->verdict = TAIL_SHORT_CAPTURE;
    if (fit->beta <= 0)
        drop_estimate(fit);
    return true;
}

/* An exporter may cut a flow into many records, so the size of the pile says nothing about beta,
 * and only the durations below it are used. */
bool fit_tail(buftail_context *ctx, double *durations, size_t count, struct tail_limits limits,
              struct tail_fit *fit) {
    *fit = (struct tail_fit){TAIL_TOO_FEW, NAN, NAN, NAN, 0, NAN, NO_TAIL_LIMITS.cut};
    if (count <= FEWEST_TAIL_FLOWS)
        return true;
    sort_durations(durations, count);
    size_t distinct = distinct_durations(durations, count, FEWEST_DISTINCT);
    if (distinct > 1 && distinct < FEWEST_DISTINCT) {
        fit->verdict = TAIL_COARSE;
        return true;
    }
    struct duration_sample sample = prepare_sample(durations, count, FEWEST_TAIL_FLOWS + 1);
    struct cut_off cut = find_cut_off(sample);
    if (isinf(cut.floor) && durations[0] >= limits.cut.floor)
        cut = (struct cut_off){limits.cut.floor, limits.cut.typical,
                               limits.cut.piled ? count_from(sample, limits.cut.floor) : 0};
    if (durations[0] > limits.ceiling / 2 && !(cut.piled && cut.floor < limits.ceiling) &&
        isfinite(limits.ceiling))
        return fit_short_capture(ctx, sample, limits, fit);
    fit->cut = cut;
    if (!fit_below(ctx, sample, cut.floor, fit))
        return false;
    if (isfinite(cut.floor)) {
        fit->verdict = TAIL_TIMEOUT;
        fit_with_censored(sample, cut.floor, fit);
    } else if (fit->verdict == TAIL_LIGHT) {
        confirm_light(sample, limits.window, fit);
    }
    return true;
}
