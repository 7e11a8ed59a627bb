/* The search that the options ask for: its effort, its queues and its gate. */
#ifndef API_CHOSEN_QUEUES_H
#define API_CHOSEN_QUEUES_H

#include "evaluate/gate.h"

/* All queues, with the options "effort" and "threads". */
struct analysis_request read_analysis_request(const buftail_context *ctx);

/* The options "min-exponent" and "allow-unroutable". */

/* Sets `wanted` for each queue that the option "queue" names. */
bool mark_chosen_queues(buftail_context *ctx, const struct network *network, bool *wanted);

/* Searches each queue that the option "queue" names, or all when it is not set. */
struct analysis *analyze_chosen_queues(buftail_context *ctx, const struct network *network);

#endif
