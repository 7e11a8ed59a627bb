/* A peak utilisation that no routing can beat, however it splits the traffic (docs/optimize.md,
 * "The bound"). */
#ifndef STUDIES_OPTIMIZE_PEAK_BOUND_H
#define STUDIES_OPTIMIZE_PEAK_BOUND_H

#include "topology/network.h"

/* With `by_weights`, explicit routes stay, and no other traffic takes a link of infinite weight.
 * Traffic without a path is left out. The bound always holds, and more effort tightens it. */
bool find_peak_bound(buftail_context *ctx, const struct network *network, bool by_weights,
                     double effort, double *bound);

#endif
