/* From the capacities that would be enough to what is bought, and the network that has it. */
#ifndef STUDIES_SIZE_UPGRADES_H
#define STUDIES_SIZE_UPGRADES_H

#include "studies/size/sizing.h"

/* The other direction of a queue's undirected link if ports have prices, or else NONE. */
int queue_bought_along(const struct sizing *sizing, int queue);

/* Gives the queue this purchase, and the way back too where that is bought along. */
void buy_for(struct sizing *sizing, int queue, struct purchase purchase);

/* Meets every queue's `enough`, and builds the resized network anew. Without `both_ways` it buys
 * nothing along. */
bool buy_enough(buftail_context *ctx, struct sizing *sizing, bool both_ways);

/* Builds the resized network anew from each queue's `needed`, and adds up the cost. */
bool resize(buftail_context *ctx, struct sizing *sizing);

#endif
