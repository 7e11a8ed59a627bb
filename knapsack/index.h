/* The tables that all searches in one network share. */
#ifndef KNAPSACK_INDEX_H
#define KNAPSACK_INDEX_H

#include "knapsack/cover.h"
#include "knapsack/overload.h"

/* What one long session adds and costs. Flows that agree in both have one profile. */
struct session_profile {
    double rate, cost;
};

struct heavy_flow {
    int flow, profile;
    double limit;
};

/* The items first .. end - 1 of some array. */
struct range {
    int first, end;
};

struct search_index {
    struct arena arena;
    const struct network *network;
    struct session_profile *profiles;
    int profile_count;
    double grid; /* divides every cost; 0 if nothing does */
    double least_cost, most_cost;
    /* In depth-first order of their last stages, so that the flows through a stage are a range. */
    struct heavy_flow *heavy;
    int heavy_count;
    struct range *stage_flows;
    /* For each queue, the profiles that cross it, as the items of its plain knapsack. */
    struct range *queue_items;
    struct cover_item *items;
    int *item_profiles;
    size_t item_room, item_profile_room;
    double *mean_input; /* A_m with no long sessions */
    bool checked;       /* the searches check their invariants */
};

/* The plain knapsack for an input above the target. `counts` follows the queue's items. */
bool plain_cover(buftail_context *ctx, const struct search_index *index, int queue, double target,
                 double *counts, struct cover *found);

#endif
