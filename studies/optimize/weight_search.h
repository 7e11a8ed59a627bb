/* The search for link weights (docs/optimize.md, "Link weights"). */
#ifndef STUDIES_OPTIMIZE_WEIGHT_SEARCH_H
#define STUDIES_OPTIMIZE_WEIGHT_SEARCH_H

#include "studies/optimize/request.h"

/* The weight of a direction, numbered by direction_index; INFINITY if the link has no such way. */
double direction_weight(const buftail_model *model, int direction);

/* Fills in a weight for each direction. `peak_bound` lets a search by utilisation end early.
 * `finished` is false if the work limit cut the search short. */
bool search_weights(buftail_context *ctx, const struct network *network,
                    const struct optimize_request *request, double peak_bound, double *weights,
                    bool *finished);

#endif
