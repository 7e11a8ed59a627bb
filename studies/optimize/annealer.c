/* The energy is the soft maximum of the strains over all scenarios, plus a price for each change.
 * With failures, a share of it is the soft maximum of the intact network alone. */
#include "studies/optimize/annealer.h"

#include "studies/optimize/energy.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

/* The share of moves that start from any queue, and not from a strained one. */
static const double AIMLESS = 0.25;

/* Both go geometrically from their first to their last value, in stages. */
static const struct {
    double temperature[2], sharpness[2];
} SCHEDULES[ANNEAL_PHASES] = {
    [PHASE_SHAPE] = {{0.005, 0.0005}, {5, 100}},
    [PHASE_SHAKE] = {{0.012, 0.0007}, {15, 150}},
    [PHASE_POLISH] = {{0.003, 0.0005}, {60, 300}},
};

enum { STAGES = 50 };

static const double INTACT_SHARE = 0.2;

/* A move goes on to the other scenarios unless one has raised the sum by more than this factor. */
static const double REDEEMABLE = 1.2;

/* The best values are those with the least worst strain, plus this much of the soft maximum for the
 * sake of the next worst, plus the price of their changes. */
static const double NEXT_WORST_SHARE = 0.05;
static const double MERIT_SHARPNESS = 30;

/* A change must be worth 0.005 % of the peak load, or about 1 % of the worst overflow. */
static const double CHANGE_PRICES[] = {
    [BY_EXPONENT] = 5e-5, [BY_OVERFLOW] = 3e-4, [BY_UTILISATION] = 5e-5};

enum { MOVE_WORK = 30, MERGING_MOVES = 100 };

struct annealer {
    buftail_context *ctx;
    struct arena arena;
    struct strain_gauge *gauge;
    const struct search_space *space;
    int queue_count, most_changes;
    double change_price;
    struct dice dice;
    struct soft_maximum soft;
    struct strain_sheet sheets[MOST_SCENARIOS], probe;
    int sheet_count;
    bool any_stuck;
    double *values, *loads;
    int *changed, change_count;         /* the variables whose values are not the original ones */
    struct variable_value *best, *move; /* the changes of the best values, and room for any move */
    int best_count;
    int64_t work;
};

struct annealer *annealer_new(struct strain_gauge *gauge, const struct search_space *space) {
    buftail_context *ctx = gauge->ctx;
    struct annealer *annealer = allocate(ctx, 1, sizeof *annealer);
    if (!annealer)
        return NULL;
    const struct optimize_request *request = gauge->request;
    int count = space->variable_count;
    *annealer = (struct annealer){.ctx = ctx,
                                  .gauge = gauge,
                                  .space = space,
                                  .queue_count = gauge->network->queue_count,
                                  .most_changes = request->most_changes,
                                  .change_price = CHANGE_PRICES[request->measure.measure],
                                  .dice = {request->sampling.seed},
                                  .soft = {MERIT_SHARPNESS, 0}};
    struct arena *arena = &annealer->arena;
    annealer->values = arena_copy(ctx, arena, space->originals, (size_t)count, sizeof(double));
    if (annealer->values && ARENA_ARRAY(ctx, arena, annealer->changed, count) &&
        ARENA_ARRAY(ctx, arena, annealer->best, count) &&
        ARENA_ARRAY(ctx, arena, annealer->move, count + 2 * MOST_SUGGESTED + 1) &&
        ARENA_ARRAY(ctx, arena, annealer->loads, annealer->queue_count) &&
        sheet_init(ctx, arena, annealer->queue_count, &annealer->probe))
        return annealer;
    annealer_free(annealer);
    return NULL;
}

void annealer_free(struct annealer *annealer) {
    if (annealer)
        arena_free(&annealer->arena);
    free(annealer);
}

const double *annealer_values(const struct annealer *annealer) { return annealer->values; }

/* Returns how many queues are stuck, or NONE if the scenario is not allowed. */
static int fill_sheet(struct annealer *annealer, int scenario, struct strain_sheet *sheet,
                      const struct strain_sheet *like) {
    const struct search_space *space = annealer->space;
    const struct load_table *table = space->apply(space->self, scenario, annealer->values, NULL, 0);
    if (table)
        sheet_fill(sheet, annealer->gauge, table, like);
    for (int q = 0; table && q < annealer->queue_count; q++)
        annealer->loads[q] = load_table_at(table, q)->total;
    space->finish(space->self, scenario, false);
    return table ? sheet_set_aside_stuck(sheet, annealer->queue_count, annealer->loads, space,
                                         scenario)
                 : NONE;
}

bool annealer_add_scenario(struct annealer *annealer) {
    struct strain_sheet *sheet = &annealer->sheets[annealer->sheet_count];
    if (!sheet_init(annealer->ctx, &annealer->arena, annealer->queue_count, sheet))
        return false;
    annealer->any_stuck |= fill_sheet(annealer, annealer->sheet_count++, sheet, NULL) > 0;
    return keep_going(annealer->ctx);
}

