/* Tail exponents are proved for FIFO queues and sessions that keep their rate. These are the ones
 * that still hold in a network with priorities or elastic sessions. */
#ifndef EVALUATE_EXPONENTS_COVERAGE_H
#define EVALUATE_EXPONENTS_COVERAGE_H

#include "evaluate/exponents/analysis.h"
#include "topology/loads/variant.h"

/* It points into itself, so it must not be copied. A zeroed one may be freed. */
struct covered_exponents {
    /* Of the queues that carry one level at fixed rates, as do all queues upstream; or NULL. */
    struct analysis *plain;
    /* Of the first level by itself, unless it is elastic or the only one; or NULL. */
    struct analysis *first_level;
    int level;
    struct network_variant first;
};

bool find_covered_exponents(buftail_context *ctx, const struct network *network,
                            struct analysis_request search, struct covered_exponents *found);
void covered_exponents_free(struct covered_exponents *found);

/* For a study by exponent: warns that they do not hold for such a model, and refuses to judge them
 * where `is_gated`. */
bool check_exponents_hold(buftail_context *ctx, const buftail_model *model, bool is_gated);

#endif
