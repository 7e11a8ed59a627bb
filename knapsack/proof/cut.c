/* See docs/search.md, "Cuts". */
#include "knapsack/proof/cut.h"

#include "knapsack/tree/relaxation.h"

struct cut {
    const struct feeder_tree *tree;
    double *entering, *rates; /* for each feeder */
    int *places;              /* for each queue, how often it stands in the tree */
    bool *members;
    double capacity;
};

static double most_entering(const struct search_index *index, const struct feeder *feeder) {
    double rate = feeder->load;
    struct range flows =
        feeder->stage == NONE ? (struct range){0, 0} : index->stage_flows[feeder->stage];
    for (int i = flows.first; i < flows.end && isfinite(rate); i++)
        rate += index->heavy[i].limit * index->profiles[index->heavy[i].profile].rate;
    return rate;
}

/* Traffic that avoids the cut is held to the capacity of each feeder on its way. */
static double most_input_with(struct cut *cut, int added) {
    const struct feeder *feeders = cut->tree->feeders;
    for (int v = 0; v < cut->tree->count; v++)
        cut->rates[v] = cut->entering[v];
    for (int v = cut->tree->count - 1; v > 0; v--)
        if (!cut->members[feeders[v].queue] && feeders[v].queue != added)
            cut->rates[feeders[v].parent] += lesser(cut->rates[v], feeders[v].capacity);
    return cut->capacity + cut->rates[0];
}

static bool grow_cut(struct goal *goal, struct cut *cut, double *most_input) {
    const struct network *network = goal->index->network;
    int best = NONE;
    for (int q = 0; q < network->queue_count && goal->work_left > 0; q++) {
        if (cut->places[q] < 2 || cut->members[q] ||
            cut->capacity + network->queues[q].capacity > goal->target)
            continue;
        double most = network->queues[q].capacity + most_input_with(cut, q);
        goal->work_left -= 3 * (int64_t)cut->tree->count;
        if (most < *most_input) {
            *most_input = most;
            best = q;
        }
    }
    if (best != NONE) {
        cut->members[best] = true;
        cut->capacity += network->queues[best].capacity;
    }
    return best != NONE;
}

bool cut_bound(struct goal *goal, const struct feeder_tree *tree, double *most_input) {
    int queue_count = goal->index->network->queue_count;
    struct arena arena = {0};
    struct cut cut = {.tree = tree};
    bool ready = ARENA_ARRAY(goal->ctx, &arena, cut.entering, tree->count) &&
                 ARENA_ARRAY(goal->ctx, &arena, cut.rates, tree->count) &&
                 ARENA_ARRAY(goal->ctx, &arena, cut.places, queue_count) &&
                 ARENA_ARRAY(goal->ctx, &arena, cut.members, queue_count);
    for (int v = 0; ready && v < tree->count; v++) {
        cut.entering[v] = most_entering(goal->index, &tree->feeders[v]);
        cut.places[tree->feeders[v].queue]++;
    }
    if (ready)
        *most_input = most_input_with(&cut, NONE);
    for (bool growing = ready; growing && *most_input > goal->target && isfinite(*most_input);)
        growing = grow_cut(goal, &cut, most_input);
    arena_free(&arena);
    return ready;
}