double annealer_probe(struct annealer *annealer, int scenario) {
    if (fill_sheet(annealer, scenario, &annealer->probe, &annealer->sheets[0]) == NONE)
        return INFINITY;
    return sheet_worst(&annealer->probe, annealer->queue_count)->strain.exact;
}

double annealer_worst(const struct annealer *annealer) {
    double worst = -INFINITY;
    for (int s = 0; s < annealer->sheet_count; s++)
        worst = fmax(worst, sheet_worst(&annealer->sheets[s], annealer->queue_count)->strain.exact);
    return worst;
}

static void sharpen(struct annealer *annealer, double sharpness) {
    double worst = annealer_worst(annealer);
    annealer->soft = (struct soft_maximum){sharpness, isinf(worst) ? 0 : worst};
    for (int s = 0; s < annealer->sheet_count; s++)
        sheet_weigh(&annealer->sheets[s], annealer->queue_count, annealer->soft);
}

static double total_sum(const struct annealer *annealer) {
    double sum = 0;
    for (int s = 0; s < annealer->sheet_count; s++)
        sum += annealer->sheets[s].sum;
    return sum;
}

/* Where no queue has any strain, this is far below any that could be met. */
static double soften(const struct annealer *annealer, double sum) {
    return annealer->soft.offset + log(sum + DBL_MIN) / annealer->soft.sharpness;
}

/* An intact network this far below its worst failure earns nothing more. */
static double mixed_energy(const struct annealer *annealer, double total, double intact) {
    return (1 - INTACT_SHARE) * soften(annealer, total) +
           INTACT_SHARE * soften(annealer, intact + 1e-30 * total);
}

static int changes_after(const struct annealer *annealer, const struct variable_value *move,
                         int count) {
    int changes = annealer->change_count;
    for (int i = 0; i < count; i++) {
        double original = annealer->space->originals[move[i].variable];
        changes += (move[i].value != original) - (annealer->values[move[i].variable] != original);
    }
    return changes;
}

static void set_value(struct annealer *annealer, struct variable_value set) {
    double original = annealer->space->originals[set.variable];
    bool was_changed = annealer->values[set.variable] != original;
    annealer->values[set.variable] = set.value;
    if (!was_changed && set.value != original)
        annealer->changed[annealer->change_count++] = set.variable;
    if (was_changed && set.value == original) {
        int at = --annealer->change_count;
        while (annealer->changed[at] != set.variable)
            at--;
        annealer->changed[at] = annealer->changed[annealer->change_count];
    }
}

/* Makes the move unless it raises the energy by more than `allowance`. Scenario `first` is the
 * likeliest to refuse it. */
static bool try_move(struct annealer *annealer, const struct variable_value *move, int count,
                     double allowance, int first) {
    const struct search_space *space = annealer->space;
    double total = total_sum(annealer), intact = annealer->sheets[0].sum;
    double rise = allowance - annealer->change_price *
                                  (changes_after(annealer, move, count) - annealer->change_count);
    double limit = mixed_energy(annealer, total, intact) + rise;
    double most = total * exp(annealer->soft.sharpness * rise);
    if (annealer->sheet_count > 1)
        most *= REDEEMABLE;
    bool allowed = true;
    int tried = 0;
    for (; allowed && tried < annealer->sheet_count; tried++) {
        int s = (first + tried) % annealer->sheet_count;
        struct strain_sheet *sheet = &annealer->sheets[s];
        const struct load_table *table =
            space->apply(space->self, s, annealer->values, move, count);
        total = fmax(0, total - sheet->sum);
        allowed = table && sheet_try(sheet, annealer->gauge, table, annealer->soft,
                                     isinf(allowance) ? INFINITY : most - total);
        total += sheet->trial_sum;
    }
    allowed = allowed && mixed_energy(annealer, total, annealer->sheets[0].trial_sum) <= limit;
    for (int i = 0; i < tried; i++) {
        int s = (first + i) % annealer->sheet_count;
        space->finish(space->self, s, allowed);
        if (allowed)
            sheet_keep_trial(&annealer->sheets[s], annealer->queue_count);
    }
    for (int i = 0; allowed && i < count; i++)
        set_value(annealer, move[i]);
    annealer->work += MOVE_WORK + annealer->queue_count / 4 * (allowed ? 1 + 2 * tried : 1);
    return allowed;
}

/* In proportion to its term, so that the worst queues get most of the moves. */
static int pick_scenario(struct annealer *annealer) {
    double left = dice_share(&annealer->dice) * total_sum(annealer);
    int s = 0;
    for (; s < annealer->sheet_count - 1 && left >= annealer->sheets[s].sum; s++)
        left -= annealer->sheets[s].sum;
    return s;
}

