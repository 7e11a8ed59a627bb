/* How the annealer draws its moves. */
#include "studies/optimize/annealer_state.h"

/* The share of moves that start from any queue, and not from a strained one. */
static const double AIMLESS = 0.25;

enum { PAIRS_TRIED = 8, PAIR_SCAN_WORK = 10000 };

/* In proportion to its term, so that the worst queues get most of the moves. */
static int pick_scenario(struct annealer *annealer) {
    double left = dice_share(&annealer->dice) * annealer_sum(annealer);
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
bool annealer_random_move(struct annealer *annealer, double temperature) {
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
    for (int i = 0;
         i < MOST_SUGGESTED && annealer->change_count > 0 &&
         annealer_changes_after(annealer, annealer->move, count) > annealer->most_changes;
         i++)
        count = add_undo(annealer, count);
    return count > 0 &&
           annealer_changes_after(annealer, annealer->move, count) <= annealer->most_changes &&
           annealer_try(annealer, annealer->move, count,
                        -temperature * log(1 - dice_share(&annealer->dice)), scenario);
}

/* Tries many single moves without making any, and then makes the best pair that works out. */
bool annealer_paired_move(struct annealer *annealer) {
    const struct search_space *space = annealer->space;
    int scenario = pick_scenario(annealer);
    struct strain_sheet *sheet = &annealer->sheets[scenario];
    struct move_pairs *pairs = &annealer->pairs;
    move_pairs_start(pairs, sheet, annealer->queue_count);
    for (int i = 0; i < MOST_SINGLES; i++) {
        int rank =
            dice_below(&annealer->dice, 1 + dice_below(&annealer->dice, pairs->queue_count) / 2);
        int count = space->suggest(space->self, scenario, pairs->queues[rank], annealer->values,
                                   &annealer->dice, annealer->move);
        if (count == 0)
            continue;
        const struct load_table *table =
            space->apply(space->self, scenario, annealer->values, annealer->move, count);
        if (table && sheet_try(sheet, annealer->gauge, table, annealer->soft, INFINITY))
            move_pairs_add(pairs, sheet, annealer->move, count);
        space->finish(space->self, scenario, false);
    }
    for (int i = 0; i < PAIRS_TRIED; i++) {
        int count = move_pairs_next(pairs, annealer->move);
        annealer->work += PAIR_SCAN_WORK;
        if (count == 0)
            break;
        if (annealer_changes_after(annealer, annealer->move, count) <= annealer->most_changes &&
            annealer_try(annealer, annealer->move, count, 0, scenario))
            return true;
    }
    return false;
}
