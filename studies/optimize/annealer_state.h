/* What the files of the annealer share. */
#ifndef STUDIES_OPTIMIZE_ANNEALER_STATE_H
#define STUDIES_OPTIMIZE_ANNEALER_STATE_H

#include "studies/optimize/annealer.h"
#include "studies/optimize/move_pairs.h"

/* Of the energy, where there are failures. */
#define INTACT_SHARE 0.2

enum { MOVE_WORK = 30 };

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
    struct move_pairs pairs;
    int64_t work;
};

/* annealer.c */
void annealer_sharpen(struct annealer *annealer, double sharpness);
double annealer_sum(const struct annealer *annealer);
int annealer_changes_after(const struct annealer *annealer, const struct variable_value *move,
                           int count);
bool annealer_try(struct annealer *annealer, const struct variable_value *move, int count,
                  double allowance, int first);

/* annealer_moves.c. Both say whether they moved. */
bool annealer_random_move(struct annealer *annealer, double temperature);
bool annealer_paired_move(struct annealer *annealer);

#endif