static int pick_queue(struct annealer *annealer, const struct strain_sheet *sheet) {
    if (dice_share(&annealer->dice) < AIMLESS)
        return dice_below(&annealer->dice, annealer->queue_count);
    double left = dice_share(&annealer->dice) * sheet->sum;
    int q = 0;
    for (; q < annealer->queue_count - 1 && left >= sheet->queues[q].term; q++)
        left -= sheet->queues[q].term;
    return q;
}

/* Adds the undoing of some change to the move, unless the move already sets that variable. */
static int add_undo(struct annealer *annealer, int count) {
    int variable = annealer->changed[dice_below(&annealer->dice, annealer->change_count)];
    for (int i = 0; i < count; i++)
        if (annealer->move[i].variable == variable)
            return count;
    annealer->move[count] = (struct variable_value){variable, annealer->space->originals[variable]};
    return count + 1;
}

/* A move that would pass the limit on changes takes others back. So does one in ten of the rest,
 * which swaps two changes, and one in twenty does nothing else. */
static bool make_random_move(struct annealer *annealer, double temperature) {
    const struct search_space *space = annealer->space;
    int scenario = pick_scenario(annealer), count = 0;
    annealer->work += MOVE_WORK;
    if (annealer->change_count > 0 && dice_below(&annealer->dice, 20) == 0)
        count = add_undo(annealer, 0);
    else
        count =
            space->suggest(space->self, scenario, pick_queue(annealer, &annealer->sheets[scenario]),
                           annealer->values, &annealer->dice, annealer->move);
    if (annealer->change_count > 0 && dice_below(&annealer->dice, 10) == 0)
        count = add_undo(annealer, count);
    for (int i = 0; i < MOST_SUGGESTED && annealer->change_count > 0 &&
                    changes_after(annealer, annealer->move, count) > annealer->most_changes;
         i++)
        count = add_undo(annealer, count);
    return count > 0 && changes_after(annealer, annealer->move, count) <= annealer->most_changes &&
           try_move(annealer, annealer->move, count,
                    -temperature * log(1 - dice_share(&annealer->dice)), scenario);
}

void annealer_move_to(struct annealer *annealer, const double *values) {
    int count = 0;
    for (int v = 0; v < annealer->space->variable_count; v++)
        if (values[v] != annealer->values[v])
            annealer->move[count++] = (struct variable_value){v, values[v]};
    try_move(annealer, annealer->move, count, INFINITY, 0);
}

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
            if (!try_move(annealer, &undo, 1, 0.1, 0))
                continue;
            double worst = annealer_worst(annealer);
            if (worst <= most_worst && merit(annealer, worst) <= held)
                held = merit(annealer, worst);
            else
                try_move(annealer, &redo, 1, INFINITY, 0);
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
        try_move(annealer, &undo, 1, INFINITY, 0);
        for (int move = 0; move < MERGING_MOVES; move++)
            make_random_move(annealer, 1e-9);
        double worst = annealer_worst(annealer);
        if (worst <= most_worst && merit(annealer, worst) < held) {
            held = merit(annealer, worst);
            remember_best(annealer);
        }
        return_to_best(annealer);
        sharpen(annealer, annealer->soft.sharpness);
        i = i < annealer->best_count ? i : annealer->best_count;
    }
    annealer->most_changes = most_changes;
}

static double between(const double ends[2], double progress) {
    return ends[0] * pow(ends[1] / ends[0], progress);
}

bool annealer_run(struct annealer *annealer, enum anneal_phase phase, struct anneal_limits limits) {
    double start = work_done(annealer), moves = 0, first_worst = annealer_worst(annealer);
    double best_worst = first_worst, best = merit(annealer, first_worst);
    double enough = annealer->any_stuck ? -INFINITY : limits.enough;
    remember_best(annealer);
    for (int stage = 0; stage < STAGES && best_worst > enough; stage++) {
        double progress = stage / (STAGES - 1.0);
        double temperature = between(SCHEDULES[phase].temperature, progress);
        double share = (stage + 1.0) / STAGES;
        sharpen(annealer, between(SCHEDULES[phase].sharpness, progress));
        for (; moves < share * limits.moves && work_done(annealer) < start + share * limits.work &&
               best_worst > enough && keep_going(annealer->ctx);
             moves++) {
            if (!make_random_move(annealer, temperature))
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
    sharpen(annealer, MERIT_SHARPNESS);
    return_to_best(annealer);
    sharpen(annealer, MERIT_SHARPNESS);
    drop_idle_changes(annealer, first_worst);
    if (phase == PHASE_POLISH)
        merge_changes(annealer, first_worst, work_done(annealer) + limits.work / 4);
    return moves >= limits.moves || best_worst <= enough;
}
