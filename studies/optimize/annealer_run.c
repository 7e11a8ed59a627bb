/* One run of annealing: its schedule, its best values, and the changes that they can do without. */
#include "studies/optimize/annealer_state.h"

#include <stdlib.h>
#include <string.h>

/* Both go geometrically from their first to their last value, in stages. */
static const struct {
    double temperature[2], sharpness[2];
} SCHEDULES[ANNEAL_PHASES] = {
    [PHASE_SHAPE] = {{0.005, 0.0005}, {5, 100}},
    [PHASE_SHAKE] = {{0.012, 0.0007}, {15, 150}},
    [PHASE_POLISH] = {{0.004, 0.001}, {60, 200}},
};

enum { STAGES = 50 };

/* The best values are those with the least worst strain, plus this much of the soft maximum for the
 * sake of the next worst, plus the price of their changes. */
static const double NEXT_WORST_SHARE = 0.05;
static const double MERIT_SHARPNESS = 30;

enum { MERGING_MOVES = 100 };

static void remember_best(struct annealer *annealer) {
    annealer->best_count = annealer->change_count;
    for (int i = 0; i < annealer->change_count; i++)
        annealer->best[i] =
            (struct variable_value){annealer->changed[i], annealer->values[annealer->changed[i]]};
}

static void return_to_best(struct annealer *annealer) {
    size_t count = (size_t)annealer->space->variable_count;
    double *values = allocate(annealer->ctx, count, sizeof *values);
    if (!values)
        return;
    memcpy(values, annealer->space->originals, count * sizeof *values);
    for (int i = 0; i < annealer->best_count; i++)
        values[annealer->best[i].variable] = annealer->best[i].value;
    annealer_move_to(annealer, values);
    free(values);
}

/* Lower is better. It is weighed at a fixed sharpness, so that it compares across stages. */
static double merit(const struct annealer *annealer, double worst) {
    double total = 0, intact = 0;
    if (isinf(worst))
        return -1e3 + annealer->change_price * annealer->change_count;
    for (int s = 0; s < annealer->sheet_count; s++) {
        for (int q = 0; q < annealer->queue_count; q++) {
            double power = MERIT_SHARPNESS * (annealer->sheets[s].queues[q].strain.smooth - worst);
            total += power > -30 ? exp(power) : 0;
        }
        intact = s == 0 ? total : intact;
    }
    double soft = worst + ((1 - INTACT_SHARE) * log(total) + INTACT_SHARE * log(intact + 1e-13)) /
                              MERIT_SHARPNESS;
    return worst + NEXT_WORST_SHARE * soft + annealer->change_price * annealer->change_count;
}

/* Takes back every change that is not worth its price. */
static void drop_idle_changes(struct annealer *annealer, double most_worst) {
    double held = merit(annealer, annealer_worst(annealer));
    for (int before = INT32_MAX; annealer->change_count < before;) {
        before = annealer->change_count;
        for (int i = before - 1; i >= 0 && keep_going(annealer->ctx); i--) {
            int variable = annealer->changed[i];
            struct variable_value undo = {variable, annealer->space->originals[variable]};
            struct variable_value redo = {variable, annealer->values[variable]};
            if (!annealer_try(annealer, &undo, 1, 0.1, 0))
                continue;
            double worst = annealer_worst(annealer);
            if (worst <= most_worst && merit(annealer, worst) <= held)
                held = merit(annealer, worst);
            else
                annealer_try(annealer, &redo, 1, INFINITY, 0);
        }
    }
}

static double work_done(const struct annealer *annealer) {
    return (double)(annealer->work + annealer->gauge->work +
                    annealer->space->work(annealer->space->self));
}

/* Two changes may do the work of one. So each in turn is taken back, and a short descent with the
 * others tries to make up for it. */
static void merge_changes(struct annealer *annealer, double most_worst, double last_work) {
    int most_changes = annealer->most_changes;
    double held = merit(annealer, annealer_worst(annealer));
    remember_best(annealer);
    for (int i = annealer->best_count - 1;
         i >= 0 && annealer->best_count > 1 && work_done(annealer) < last_work &&
         keep_going(annealer->ctx);
         i--) {
        int variable = annealer->best[i].variable;
        struct variable_value undo = {variable, annealer->space->originals[variable]};
        annealer->most_changes = annealer->best_count - 1;
        annealer_try(annealer, &undo, 1, INFINITY, 0);
        for (int move = 0; move < MERGING_MOVES; move++)
            annealer_random_move(annealer, 1e-9);
        double worst = annealer_worst(annealer);
        if (worst <= most_worst && merit(annealer, worst) < held) {
            held = merit(annealer, worst);
            remember_best(annealer);
        }
        return_to_best(annealer);
        annealer_sharpen(annealer, annealer->soft.sharpness);
        i = i < annealer->best_count ? i : annealer->best_count;
    }
    annealer->most_changes = most_changes;
}

static double between(const double ends[2], double progress) {
    return ends[0] * pow(ends[1] / ends[0], progress);
}

bool annealer_run(struct annealer *annealer, enum anneal_phase phase, struct anneal_limits limits) {
    double start = work_done(annealer), first_worst = annealer_worst(annealer);
    double best_worst = first_worst, best = merit(annealer, first_worst);
    double enough = annealer->any_stuck ? -INFINITY : limits.enough;
    int64_t moves = 0;
    remember_best(annealer);
    for (int stage = 0; stage < STAGES && best_worst > enough; stage++) {
        double progress = stage / (STAGES - 1.0);
        double temperature = between(SCHEDULES[phase].temperature, progress);
        double share = (stage + 1.0) / STAGES;
        annealer_sharpen(annealer, between(SCHEDULES[phase].sharpness, progress));
        for (; (double)moves + 1 <= share * limits.moves &&
               work_done(annealer) < start + share * limits.work && best_worst > enough &&
               keep_going(annealer->ctx);
             moves++) {
            /* Once it is cool, half of the trials go to pairs. */
            bool paired = phase != PHASE_SHAPE && (phase == PHASE_POLISH || progress > 0.5) &&
                          dice_below(&annealer->dice, MOST_SINGLES) == 0;
            moves += paired ? MOST_SINGLES : 0;
            if (!(paired ? annealer_paired_move(annealer)
                         : annealer_random_move(annealer, temperature)))
                continue;
            double worst = annealer_worst(annealer);
            /* The second test only spares working out the merit. */
            if (worst > first_worst || worst > best_worst + 0.01 || merit(annealer, worst) >= best)
                continue;
            best = merit(annealer, worst);
            best_worst = worst;
            remember_best(annealer);
        }
        report_progress(annealer->ctx, "searching", (size_t)stage + 1, STAGES);
    }
    annealer_sharpen(annealer, MERIT_SHARPNESS);
    return_to_best(annealer);
    annealer_sharpen(annealer, MERIT_SHARPNESS);
    drop_idle_changes(annealer, first_worst);
    if (phase == PHASE_POLISH)
        merge_changes(annealer, first_worst, work_done(annealer) + limits.work / 4);
    return (moves > 0 && (double)moves + 1 > limits.moves) || best_worst <= enough;
}
