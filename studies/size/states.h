/* The states of a network that a target must hold in: intact, and perhaps under each failure. */
#ifndef STUDIES_SIZE_STATES_H
#define STUDIES_SIZE_STATES_H

#include "topology/states/outage_sweep.h"

/* State i + 1 is that under outage i. */
enum { INTACT = 0 };

struct network_states {
    const struct network *intact; /* borrowed */
    struct outages outages;
    int count, threads;
};

/* Free them even if this fails. */
bool list_states(buftail_context *ctx, const struct network *intact, bool under_failures,
                 int threads, struct network_states *states);
void states_free(struct network_states *states);

/* The failure's name, copied into the arena; NULL for the intact network. */
const char *state_name(buftail_context *ctx, struct arena *arena,
                       const struct network_states *states, int state);

/* The intact network comes first and alone, and may use `threads` threads. The others may come on
 * worker threads at once, with `threads` of 1. */
typedef void state_visitor(buftail_context *ctx, const struct network *network, int state,
                           int threads, void *user);

/* Routes each state in full. `chosen` is for each state, or NULL for all. */
bool visit_states(buftail_context *ctx, const struct network_states *states, const bool *chosen,
                  const char *task, state_visitor *visit, void *user);

/* Gives the visitor only each queue's loads by profile, which takes incremental routing and is far
 * quicker. The intact network comes first and alone, as the outage NONE in which all queues moved.
 */
bool visit_state_loads(buftail_context *ctx, const struct network_states *states,
                       enum profile_detail detail, const char *task, loads_visitor *visit,
                       void *user);

#endif
