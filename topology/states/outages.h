/* The single failures of a topology. */
#ifndef TOPOLOGY_STATES_OUTAGES_H
#define TOPOLOGY_STATES_OUTAGES_H

#include "topology/rerouting/rerouting.h"

enum outage_kind { OUTAGE_LINK, OUTAGE_GROUP, OUTAGE_NODE };

struct outage {
    enum outage_kind kind;
    const char *name; /* "A>B", "srlg:duct7" or "A" */
    int number;       /* its place in the whole sweep, from 1 */
    int node;         /* NONE unless a node fails */
    const int *links; /* each fails with its way back */
    int link_count;
};

/* A zeroed list is empty. */
struct outages {
    struct arena arena;
    struct outage *items;
    int count;
    size_t room;
};

/* Each link with its way back, then each shared-risk group of more than one such link. */
bool list_link_outages(buftail_context *ctx, const buftail_model *model, struct outages *outages);
bool list_node_outages(buftail_context *ctx, const buftail_model *model, struct outages *outages);
void outages_free(struct outages *outages);

/* The network under an outage, which borrows the model's classes. */
struct network *route_outage(buftail_context *ctx, const buftail_model *model,
                             const struct outage *outage);

/* Adds the outage to the changes of a rerouting. */
void rerouting_fail_outage(struct rerouting *rerouting, const buftail_model *model,
                           const struct outage *outage);

#endif
