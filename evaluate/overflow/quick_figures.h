/* The quick estimate for a whole network, to go with a result that has sampled no overflow. */
#ifndef EVALUATE_OVERFLOW_QUICK_FIGURES_H
#define EVALUATE_OVERFLOW_QUICK_FIGURES_H

#include "support/memory.h"
#include "topology/network.h"

struct quick_figure {
    int queue;
    double overflow, loss_fraction;
};

struct quick_figures {
    struct quick_figure *items; /* in the arena */
    int count;
};

/* One for each working queue that has a buffer. There are none if a class lacks a duration or is
 * elastic, or if the work would be far from quick. */
struct quick_figures find_quick_figures(buftail_context *ctx, struct arena *arena,
                                        const struct network *network);

#endif
