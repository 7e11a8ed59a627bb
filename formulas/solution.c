#include "formulas/solution.h"

#include "formulas/regulated/regulated.h"
#include "knapsack/costs.h"

#include <stdlib.h>

const char *regime_name(enum regime regime) {
    static const char *const names[] = {
        [REGIME_UNSTABLE] = "unstable",         [REGIME_NO_QUEUE] = "no-queue",
        [REGIME_REGULATED] = "regulated",       [REGIME_REDUCED_LOAD] = "reduced-load",
        [REGIME_CRITICAL] = "critical",         [REGIME_UNCOVERED] = "uncovered",
        [REGIME_REDUCED_PEAK] = "reduced-peak", [REGIME_LIGHT] = "light"};
    return names[regime];
}

static bool wants(const struct mux_solution *solution, enum measure one, enum measure other) {
    return solution->wanted & (MEASURE_BIT(one) | MEASURE_BIT(other));
}

static enum regime classify(const struct mux_solution *solution) {
    int regulated = 0, heavy = solution->heavy.class_count;
    for (int i = 0; i < solution->varying.class_count; i++)
        regulated += class_is_regulated(&solution->varying.classes[i]);
    if (reaches(solution->load, solution->capacity))
        return REGIME_UNSTABLE;
    if (!overloads(solution->peak, solution->capacity))
        return REGIME_NO_QUEUE;
    if (regulated == solution->varying.class_count)
        return REGIME_REGULATED;
    if (reaches(solution->heavy_input, solution->capacity))
        return REGIME_REDUCED_LOAD;
    if (regulated > 0)
        return REGIME_UNCOVERED;
    return heavy > 0 ? REGIME_REDUCED_PEAK : REGIME_LIGHT;
}

static bool solve_reduced_load(buftail_context *ctx, struct mux_solution *solution) {
    struct reduced_load *solved = &solution->reduced_load;
    if (!reduced_load_solve(ctx, &solution->arena, &solution->varying, solved))
        return false;
    if (solved->critical || isinf(solved->exponent)) {
        solution->regime = REGIME_CRITICAL;
        return true;
    }
    solution->exponent = solved->exponent;
    return !wants(solution, MEASURE_TAIL, MEASURE_TAIL_ALL_SETS) ||
           reduced_load_add_prefactors(ctx, solved);
}

static bool solve_light_part(buftail_context *ctx, struct mux_solution *solution) {
    const struct multiplexer *heavy = &solution->heavy;
    struct multiplexer light;
    if (!require_durations(ctx, heavy) ||
        !multiplexer_select(ctx, &solution->arena, &solution->varying, class_is_light, &light))
        return false;
    light.capacity -= multiplexer_peak(heavy);
    if (!light_queue_solve(ctx, &light, &solution->light))
        return false;
    solution->decay_rate = solution->light.decay_rate;
    double cost = 0;
    for (int i = 0; i < heavy->class_count; i++)
        cost += (double)heavy->classes[i].sources * heavy->classes[i].beta;
    solution->exponent = heavy->class_count > 0 ? tidy_cost(cost) : NAN;
    return true;
}

bool mux_solve(buftail_context *ctx, const struct multiplexer *mux, unsigned wanted,
               struct mux_solution *solution) {
    *solution = (struct mux_solution){.wanted = wanted,
                                      .capacity = mux->capacity,
                                      .load = multiplexer_load(mux),
                                      .peak = multiplexer_peak(mux),
                                      .exponent = NAN,
                                      .decay_rate = NAN,
                                      .worst_case_backlog = NAN};
    struct multiplexer *varying = &solution->varying, *heavy = &solution->heavy;
    if (!multiplexer_select(ctx, &solution->arena, mux, class_varies, varying) ||
        !multiplexer_select(ctx, &solution->arena, varying, class_is_heavy, heavy))
        return false;
    varying->capacity -= solution->load - multiplexer_load(varying);
    solution->heavy_input = solution->load - multiplexer_load(heavy) + multiplexer_peak(heavy);
    solution->regime = classify(solution);
    switch (solution->regime) {
    case REGIME_REDUCED_LOAD:
        return solve_reduced_load(ctx, solution);
    case REGIME_REDUCED_PEAK:
    case REGIME_LIGHT:
        return solve_light_part(ctx, solution);
    case REGIME_REGULATED:
        solution->worst_case_backlog = worst_case_backlog(varying);
        solution->decay_rate = poisson_decay_rate(ctx, *varying);
        return keep_going(ctx);
    default:
        return true;
    }
}

