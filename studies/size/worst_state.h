/* Each queue's sampled overflow and loss, in the state of the network that is worst for it. */
#ifndef STUDIES_SIZE_WORST_STATE_H
#define STUDIES_SIZE_WORST_STATE_H

#include "studies/size/overflow_target.h"
#include "studies/size/states.h"

struct worst_state {
    int state;
    struct sampled_queue sampled;
};

/* The intact network is sampled as 'risk' would sample it. Under failures, a queue is sampled in
 * the state that the quick estimate finds worst and, unless it misses the target there, in every
 * state that comes near the target. Fills `worst` for each queue. */
bool find_worst_states(buftail_context *ctx, const struct overflow_target *target,
                       const struct network_states *states, struct worst_state *worst,
                       int *stranding_count);

#endif
