/* The knapsack of long periods with fractions allowed (Zwart, Borst and Mandjes, Section 3.5): take
 * classes in order of cost per excess rate until the spare capacity is used up. */
#ifndef FORMULAS_HEAVY_INDEX_RULE_H
#define FORMULAS_HEAVY_INDEX_RULE_H

#include "formulas/multiplexer.h"

struct ranked_class {
    const struct traffic_class *traffic;
    double excess; /* what one long period adds to the mean input */
    double index;  /* beta / excess */
    double limit;  /* the most long periods at once */
    double taken;  /* the long periods that the rule takes, to fill the whole gap */
};

struct index_rule {
    struct ranked_class *ranking; /* by rising index */
    int count;
    double exponent; /* the cost of what it takes; INFINITY if all is not enough */
};

/* The classes must all have long periods, and outlive the rule. */
bool index_rule_apply(buftail_context *ctx, struct arena *arena, const struct multiplexer *periods,
                      double gap, struct index_rule *rule);

/* The cost of filling a gap with the classes from `first` on: a lower bound for whole periods.
 * It adds the classes that it looks at to `steps`. */
double index_rule_cost(const struct index_rule *rule, const struct traffic_class *first, double gap,
                       long *steps);

#endif
