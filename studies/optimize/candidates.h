/* The routes that each class may take, and what each would put on the queues. */
#ifndef STUDIES_OPTIMIZE_CANDIDATES_H
#define STUDIES_OPTIMIZE_CANDIDATES_H

#include "studies/optimize/request.h"

/* One flow at one queue. */
struct queue_visit {
    int queue;
    double load;
    uint64_t count; /* as in struct counted_load */
    double limit;   /* on its long sessions; 0 if it has none */
};

struct candidate_route {
    const int *route; /* nodes */
    int route_length;
    const struct queue_visit *visits;
    int visit_count;
};

/* Choice 0 is the class as it is. No two choices have the same visits. */
struct route_list {
    const struct candidate_route *choices;
    int count;
};

struct candidates;

/* Borrows the network. */
struct candidates *candidates_new(buftail_context *ctx, const struct network *network,
                                  const struct optimize_request *request);
void candidates_free(struct candidates *candidates);

/* Made on first use, which is charged to `work_left`. Empty after a failure. */
struct route_list candidates_of(struct candidates *candidates, int traffic, double *work_left);

/* Gives a class of the model a copy of a candidate route that has been listed. */
bool take_candidate(buftail_context *ctx, const struct candidates *candidates, int traffic,
                    int choice, buftail_model *model);

/* The flow's visit to a queue. */
struct queue_visit flow_visit(const struct network *network, int flow, int queue);

bool route_crosses(const struct candidate_route *choice, int queue);

#endif
