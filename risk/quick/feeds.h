/* What the feeders of a queue can let through, and the quick estimate that allows for it. */
#ifndef RISK_QUICK_FEEDS_H
#define RISK_QUICK_FEEDS_H

#include "risk/network_loads.h"
#include "risk/quick/quick.h"

/* Proved: the queue's input can never exceed its capacity, since each feed is held to its own peak
 * or to the capacity of a queue on its way. */
bool is_shielded(buftail_context *ctx, const struct network_loads *loads, int queue,
                 bool *shielded);

/* The quick estimate of a queue in its network, at the capacity and buffer that the network's
 * queues have at the time of the call. No feed counts for more than the queue that it comes from
 * can send. */
bool quick_estimate_in_network(buftail_context *ctx, struct quick_workspace *workspace,
                               const struct network_loads *loads, int queue,
                               struct quick_estimate *estimate);

/* The same, and the estimate for the queue on its own. Both are NO_OVERFLOW if it is shielded. */
bool quick_estimates_of_queue(buftail_context *ctx, struct quick_workspace *workspace,
                              const struct network_loads *loads, int queue,
                              struct quick_estimate *estimate, struct quick_estimate *alone);

#endif
