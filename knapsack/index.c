#include "knapsack/index.h"

#include "fixedpoint/fixed_point.h"
#include "knapsack/costs.h"

#include <stdlib.h>
#include <string.h>

static bool check_classes(buftail_context *ctx, const buftail_model *model) {
    for (int i = 0; i < model->class_count; i++) {
        const struct traffic_class *traffic = &model->classes[i];
        if (traffic->model == TRAFFIC_BURSTS && isfinite(traffic->beta))
            return fail_at(ctx, traffic->origin,
                           "class '%s' sends heavy-tailed bursts, which have no rate for the "
                           "network analysis to scale; describe it as sessions with a rate, or "
                           "study it with 'mux' or 'simulate'",
                           traffic->name);
    }
    return model_check_sessions(ctx, model);
}

static size_t profile_hash(struct session_profile profile) {
    uint64_t rate, cost;
    memcpy(&rate, &profile.rate, sizeof rate);
    memcpy(&cost, &profile.cost, sizeof cost);
    uint64_t hash = (rate ^ rate >> 32U) * 0x9E3779B97F4A7C15U + (cost ^ cost >> 32U);
    return (size_t)((hash ^ hash >> 29U) * 0xBF58476D1CE4E5B9U >> 32U);
}

/* `slots` is an open hash table of profile numbers plus one, with mask + 1 places. */
static int intern_profile(struct search_index *index, int *slots, size_t mask,
                          struct session_profile profile) {
    size_t slot = profile_hash(profile) & mask;
    for (; slots[slot]; slot = (slot + 1) & mask) {
        struct session_profile known = index->profiles[slots[slot] - 1];
        if (known.rate == profile.rate && known.cost == profile.cost)
            return slots[slot] - 1;
    }
    index->profiles[index->profile_count] = profile;
    index->grid = grid_including(index->grid, profile.cost);
    index->least_cost = fmin(index->least_cost, profile.cost);
    index->most_cost = fmax(index->most_cost, profile.cost);
    slots[slot] = ++index->profile_count;
    return slots[slot] - 1;
}

static bool can_overload(const struct network *network, int flow) {
    return network->flows[flow].last_stage != NONE && flow_is_heavy(network, flow) &&
           flow_session_limit(network, flow) >= 1;
}

/* Leaves each stage's range with its children's flows, and room behind them for its own. */
static void lay_out_stages(struct search_index *index) {
    const struct network *network = index->network;
    struct range *ranges = index->stage_flows;
    for (int f = 0; f < network->flow_count; f++)
        if (can_overload(network, f))
            ranges[network->flows[f].last_stage].end++;
    for (int s = network->stage_count - 1; s >= 0; s--)
        if (network->stages[s].parent != NONE)
            ranges[network->stages[s].parent].end += ranges[s].end;
    for (int s = 0; s < network->stage_count; s++) {
        int parent = network->stages[s].parent;
        int *next = parent == NONE ? &index->heavy_count : &ranges[parent].end;
        int size = ranges[s].end;
        ranges[s] = (struct range){*next, *next};
        *next += size;
    }
}

static bool list_heavy_flows(buftail_context *ctx, struct search_index *index) {
    const struct network *network = index->network;
    if (!ARENA_ARRAY(ctx, &index->arena, index->stage_flows, network->stage_count))
        return false;
    lay_out_stages(index);
    size_t slot_count = 2;
    while (slot_count < 2 * (size_t)network->model->class_count)
        slot_count *= 2;
    int *slots = allocate(ctx, slot_count, sizeof *slots);
    bool ready = slots && ARENA_ARRAY(ctx, &index->arena, index->heavy, index->heavy_count) &&
                 ARENA_ARRAY(ctx, &index->arena, index->profiles, network->model->class_count);
    for (int f = 0; ready && f < network->flow_count; f++) {
        if (!can_overload(network, f))
            continue;
        const struct traffic_class *traffic = flow_class(network, f);
        struct session_profile profile = {class_excess_rate(traffic), traffic->beta};
        index->heavy[index->stage_flows[network->flows[f].last_stage].end++] =
            (struct heavy_flow){f, intern_profile(index, slots, slot_count - 1, profile),
                                flow_session_limit(network, f)};
    }
    free(slots);
    return ready;
}

