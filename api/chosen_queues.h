/* An analysis of the queues that the options ask for. */
#ifndef API_CHOSEN_QUEUES_H
#define API_CHOSEN_QUEUES_H

#include "studies/analysis.h"

/* Sets `wanted` for each queue that the option "queue" names. */
bool mark_chosen_queues(buftail_context *ctx, const struct network *network, bool *wanted);

/* Searches each queue that the option "queue" names, or all when it is not set. */
struct analysis *analyze_chosen_queues(buftail_context *ctx, const struct network *network);

#endif
