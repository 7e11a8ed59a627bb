/* The energy is the soft maximum of the strains over all scenarios, plus a price for each change.
 * With failures, a share of it is the soft maximum of the intact network alone. */
#include "studies/optimize/annealer_state.h"

#include <float.h>
#include <stdlib.h>

/* A move goes on to the other scenarios unless one has raised the sum by more than this factor. */
static const double REDEEMABLE = 1.2;

/* A change must be worth 0.005 % of the peak load, or about 1 % of the worst overflow. */
static const double CHANGE_PRICES[] = {
    [BY_EXPONENT] = 5e-5, [BY_OVERFLOW] = 3e-4, [BY_UTILISATION] = 5e-5};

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
                                  .queue_count = gauge->network->named_count,
                                  .most_changes = request->most_changes,
                                  .change_price = CHANGE_PRICES[request->measure.measure],
                                  .dice = {request->sampling.seed},
                                  .soft = {1, 0}};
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

void annealer_sharpen(struct annealer *annealer, double sharpness) {
    double worst = annealer_worst(annealer);
    annealer->soft = (struct soft_maximum){sharpness, isinf(worst) ? 0 : worst};
    for (int s = 0; s < annealer->sheet_count; s++)
        sheet_weigh(&annealer->sheets[s], annealer->queue_count, annealer->soft);
}

double annealer_sum(const struct annealer *annealer) {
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

int annealer_changes_after(const struct annealer *annealer, const struct variable_value *move,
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
bool annealer_try(struct annealer *annealer, const struct variable_value *move, int count,
                  double allowance, int first) {
    const struct search_space *space = annealer->space;
    double total = annealer_sum(annealer), intact = annealer->sheets[0].sum;
    double rise =
        allowance - annealer->change_price *
                        (annealer_changes_after(annealer, move, count) - annealer->change_count);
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

void annealer_move_to(struct annealer *annealer, const double *values) {
    int count = 0;
    for (int v = 0; v < annealer->space->variable_count; v++)
        if (values[v] != annealer->values[v])
            annealer->move[count++] = (struct variable_value){v, values[v]};
    annealer_try(annealer, annealer->move, count, INFINITY, 0);
}
