/* The routes that each class may take, and what each would put on the queues. */
#ifndef STUDIES_OPTIMIZE_MENUS_H
#define STUDIES_OPTIMIZE_MENUS_H

#include "topology/network.h"

/* One flow at one queue. */
struct visit {
    int queue;
    double load;
    double limit; /* on its long sessions; 0 if it has none */
};

struct choice {
    const int *route; /* nodes */
    int route_length;
    const struct visit *visits;
    int visit_count;
};

/* Choice 0 is the class as it is. No two choices have the same visits. */
struct menu {
    const struct choice *choices;
    int count;
};

struct menus;

/* Takes its limits from the options "paths" and "max-extra-hops". It borrows the network. */
struct menus *menus_new(buftail_context *ctx, const struct network *network);
void menus_free(struct menus *menus);

/* Made on first use, which is charged to `work_left`. Empty after a failure. */
struct menu menu_of(struct menus *menus, int traffic, double *work_left);

/* The flow's visit to a queue. */
struct visit flow_visit(const struct network *network, int flow, int queue);

bool choice_crosses(const struct choice *choice, int queue);

#endif
