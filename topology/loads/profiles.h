/* Classes that a queue cannot tell apart share a profile, so that their loads can be added. */
#ifndef TOPOLOGY_LOADS_PROFILES_H
#define TOPOLOGY_LOADS_PROFILES_H

#include "topology/model.h"

enum profile_detail {
    PROFILES_MERGED,  /* one profile: enough for utilisation */
    PROFILES_BY_TAIL, /* model, rate, beta and the mean of one source: enough for the knapsack */
    PROFILES_BY_LAW   /* all that the chance of overflow depends on */
};

struct class_profiles {
    int *of_class;
    /* For each profile, a class that stands for it. Its load and sources are only its own. */
    const struct traffic_class **samples;
    int count;
};

/* Profiles are numbered in the order of their first classes. By tail, classes without load never
 * share one with others. */
bool class_profiles_build(buftail_context *ctx, struct arena *arena, const buftail_model *model,
                          enum profile_detail detail, struct class_profiles *profiles);

/* All classes in the order of their profiles, for free(). */
int *classes_by_profile(buftail_context *ctx, const struct class_profiles *profiles,
                        int class_count);

#endif