/* `item_of` holds, for each profile, one more than its latest item. */
static bool add_stage_items(buftail_context *ctx, struct search_index *index, int stage,
                            struct range *items, int *item_of) {
    struct range flows = index->stage_flows[stage];
    for (int i = flows.first; i < flows.end; i++) {
        int profile = index->heavy[i].profile;
        if (item_of[profile] <= items->first) {
            if (!RESERVE(ctx, index->items, index->item_room, items->end + 1) ||
                !RESERVE(ctx, index->item_profiles, index->item_profile_room, items->end + 1))
                return false;
            index->items[items->end] = (struct cover_item){index->profiles[profile].rate,
                                                           index->profiles[profile].cost, 0};
            index->item_profiles[items->end] = profile;
            item_of[profile] = ++items->end;
        }
        index->items[item_of[profile] - 1].limit += index->heavy[i].limit;
    }
    return true;
}

static bool list_queue_items(buftail_context *ctx, struct search_index *index) {
    const struct network *network = index->network;
    int *item_of = allocate(ctx, (size_t)index->profile_count, sizeof *item_of);
    bool listed = item_of && RESERVE(ctx, index->items, index->item_room, 1) &&
                  ARENA_ARRAY(ctx, &index->arena, index->queue_items, network->queue_count);
    struct range items = {0, 0};
    for (int q = 0; listed && q < network->queue_count; q++) {
        items.first = items.end;
        for (int k = network->queue_first[q]; listed && k < network->queue_first[q + 1]; k++)
            listed = add_stage_items(ctx, index, network->queue_stages[k], &items, item_of);
        index->queue_items[q] = items;
    }
    free(item_of);
    return listed;
}

static bool find_mean_inputs(buftail_context *ctx, struct search_index *index) {
    const struct network *network = index->network;
    struct fixed_point *point = fixed_point_new(ctx, network);
    bool solved = point && fixed_point_solve(ctx, point, NULL, 0) &&
                  ARENA_ARRAY(ctx, &index->arena, index->mean_input, network->queue_count);
    for (int q = 0; solved && q < network->queue_count; q++)
        index->mean_input[q] = fixed_point_input(point, q);
    fixed_point_free(point);
    return solved;
}

struct search_index *search_index_new(buftail_context *ctx, const struct network *network) {
    struct search_index *index = allocate(ctx, 1, sizeof *index);
    if (!index)
        return NULL;
    index->network = network;
    index->checked = getenv("BUFTAIL_CHECK") != NULL;
    index->grid = index->least_cost = INFINITY;
    if (check_classes(ctx, network->model) && list_heavy_flows(ctx, index) &&
        list_queue_items(ctx, index) && find_mean_inputs(ctx, index))
        return index;
    search_index_free(index);
    return NULL;
}

void search_index_free(struct search_index *index) {
    if (!index)
        return;
    free(index->items);
    free(index->item_profiles);
    arena_free(&index->arena);
    free(index);
}

bool plain_cover(buftail_context *ctx, const struct search_index *index, int queue, double target,
                 double *counts, struct cover *found) {
    struct range items = index->queue_items[queue];
    return cover_solve(ctx, index->items + items.first, items.end - items.first,
                       target - index->network->queues[queue].load, counts, found);
}

bool plain_exponent(buftail_context *ctx, const struct search_index *index, int queue,
                    double *kappa0) {
    struct cover cover;
    double target = overload_threshold(index->network->queues[queue].capacity);
    if (!plain_cover(ctx, index, queue, target, NULL, &cover))
        return false;
    *kappa0 = cover.lower;
    return true;
}

int queue_cover_items(const struct search_index *index, int queue,
                      const struct cover_item **items) {
    *items = index->items + index->queue_items[queue].first;
    return index->queue_items[queue].end - index->queue_items[queue].first;
}
