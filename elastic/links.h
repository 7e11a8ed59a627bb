/* The queues of a network as links of balanced fairness, each taken alone. */
#ifndef ELASTIC_LINKS_H
#define ELASTIC_LINKS_H

#include "elastic/neighbours.h"
#include "topology/network.h"

struct shared_link {
    struct link_traffic traffic;
    struct link_law law;
    double elastic_load, fixed_load; /* the latter without constant streams */
    /* The sums of load x duration of the elastic classes, and the longest duration of the others.
     */
    double elastic_durations, longest_fixed;
};

/* It borrows the network. A zeroed one may be freed, by its arena. */
struct shared_links {
    struct arena arena;
    const struct network *network;
    struct shared_link *of_queue;
    double *sending_rates; /* for each class */
    int *narrowest;        /* for each flow, the first of its narrowest queues; or NONE */
    size_t *first;         /* the loaded flows of queue q are flows[first[q] .. first[q + 1]) */
    int *flows;
};

bool shared_links_build(buftail_context *ctx, const struct network *network, int threads,
                        struct shared_links *links);

/* The rate that a session of this flow wants of this queue, which a narrower one may limit. */
double wanted_rate(const struct shared_links *links, int flow, int queue);

/* Divides the queue's traffic among the other queues that limit it most. */
bool find_neighbourhood(buftail_context *ctx, const struct shared_links *links, int queue,
                        struct neighbourhood *around);

#endif