void mux_solution_free(struct mux_solution *solution) {
    overflow_sets_free(&solution->reduced_load.sets);
    free(solution->light.spectrum.modes);
    arena_free(&solution->arena);
}

/* Borst and Zwart: every heavy source must stay on while the twisted light input fills the buffer.
 */
static void measure_reduced_peak(const struct mux_solution *solution, double buffer, double *logs) {
    const struct light_queue *light = &solution->light;
    double filling_time = light_filling_time(light, buffer);
    logs[MEASURE_TAIL] = logs[MEASURE_LIGHT_TAIL] = light_log_tail(light, buffer);
    for (int i = 0; i < solution->heavy.class_count; i++) {
        const struct traffic_class *traffic = &solution->heavy.classes[i];
        logs[MEASURE_TAIL] += (double)traffic->sources *
                              (log(class_activity(traffic)) +
                               log_residual_tail(filling_time, traffic->duration, traffic->beta));
    }
}

static void measure_regulated(buftail_context *ctx, const struct mux_solution *solution,
                              double buffer, struct measures *found) {
    const struct multiplexer *mux = &solution->varying;
    double *logs = found->logs;
    if (solution->wanted & MEASURE_BIT(MEASURE_POISSON_BOUND))
        logs[MEASURE_POISSON_BOUND] = poisson_log_tail(ctx, mux, solution->decay_rate, buffer);
    if (reaches(buffer, solution->worst_case_backlog)) {
        logs[MEASURE_SINGLE_SOURCE_BOUND] = -INFINITY;
        logs[MEASURE_CHERNOFF] = logs[MEASURE_MANY_SOURCES] = -INFINITY;
        return;
    }
    logs[MEASURE_SINGLE_SOURCE_BOUND] = log(single_source_bound(mux, buffer));
    if (wants(solution, MEASURE_CHERNOFF, MEASURE_MANY_SOURCES))
        many_sources_measure(ctx, mux, buffer, found);
}

static void cap_measures(struct measures *found, double load) {
    for (int m = 0; m < MEASURE_COUNT; m++) {
        double most = m == MEASURE_LOSS_RATE ? log(load) : 0;
        if (found->logs[m] > most) {
            found->logs[m] = most;
            found->capped = true;
        }
    }
}

bool mux_measure(buftail_context *ctx, const struct mux_solution *solution, double buffer,
                 struct measures *found) {
    *found = (struct measures){.window = {NAN, NAN, NAN}};
    double *logs = found->logs;
    for (int m = 0; m < MEASURE_COUNT; m++)
        logs[m] = NAN;
    switch (solution->regime) {
    case REGIME_UNSTABLE:
        logs[MEASURE_TAIL] = 0;
        return true;
    case REGIME_NO_QUEUE:
        logs[MEASURE_TAIL] = logs[MEASURE_OVERFLOW] = -INFINITY;
        logs[MEASURE_LOSS_RATE] = logs[MEASURE_LOSS_FRACTION] = -INFINITY;
        return true;
    case REGIME_REDUCED_LOAD:
        reduced_load_measure(&solution->reduced_load, buffer, found);
        logs[MEASURE_LOSS_FRACTION] = logs[MEASURE_LOSS_RATE] - log(solution->load);
        break;
    case REGIME_REDUCED_PEAK:
        measure_reduced_peak(solution, buffer, logs);
        break;
    case REGIME_LIGHT:
        logs[MEASURE_TAIL] = light_log_tail(&solution->light, buffer);
        break;
    case REGIME_REGULATED:
        measure_regulated(ctx, solution, buffer, found);
        break;
    default:
        break;
    }
    cap_measures(found, solution->load);
    return keep_going(ctx);
}
