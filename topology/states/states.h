/* The states of a network. A state is what has failed, the loads, and a weight. */
#ifndef TOPOLOGY_STATES_STATES_H
#define TOPOLOGY_STATES_STATES_H

#include "topology/states/outages.h"

struct network_state {
    const struct outage *outage; /* NULL where nothing has failed */
    const double *class_loads;   /* for each class; NULL for the model's own */
    double weight;               /* its share of the time, where states are averaged */
};

/* The first state of a list is the network as it was routed. In a list of failures, state i + 1 is
 * that under outage i. */
enum { INTACT = 0 };

/* A zeroed list may be freed. */
struct state_list {
    const struct network *intact; /* borrowed */
    struct outages outages;
    struct network_state *items;
    int count;
    size_t room;
};

enum failure_set { NO_FAILURES, LINK_FAILURES, NODE_FAILURES };

/* Free the list even if this fails. */
bool list_states(buftail_context *ctx, const struct network *intact, enum failure_set failures,
                 struct state_list *states);

/* Makes the list anew from its outages, after they have been changed. */
bool list_outage_states(buftail_context *ctx, struct state_list *states);

/* The state's outage and loads must outlive the list. */
bool add_state(buftail_context *ctx, struct state_list *states, struct network_state state);

void states_free(struct state_list *states);

/* The failure's name, copied into the arena; NULL where nothing has failed. */
const char *state_name(buftail_context *ctx, struct arena *arena, const struct state_list *states,
                       int state);

#endif
