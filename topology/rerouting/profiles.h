/* Classes that a queue cannot tell apart share a profile, so that their loads can be added. */
#ifndef TOPOLOGY_REROUTING_PROFILES_H
#define TOPOLOGY_REROUTING_PROFILES_H

#include "topology/model.h"

enum profile_detail {
    PROFILES_MERGED,  /* one profile: enough for utilisation */
    PROFILES_BY_TAIL, /* model, rate, beta and the mean of one source: enough for the knapsack */
    PROFILES_BY_LAW   /* duration and burst as well: enough for overflow */
};

struct class_profiles {
    int *of_class;
    int *first_class; /* of each profile, which stands for all of them */
    int count;
};

/* Classes without load never share a profile with others, unless all are merged. */
bool class_profiles_build(buftail_context *ctx, struct arena *arena, const buftail_model *model,
                          enum profile_detail detail, struct class_profiles *profiles);

#endif
