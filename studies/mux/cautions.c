#include "studies/mux/cautions.h"

/* As fractions of the least excess rate in the set. */
static const double SMALL_DRIFT = 0.15, NEAR_MISS = 0.9;

/* The buffer should take this many mean periods, or bursts, to fill. */
static const double SHORT_BUFFER = 5;

enum { FEW_PERIODS = 3, MANY_PERIODS = 10 };

static const struct {
    const char *name, *text;
} wording[CAUTION_COUNT] = {
    [CAUTION_TRANSIT] = {"transit",
                         "some of the traffic has passed other queues, which reshape it; this "
                         "queue is treated as isolated, so the figures are only a guide; "
                         "risk allows for the queues upstream"},
    [CAUTION_SMALL_DRIFT] = {"small-drift",
                             "the cheapest overflow set barely overloads the queue (its drift is "
                             "near zero), so the formulas may be 30 times too low, or more"},
    [CAUTION_NEAR_MISS] = {"near-miss",
                           "one long period fewer almost overloads the queue, so the formulas may "
                           "be far off at this buffer"},
    [CAUTION_SEVERAL_PERIODS] = {"several-periods",
                                 "an overflow needs more than three long periods at once, so the "
                                 "formulas may be 10 times off, or more"},
    [CAUTION_MANY_PERIODS] = {"many-periods",
                              "an overflow needs ten or more long periods at once; the exponent "
                              "holds, but the probabilities may be off by orders of magnitude"},
    [CAUTION_SHORT_BUFFER] = {"short-buffer",
                              "the buffer fills within a few mean periods or bursts, and the "
                              "formulas are limits for large buffers"},
    [CAUTION_FLUCTUATIONS] = {"fluctuations",
                              "ordinary fluctuations of the traffic may fill this buffer more "
                              "often than long periods do, and the formulas leave them out"},
    [CAUTION_COSTLIER_SETS] = {"costlier-sets",
                               "at this buffer costlier sets outweigh the dominant ones; prefer "
                               "the tail over all sets"},
    [CAUTION_CAPPED] = {"capped", "a formula gave a probability above 1, which is shown as 1; it "
                                  "does not hold at this buffer"},
    [CAUTION_SETS_LEFT_OUT] = {"sets-left-out",
                               "the minimal overflow sets are too many to list; the costliest are "
                               "left out of the sums over all sets, which are therefore too low"},
    [CAUTION_DOMINANT_LEFT_OUT] = {"dominant-sets-left-out",
                                   "even the cheapest overflow sets are too many to list; every "
                                   "probability sums only those found, and is therefore too low"},
    [CAUTION_LIGHT_BOUND] = {"light-bound",
                             "the light-tailed traffic has too many states, or too rare an "
                             "overload, to solve exactly; its tail is an upper bound with the "
                             "exact decay rate, and may be orders of magnitude too high"},
    [CAUTION_STAND_IN] = {"stand-in", "no formula covers the queue as it is, so the target was "
                                      "checked on a worse queue that one does cover"},
    [CAUTION_NOT_A_BOUND] = {"not-a-bound",
                             "the target was checked against an estimate, which regulated sources "
                             "can exceed; --by single_source_bound gives a guarantee"},
    [CAUTION_UNEVEN_BOUNDARY] = {"uneven-boundary",
                                 "the formula admits more of the last class than with fewer "
                                 "sources of another, which a real queue cannot; trust the lower"},
    [CAUTION_UNCONFIRMED] = {"unconfirmed",
                             "the search by sampling found no size that meets the target, so the "
                             "answer is the formula's; compare its estimate with the target"},
};

const char *caution_name(enum caution caution) { return wording[caution].name; }
const char *caution_text(enum caution caution) { return wording[caution].text; }

static unsigned drift_cautions(const struct overflow_sets *sets, const struct overflow_set *set) {
    const struct set_member *members = set_members(sets, set);
    double share = set->drift / class_excess_rate(members[set->member_count - 1].traffic);
    bool alone = set->member_count == 1 && members[0].count == 1;
    return caution_if(share < SMALL_DRIFT, CAUTION_SMALL_DRIFT) |
           caution_if(share > NEAR_MISS && !alone, CAUTION_NEAR_MISS);
}

static unsigned period_cautions(const struct overflow_sets *sets, const struct overflow_set *set,
                                double buffer) {
    const struct set_member *members = set_members(sets, set);
    int64_t periods = 0;
    double longest = 0;
    for (int i = 0; i < set->member_count; i++) {
        periods += members[i].count;
        longest = fmax(longest, members[i].traffic->duration);
    }
    return caution_if(periods > FEW_PERIODS,
                      periods < MANY_PERIODS ? CAUTION_SEVERAL_PERIODS : CAUTION_MANY_PERIODS) |
           caution_if(buffer / set->drift < SHORT_BUFFER * longest, CAUTION_SHORT_BUFFER);
}

/* Whether even the likeliest set causes next to none of the loss. */
static bool bursts_outweigh(const struct reduced_load *solved, const struct overflow_set *set,
                            double buffer, const double *logs) {
    double loss = set_log_probability(solved, set, buffer) + log(set->drift);
    return solved->bursts.class_count > 0 && loss < logs[MEASURE_LOSS_RATE] - log(100);
}

