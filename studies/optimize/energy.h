/* The strains of all queues in some scenarios, and their soft maximum, which annealing lowers. */
#ifndef STUDIES_OPTIMIZE_ENERGY_H
#define STUDIES_OPTIMIZE_ENERGY_H

#include "studies/optimize/search_space.h"
#include "studies/optimize/strain.h"

struct strained_queue {
    int queue;
    struct strain strain; /* NO_STRAIN while it carries only what is stuck there */
    double term;          /* exp(sharpness x (smooth strain - offset)) */
};

/* One scenario. */
struct strain_sheet {
    struct strained_queue *queues;
    double *stuck_loads; /* for each queue, a load that nothing can take off it; or 0 */
    double sum;          /* of the terms */
    /* The queues that a trial has moved, and the sum with them. */
    struct strained_queue *trial;
    int trial_count;
    double trial_sum;
};

struct soft_maximum {
    double sharpness, offset;
};

bool sheet_init(buftail_context *ctx, struct arena *arena, int queue_count,
                struct strain_sheet *sheet);

/* Gauges every queue; with `like`, only those that the table has moved. */
void sheet_fill(struct strain_sheet *sheet, struct strain_gauge *gauge,
                const struct load_table *table, const struct strain_sheet *like);

/* Sets aside the worst queues for as long as they are stuck, so that they do not hide the others.
 * `loads` holds each queue's. Returns how many. */
int sheet_set_aside_stuck(struct strain_sheet *sheet, int queue_count, const double *loads,
                          const struct search_space *space, int scenario);

/* Works out the terms and their sum afresh. */
void sheet_weigh(struct strain_sheet *sheet, int queue_count, struct soft_maximum soft);

/* Gauges the moved queues. Gives up, and returns false, once the sum is sure to exceed `most`. */
bool sheet_try(struct strain_sheet *sheet, struct strain_gauge *gauge,
               const struct load_table *table, struct soft_maximum soft, double most);
void sheet_keep_trial(struct strain_sheet *sheet, int queue_count);

/* The queue with the highest exact strain. */
const struct strained_queue *sheet_worst(const struct strain_sheet *sheet, int queue_count);

#endif
