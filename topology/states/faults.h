/* The ways in which a network's components fail, each with its probability. Components fail
 * independently: links, nodes, shared-risk groups, and the members of bundles. */
#ifndef TOPOLOGY_STATES_FAULTS_H
#define TOPOLOGY_STATES_FAULTS_H

#include "topology/states/outages.h"

/* A component has one fault at a time, or none. The members of a bundle are one component, with a
 * fault for each number of them, unless shared risks tell them apart. */
struct fault {
    struct outage outage;
    int component;   /* the place of its outage among `components` */
    int exclusive;   /* equal for faults that cannot coincide */
    double log_odds; /* of this fault against none of those */
};

/* A zeroed list may be freed. */
struct faults {
    struct outages components; /* all, also those without a rate */
    struct fault *items;       /* likeliest first */
    int count;
    size_t room;
    double log_intact;  /* the probability that nothing has failed */
    double *log_boosts; /* for each fault: the most that it and the later ones can add to that */
};

/* Leaves out what has failed in the model already. */
bool list_faults(buftail_context *ctx, const buftail_model *model, struct faults *faults);
void faults_free(struct faults *faults);

bool has_failure_rates(const buftail_model *model);

/* The share of time that the outage's component is down: for a bundle, at least one member. NAN if
 * it has no rate. */
double outage_probability(const buftail_model *model, const struct outage *outage);

enum { MOST_AT_ONCE = 16 };

/* A state in which just these faults are present. */
struct fault_set {
    int faults[MOST_AT_ONCE], count; /* rising */
    double probability;
};

/* Room for what several faults take out together. */
struct joint_outage {
    struct outage outage;
    struct lost_link *links;
    int nodes[MOST_AT_ONCE];
};

bool joint_outage_init(buftail_context *ctx, struct arena *arena, const buftail_model *model,
                       struct joint_outage *joint);

/* Valid until the next call. */
const struct outage *join_faults(const struct faults *faults, const struct fault_set *set,
                                 struct joint_outage *joint);

#endif
