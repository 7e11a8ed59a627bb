/* Link weights as a search space. Its variables are the directions of links, numbered by
 * direction_index. A link of infinite weight keeps it. */
#ifndef STUDIES_OPTIMIZE_WEIGHT_SPACE_H
#define STUDIES_OPTIMIZE_WEIGHT_SPACE_H

#include "studies/optimize/annealer.h"
#include "topology/states/outages.h"

/* The range of OSPF. */
enum { MOST_WEIGHT = 65535 };

/* The scenario of `probed`, for annealer_probe. */
enum { PROBED_SCENARIO = MOST_SCENARIOS };

struct weight_space {
    struct search_space space;
    buftail_context *ctx;
    struct arena arena;
    const struct network *network;
    const struct class_profiles *profiles;
    /* Each scenario has a routing of its own. */
    struct base_routing *bases[MOST_SCENARIOS];
    struct rerouting *reroutings[MOST_SCENARIOS];
    int scenario_count;
    const struct outage *probed;
    /* The directions into node n are ins[first_in[n] .. first_in[n + 1]); likewise out. */
    int *ins, *first_in, *outs, *first_out;
    int *targets, target_count; /* of the classes */
};

/* Borrows all three. It has no scenario yet, and needs freeing even on failure. */
bool weight_space_init(buftail_context *ctx, const struct network *network,
                       const struct class_profiles *profiles, const double *originals,
                       struct weight_space *weights);
void weight_space_free(struct weight_space *weights);

/* A NULL outage for the intact network, which must come first. */
bool weight_space_add_scenario(struct weight_space *weights, const struct outage *outage,
                               const double *values);

#endif
