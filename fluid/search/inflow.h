/* The routes into one queue, merged backwards into a tree, and the long sessions on offer at each
 * of its branches. Traffic that leaves the tree counts as cross traffic at its mean. */
#ifndef FLUID_SEARCH_INFLOW_H
#define FLUID_SEARCH_INFLOW_H

#include "fixedpoint/feeders.h"
#include "fluid/schedule.h"
#include "knapsack/index.h"

/* A queue, with the traffic that goes from it to the root by one sequence of queues. */
struct branch {
    int queue;
    int parent, child, sibling; /* a parent comes before its children; the root is branch 0 */
    int stage;                  /* at the root, of the traffic that enters here; or NONE */
    double carried;             /* the mean rate of that traffic as it reaches this queue */
    bool primable;
    struct range offers;
    /* Unlimited offers here or nearer the root form a chain. Those from the barrier on lie past a
     * primable queue, and so cannot stand in for sessions that it would speed up. */
    int chain, barrier;
};

/* The sessions of one profile that enter the network at a branch. */
struct offer {
    int branch, profile;
    int next; /* in the chain */
    struct cover_item item;
};

struct inflow {
    const struct search_index *index;
    int avoided; /* flows that cross this queue offer nothing; or NONE */
    struct branch *branches;
    struct offer *offers;
    int branch_count, offer_count;
    size_t offer_room;
};

/* Free the tree even if this fails. */
bool inflow_build(buftail_context *ctx, const struct search_index *index,
                  struct feeder_cache *feeders, int queue, int avoided, struct inflow *inflow);
void inflow_free(struct inflow *inflow);

/* Lists the offers within the budget that no better placed offer beats. Given a lower bound on the
 * cost of priming each queue, or NULL, it also marks the branches that may be worth priming. */
bool inflow_list_offers(buftail_context *ctx, struct inflow *inflow, double budget,
                        const double *priming_bounds);

/* Appends sessions of an offer to a schedule, on the shortest routes that have them. */
bool inflow_schedule(buftail_context *ctx, const struct inflow *inflow, int offer,
                     struct timed_sessions wanted, struct schedule *schedule);

#endif
