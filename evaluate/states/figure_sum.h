/* Sums of figures over states. Sampling uses the same random numbers in every state, so the ends of
 * intervals add up as they are. */
#ifndef BUFTAIL_EVALUATE_STATES_FIGURE_SUM_H
#define BUFTAIL_EVALUATE_STATES_FIGURE_SUM_H

#include "risk/figure.h"

/* A zeroed sum is empty. */
struct figure_sum {
    double value, low, high;
    double unsampled; /* the part of `high` that rests on quick estimates */
    double doubtful;  /* the part of `high` that is only a guide, or lacks a buffer */
    unsigned doubts;  /* of that part */
};

/* A sampled figure, or else a quick estimate, whose upper end is DOUBT_FACTOR times it. One that
 * stands for a range of loads gets wider ends. Nothing exceeds `most`. */
struct figure_sum figure_as_sum(struct figure figure, bool is_sampled, bool is_range, double most);

static inline void add_weighted(struct figure_sum *sum, const struct figure_sum *added,
                                double weight) {
    sum->value += weight * added->value;
    sum->low += weight * added->low;
    sum->high += weight * added->high;
    sum->unsampled += weight * added->unsampled;
    sum->doubtful += weight * added->doubtful;
    sum->doubts |= added->doubts;
}

/* `unexplored` is added to the upper end. A doubt is passed on if it concerns most of the figure,
 * and otherwise only widens it. */
struct figure sum_figure(const struct figure_sum *sum, double unexplored,
                         const struct sampling_request *sampling, double most);

#endif