static unsigned reduced_load_cautions(const struct reduced_load *solved, double buffer,
                                      const double *logs) {
    const struct overflow_sets *sets = &solved->sets;
    unsigned found = caution_if(logs[MEASURE_TAIL_ALL_SETS] > logs[MEASURE_TAIL] + log(2),
                                CAUTION_COSTLIER_SETS) |
                     caution_if(isfinite(sets->budget),
                                sets->complete ? CAUTION_SETS_LEFT_OUT : CAUTION_DOMINANT_LEFT_OUT);
    const struct overflow_set *dominant = likeliest_set(solved, buffer, solved->exponent);
    const struct overflow_set *likeliest = likeliest_set(solved, buffer, INFINITY);
    if (dominant)
        found |= drift_cautions(sets, dominant);
    if (likeliest && !bursts_outweigh(solved, likeliest, buffer, logs))
        found |= period_cautions(sets, likeliest, buffer);
    for (int i = 0; i < solved->bursts.class_count; i++)
        found |= caution_if(buffer < SHORT_BUFFER * solved->bursts.classes[i].burst,
                            CAUTION_SHORT_BUFFER);
    return found;
}

/* Kingman's heavy-traffic tail, as if every period and burst were exponential. */
static double log_fluctuation_tail(const struct multiplexer *mux, double buffer) {
    double half_variance = 0;
    for (int i = 0; i < mux->class_count; i++) {
        const struct traffic_class *traffic = &mux->classes[i];
        double idle = 1 - class_activity(traffic);
        half_variance += fmax(0, traffic->load * mean_volume(traffic) * idle * idle);
    }
    return -buffer * (mux->capacity - multiplexer_load(mux)) / half_variance;
}

static unsigned light_part_cautions(const struct mux_solution *solution, double buffer) {
    const struct light_queue *light = &solution->light;
    unsigned found = caution_if(!light->exact, CAUTION_LIGHT_BOUND);
    for (int i = 0; i < solution->heavy.class_count; i++)
        found |= caution_if(light_filling_time(light, buffer) <
                                SHORT_BUFFER * solution->heavy.classes[i].duration,
                            CAUTION_SHORT_BUFFER);
    return found;
}

unsigned find_cautions(const struct mux_solution *solution, double buffer,
                       const struct measures *found) {
    unsigned capped = caution_if(found->capped, CAUTION_CAPPED);
    if (has_light_part(solution))
        return capped | light_part_cautions(solution, buffer);
    if (solution->regime != REGIME_REDUCED_LOAD)
        return capped;
    double formula = fmax(found->logs[MEASURE_TAIL_ALL_SETS], found->logs[MEASURE_OVERFLOW]);
    return capped | reduced_load_cautions(&solution->reduced_load, buffer, found->logs) |
           caution_if(log_fluctuation_tail(&solution->varying, buffer) > formula,
                      CAUTION_FLUCTUATIONS);
}

unsigned doubtful_measures(unsigned cautions, enum regime regime, const struct measures *found) {
    enum {
        TAIL = MEASURE_BIT(MEASURE_TAIL),
        SUMS = MEASURE_BIT(MEASURE_TAIL_ALL_SETS) | MEASURE_BIT(MEASURE_OVERFLOW) |
               MEASURE_BIT(MEASURE_LOSS_RATE) | MEASURE_BIT(MEASURE_LOSS_FRACTION),
        LIMITS = TAIL | SUMS
    };
    static const unsigned discredited[CAUTION_COUNT] = {[CAUTION_SMALL_DRIFT] = LIMITS,
                                                        [CAUTION_NEAR_MISS] = LIMITS,
                                                        [CAUTION_SEVERAL_PERIODS] = LIMITS,
                                                        [CAUTION_MANY_PERIODS] = LIMITS,
                                                        [CAUTION_SHORT_BUFFER] = LIMITS,
                                                        [CAUTION_FLUCTUATIONS] = LIMITS,
                                                        [CAUTION_COSTLIER_SETS] = TAIL,
                                                        [CAUTION_CAPPED] = LIMITS,
                                                        [CAUTION_SETS_LEFT_OUT] = SUMS,
                                                        [CAUTION_DOMINANT_LEFT_OUT] = LIMITS,
                                                        [CAUTION_LIGHT_BOUND] =
                                                            TAIL | MEASURE_BIT(MEASURE_LIGHT_TAIL),
                                                        [CAUTION_STAND_IN] = ALL_MEASURES};
    unsigned doubtful = 0, defined = 0;
    for (enum caution caution = 0; caution < CAUTION_COUNT; caution++)
        doubtful |= has_caution(cautions, caution) ? discredited[caution] : 0;
    if (regime == REGIME_REGULATED && found->capped && found->logs[MEASURE_MANY_SOURCES] == 0)
        doubtful |= MEASURE_BIT(MEASURE_MANY_SOURCES);
    for (enum measure measure = 0; measure < MEASURE_COUNT; measure++)
        defined |= isnan(found->logs[measure]) ? 0 : MEASURE_BIT(measure);
    return doubtful & defined;
}

void count_cautions(unsigned cautions, int *counts) {
    for (enum caution caution = 0; caution < CAUTION_COUNT; caution++)
        counts[caution] += has_caution(cautions, caution);
}

void warn_of_cautions(buftail_context *ctx, const int *counts, int point_count) {
    for (enum caution caution = 0; caution < CAUTION_COUNT; caution++) {
        if (counts[caution] > 0 && counts[caution] < point_count)
            warn_user(ctx, "at %d of %d points, %s", counts[caution], point_count,
                      caution_text(caution));
        else if (counts[caution] > 0)
            warn_user(ctx, "%s", caution_text(caution));
    }
}
