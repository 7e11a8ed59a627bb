/* The search for class moves by overflow or utilisation, by annealing. */
#ifndef STUDIES_OPTIMIZE_ROUTE_SPACE_H
#define STUDIES_OPTIMIZE_ROUTE_SPACE_H

#include "studies/optimize/candidates.h"

/* Fills in each class's choice among its candidates. `finished` is false if the work limit cut the
 * search short. */
bool anneal_routes(buftail_context *ctx, const struct network *network,
                   const struct optimize_request *request, struct candidates *candidates,
                   int *choices, bool *finished);

#endif
