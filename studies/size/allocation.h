/* The multiple-choice knapsack: at most one offer from each group, for the largest gain in all. */
#ifndef STUDIES_SIZE_ALLOCATION_H
#define STUDIES_SIZE_ALLOCATION_H

#include "studies/size/ports.h"

struct upgrade_offer {
    struct purchase purchase;
    double gain;
    int group;  /* the offers of a group stand together */
    bool taken; /* the result */
};

/* Among equal gains the cheapest choice wins. It is the best one as long as the offers' prices add
 * up to no more than `most_sums` different sums; beyond that, close sums are merged. */
bool allocate_budget(buftail_context *ctx, struct upgrade_offer *offers, int count, double budget,
                     int most_sums);

#endif
