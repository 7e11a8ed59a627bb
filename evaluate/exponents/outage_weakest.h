/* The weakest exponent under an outage, and its queue, mostly without routing the outage in full
 * (docs/failures.md, "The weakest queue"). The result is that of find_weakest. */
#ifndef EVALUATE_EXPONENTS_OUTAGE_WEAKEST_H
#define EVALUATE_EXPONENTS_OUTAGE_WEAKEST_H

#include "evaluate/exponents/weakest.h"
#include "topology/states/visit.h"

struct weakest_query {
    const struct outage *outage;
    const struct state_loads *loads;
    const struct cover *covers; /* each queue's plain knapsack */
    double effort;
    double min_exponent; /* of the gate, which alone needs the cost of ties; or NAN */
};

bool find_outage_weakest(buftail_context *ctx, const struct weakest_query *query,
                         struct weakest *weakest);

#endif
