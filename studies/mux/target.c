#include "studies/mux/target.h"

#include "risk/quick/quick.h"

/* Near a half, for a healthy drift, and irrational, so as not to land on another tie. */
static const double STAND_IN_DRIFT = 0.4567891234;

/* A formula's answer is dropped when the estimate's lower end is this many times the limit. */
static const double REFUTING_RATIO = 1.25;

/* No sample is spent on a queue whose quick estimate is both this many times the limit and this
 * likely. Refusing such a queue errs, if at all, on the safe side. */
static const double HOPELESS_RATIO = 1000, HOPELESS_CHANCE = 1e-3;

static unsigned wanted_measures(struct target target, const struct multiplexer *mux) {
    unsigned wanted = MEASURE_BIT(target.measure) | MEASURE_BIT(MEASURE_CHERNOFF);
    for (int i = 0; i < mux->class_count; i++)
        wanted |= class_has_heavy_bursts(&mux->classes[i]) ? MEASURE_BIT(MEASURE_TAIL_ALL_SETS) : 0;
    return wanted;
}

/* With less capacity, a set of zero drift overloads the queue. */
static double capacity_below_tie(const struct mux_solution *solution) {
    const struct set_problem *problem = &solution->reduced_load.problem;
    double step = problem->gap;
    for (int i = 0; i < problem->rule.count; i++)
        step = fmin(step, problem->rule.ranking[i].excess);
    return solution->capacity - STAND_IN_DRIFT * step;
}

/* Leaves one kind of traffic, by having the other always send at its peak. */
static bool pin_at_peak(buftail_context *ctx, struct arena *arena, struct multiplexer *mux) {
    struct traffic_class *classes =
        arena_copy(ctx, arena, mux->classes, (size_t)mux->class_count, sizeof *classes);
    bool pin_regulated = isinf(multiplexer_peak(mux));
    for (int i = 0; classes && i < mux->class_count; i++)
        if (classes[i].load > 0 && class_is_regulated(&classes[i]) == pin_regulated)
            classes[i].load = class_peak(&classes[i]);
    mux->classes = classes;
    return classes != NULL;
}

bool trial_begin(buftail_context *ctx, struct target target, const struct multiplexer *mux,
                 struct trial *trial) {
    struct mux_solution *solution = &trial->solution;
    unsigned wanted = wanted_measures(target, mux);
    *trial = (struct trial){.target = target, .utilisation = multiplexer_load(mux) / mux->capacity};
    if (!mux_solve(ctx, mux, wanted, solution))
        return false;
    trial->stand_in = solution->regime == REGIME_CRITICAL || solution->regime == REGIME_UNCOVERED;
    if (!trial->stand_in)
        return true;
    struct arena scratch = {0};
    struct multiplexer worse = *mux;
    if (solution->regime == REGIME_CRITICAL)
        worse.capacity = capacity_below_tie(solution);
    else if (!pin_at_peak(ctx, &scratch, &worse))
        return false;
    mux_solution_free(solution);
    bool solved = mux_solve(ctx, &worse, wanted, solution);
    arena_free(&scratch);
    return solved;
}

static enum measure choose_criterion(enum measure preferred, const struct measures *found) {
    const enum measure order[] = {preferred, MEASURE_OVERFLOW, MEASURE_TAIL_ALL_SETS, MEASURE_TAIL,
                                  MEASURE_CHERNOFF};
    for (size_t i = 0; i < COUNT_OF(order); i++)
        if (!isnan(found->logs[order[i]]))
            return order[i];
    return preferred;
}

struct judgement trial_judge(buftail_context *ctx, const struct trial *trial, double buffer) {
    struct judgement judged = {.regime = trial->solution.regime, .log_value = NAN};
    struct measures found;
    if (!mux_measure(ctx, &trial->solution, buffer, &found))
        return judged;
    judged.criterion = choose_criterion(trial->target.measure, &found);
    judged.log_value = found.logs[judged.criterion];
    /* Whatever crosses the level B must drain again, so the loss rate is at most c P(W > B). */
    bool bounds_loss = trial->target.measure == MEASURE_LOSS_FRACTION &&
                       judged.criterion != MEASURE_LOSS_FRACTION && !isnan(judged.log_value);
    if (bounds_loss)
        judged.log_value = fmin(0, judged.log_value - log(trial->utilisation));
    judged.met = judged.log_value <= log(trial->target.limit);
    bool estimate =
        judged.criterion == MEASURE_CHERNOFF || judged.criterion == MEASURE_MANY_SOURCES;
    judged.cautions = find_cautions(&trial->solution, buffer, &found) |
                      caution_if(trial->stand_in, CAUTION_STAND_IN) |
                      caution_if(estimate && isfinite(judged.log_value), CAUTION_NOT_A_BOUND);
    judged.doubtful =
        doubtful_measures(judged.cautions, judged.regime, &found) & MEASURE_BIT(judged.criterion);
    return judged;
}

struct judgement judge_queue(buftail_context *ctx, struct target target,
                             const struct multiplexer *mux, double buffer) {
    struct trial trial;
    struct judgement judged = {.log_value = NAN};
    if (trial_begin(ctx, target, mux, &trial))
        judged = trial_judge(ctx, &trial, buffer);
    mux_solution_free(&trial.solution);
    return judged;
}

double quick_log_value(buftail_context *ctx, struct target target, const struct multiplexer *mux,
                       double buffer) {
    struct quick_workspace workspace = {0};
    struct quick_estimate quick;
    bool found = quick_estimate(ctx, &workspace, mux, buffer, &quick);
    quick_workspace_free(&workspace);
    if (!found)
        return NAN;
    return target.measure == MEASURE_LOSS_FRACTION ? log(quick.loss_fraction) : quick.log_overflow;
}

static struct figure limited_figure(struct target target, const struct queue_estimate *estimate,
                                    double load) {
    if (target.measure != MEASURE_LOSS_FRACTION)
        return estimate->overflow;
    struct figure fraction = estimate->loss_rate;
    if (load > 0) {
        fraction.value /= load;
        fraction.low /= load;
        fraction.high /= load;
    }
    return fraction;
}

struct judgement judge_by_estimate(buftail_context *ctx, struct target target,
                                   const struct multiplexer *mux, double buffer) {
    struct judgement judged = {.by_estimate = true, .criterion = target.measure, .log_value = NAN};
    struct queue_estimate estimate;
    if (quick_log_value(ctx, target, mux, buffer) >
            log(fmax(HOPELESS_RATIO * target.limit, HOPELESS_CHANCE)) ||
        !sample_overflow(ctx, target.sampling, mux, buffer, &estimate))
        return judged;
    struct figure figure = limited_figure(target, &estimate, multiplexer_load(mux));
    judged.log_value = log(figure.high);
    judged.met = cautious_upper_end(&figure) <= target.limit;
    judged.doubtful = figure.doubts != 0;
    for (int i = 0; i < mux->class_count && figure.high > 0; i++)
        judged.cautions |=
            caution_if(class_varies(&mux->classes[i]) && class_is_regulated(&mux->classes[i]),
                       CAUTION_NOT_A_BOUND);
    return judged;
}

bool estimate_refutes(struct target target, const struct queue_estimate *estimate, double load) {
    return limited_figure(target, estimate, load).low > REFUTING_RATIO * target.limit;
}
