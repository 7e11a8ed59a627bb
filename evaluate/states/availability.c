#include "evaluate/states/availability.h"

#include "evaluate/states/pair_sums.h"
#include "support/order.h"
#include "topology/states/reach.h"
#include "topology/states/visit.h"

#include <stdio.h>
#include <stdlib.h>

static bool list_class_pairs(buftail_context *ctx, struct availability *availability, int *places) {
    const buftail_model *model = availability->network->model;
    struct child_index index = {0};
    double total = 0;
    for (int c = 0; c < model->class_count && keep_going(ctx); c++) {
        places[c] =
            child_index_add(ctx, &index, model->classes[c].source, model->classes[c].target);
        total += model->classes[c].load;
    }
    availability->pair_count = index.count;
    child_index_free(&index);
    if (!keep_going(ctx) ||
        !ARENA_ARRAY(ctx, &availability->arena, availability->pairs, availability->pair_count))
        return false;
    for (int c = 0; c < model->class_count; c++) {
        struct pair_availability *pair = &availability->pairs[places[c]];
        pair->source = model->classes[c].source;
        pair->target = model->classes[c].target;
        pair->weight += total > 0 ? model->classes[c].load / total : 1.0 / model->class_count;
    }
    return true;
}

struct pair_table {
    int *places, nodes;
};

static void drop_pair(int source, int target, void *user) {
    const struct pair_table *table = user;
    table->places[source * table->nodes + target] = NONE;
}

/* The model with all its nodes and links at work. */
static struct reach *reach_when_whole(buftail_context *ctx, struct arena *arena,
                                      const buftail_model *model) {
    buftail_model *whole = arena_copy(ctx, arena, model, 1, sizeof *model);
    if (!whole)
        return NULL;
    whole->nodes =
        arena_copy(ctx, arena, model->nodes, (size_t)model->node_count, sizeof *model->nodes);
    whole->links =
        arena_copy(ctx, arena, model->links, (size_t)model->link_count, sizeof *model->links);
    if (!whole->nodes || !whole->links)
        return NULL;
    for (int n = 0; n < model->node_count; n++)
        whole->nodes[n].failed = false;
    for (int l = 0; l < model->link_count; l++)
        whole->links[l].failed = false;
    return reach_new(ctx, arena, whole);
}

static bool list_node_pairs(buftail_context *ctx, struct arena *scratch,
                            struct availability *availability, int *places) {
    const buftail_model *model = availability->network->model;
    int nodes = model->node_count;
    struct reach *reach = reach_when_whole(ctx, scratch, model);
    if (!reach || !ARENA_ARRAY(ctx, &availability->arena, availability->pairs, nodes * nodes))
        return false;
    visit_cuts(reach, &(struct outage){.node = NONE}, drop_pair,
               &(struct pair_table){places, nodes});
    for (int place = 0; place < nodes * nodes; place++)
        if (places[place] != NONE && place / nodes != place % nodes)
            availability->pairs[availability->pair_count++] =
                (struct pair_availability){.source = place / nodes, .target = place % nodes};
    for (int p = 0; p < availability->pair_count; p++)
        availability->pairs[p].weight = 1.0 / availability->pair_count;
    if (availability->pair_count > 0 && availability->pair_count < nodes * (nodes - 1))
        warn_user(
            ctx,
            "%d ordered pairs of nodes have no path even when nothing has failed, and are left out",
            nodes * (nodes - 1) - availability->pair_count);
    return availability->pair_count > 0 || fail_at(ctx, (struct origin){.file = model->path},
                                                   "no two nodes are connected; add links");
}

static void place_pairs(const struct availability *availability, int *places) {
    int nodes = availability->network->model->node_count;
    for (int place = 0; place < nodes * nodes; place++)
        places[place] = NONE;
    for (int p = 0; p < availability->pair_count; p++)
        places[availability->pairs[p].source * nodes + availability->pairs[p].target] = p;
}

/* The places that sum_pairs needs; NULL on failure. */
static const int *list_pairs(buftail_context *ctx, struct arena *scratch, bool counts_congestion,
                             struct availability *availability) {
    const buftail_model *model = availability->network->model;
    int *of_class, *places;
    if (!ARENA_ARRAY(ctx, scratch, of_class, model->class_count) ||
        (model->class_count > 0 && !list_class_pairs(ctx, availability, of_class)))
        return NULL;
    if (counts_congestion)
        return of_class;
    if (model->node_count == 0 || model->node_count > MOST_CONNECTED_NODES) {
        fail_at(ctx, (struct origin){.file = model->path},
                "connectivity alone covers 2 to %d nodes, and this network has %d; give --traffic "
                "for the pairs that matter, and --buffer",
                MOST_CONNECTED_NODES, model->node_count);
        return NULL;
    }
    if (!ARENA_ARRAY(ctx, scratch, places, model->node_count * model->node_count) ||
        (model->class_count == 0 && !list_node_pairs(ctx, scratch, availability, places)))
        return NULL;
    place_pairs(availability, places);
    return places;
}

static int worst_pair_first(const void *left, const void *right) {
    const struct pair_availability *a = left, *b = right;
    int sign = order_of(without_noise(b->unavailable.value), without_noise(a->unavailable.value));
    sign = sign ? sign : a->source - b->source;
    return sign ? sign : a->target - b->target;
}

static void finish_pairs(const struct pair_sums *sums, const struct sampling_request *sampling,
                         struct availability *availability) {
    double unexplored = availability->found.states.unexplored;
    struct figure_sum mean_cut_off = {0}, mean_unavailable = {0};
    for (int p = 0; p < availability->pair_count; p++) {
        struct pair_availability *pair = &availability->pairs[p];
        struct figure_sum cut_off = {sums->cut_off[p], sums->cut_off[p], .high = sums->cut_off[p]},
                          unavailable = cut_off;
        if (sums->congested)
            add_weighted(&unavailable, &sums->congested[p], 1);
        pair->cut_off = sum_figure(&cut_off, unexplored, sampling, 1);
        pair->unavailable = sum_figure(&unavailable, unexplored, sampling, 1);
        add_weighted(&mean_cut_off, &cut_off, pair->weight);
        add_weighted(&mean_unavailable, &unavailable, pair->weight);
    }
    availability->mean_cut_off = sum_figure(&mean_cut_off, unexplored, sampling, 1);
    availability->mean_unavailable = sum_figure(&mean_unavailable, unexplored, sampling, 1);
    qsort(availability->pairs, (size_t)availability->pair_count, sizeof *availability->pairs,
          worst_pair_first);
}

static int most_harmful_first(const void *left, const void *right) {
    const struct harmful_component *a = left, *b = right;
    int sign = order_of(without_noise(b->share), without_noise(a->share));
    return sign ? sign : a->outage->number - b->outage->number;
}

/* Were a fault never to happen, the harm would be its mean over the states without it. Faults that
 * exclude each other are taken together, and the members of a bundle add up. */
static bool blame_components(buftail_context *ctx, struct arena *scratch,
                             const struct pair_sums *sums, struct availability *availability) {
    const struct faults *faults = &availability->found.faults;
    struct {
        double harm, odds;
        int component;
    } * groups;
    struct harmful_component *components;
    if (!ARENA_ARRAY(ctx, scratch, groups, faults->count) ||
        !ARENA_ARRAY(ctx, &availability->arena, components, faults->components.count))
        return false;
    for (int f = 0; f < faults->count; f++) {
        const struct fault *fault = &faults->items[f];
        groups[fault->exclusive].harm += sums->fault_harms[f];
        groups[fault->exclusive].odds += exp(fault->log_odds);
        groups[fault->exclusive].component = fault->component;
        components[fault->component].outage = &faults->components.items[fault->component];
    }
    for (int g = 0; sums->harm > 0 && g < faults->count; g++)
        components[groups[g].component].share +=
            fmax(0, groups[g].harm - groups[g].odds * (sums->harm - groups[g].harm)) / sums->harm;
    for (int c = 0; c < faults->components.count; c++)
        if (components[c].outage)
            components[availability->component_count++] = (struct harmful_component){
                components[c].outage,
                outage_probability(availability->network->model, components[c].outage),
                fmin(components[c].share, 1)};
    qsort(components, (size_t)availability->component_count, sizeof *components,
          most_harmful_first);
    availability->components = components;
    return true;
}

struct ranked_overflow {
    double overflow;
    int queue;
};

static int highest_first(const void *left, const void *right) {
    const struct ranked_overflow *a = left, *b = right;
    int sign = order_of(b->overflow, a->overflow);
    return sign ? sign : a->queue - b->queue;
}

static bool weigh_queues(buftail_context *ctx, struct arena *scratch,
                         const struct evaluation_request *request,
                         struct availability *availability) {
    const struct network *network = availability->network;
    struct ranked_overflow *ranked;
    if (!weigh_cases(ctx, &availability->found, network, request, false, &availability->weighted) ||
        !ARENA_ARRAY(ctx, scratch, ranked, network->named_count) ||
        !ARENA_ARRAY(ctx, &availability->arena, availability->ranking, network->named_count))
        return false;
    for (int q = 0; q < network->named_count; q++)
        if (is_reported(network, q))
            ranked[availability->ranked_count++] =
                (struct ranked_overflow){availability->weighted.queues[q].overflow.value, q};
    qsort(ranked, (size_t)availability->ranked_count, sizeof *ranked, highest_first);
    for (int i = 0; i < availability->ranked_count; i++)
        availability->ranking[i] = ranked[i].queue;
    return true;
}

bool find_availability(buftail_context *ctx, const struct network *network,
                       const struct evaluation_request *request,
                       struct availability *availability) {
    struct state_limits limits = state_limits_for(request, 1 - request->measure.min_availability);
    struct arena scratch = {0};
    struct pair_sums *sums = NULL;
    *availability = (struct availability){.network = network};
    limits.counts_congestion &= network->model->class_count > 0;
    const int *places = list_pairs(ctx, &scratch, limits.counts_congestion, availability);
    bool done = places && ARENA_ARRAY(ctx, &scratch, sums, 1) &&
                find_state_cases(ctx, network, limits, &availability->found) &&
                (!limits.counts_congestion || weigh_queues(ctx, &scratch, request, availability)) &&
                sum_pairs(ctx, availability, places, limits.threads, sums) &&
                blame_components(ctx, &scratch, sums, availability);
    if (done) {
        finish_pairs(sums, &request->sampling, availability);
        availability->state_count = sums->state_count;
        availability->states = arena_copy(ctx, &availability->arena, sums->states,
                                          (size_t)sums->state_count, sizeof *sums->states);
    }
    if (sums)
        arena_free(&sums->arena);
    arena_free(&scratch);
    return keep_going(ctx);
}

void availability_free(struct availability *availability) {
    weighted_overflow_free(&availability->weighted);
    state_cases_free(&availability->found);
    arena_free(&availability->arena);
    *availability = (struct availability){0};
}

struct gate judge_pairs(const struct availability *availability, double min_availability) {
    const struct pair_availability *worst = availability->pairs;
    for (const struct pair_availability *pair = worst + 1;
         pair < availability->pairs + availability->pair_count; pair++)
        if (is_nearer_to_failing(&(struct judged_queue){.overflow = pair->unavailable},
                                 &(struct judged_queue){.overflow = worst->unavailable},
                                 1 - min_availability))
            worst = pair;
    const struct node *nodes = availability->network->model->nodes;
    char where[256];
    snprintf(where, sizeof where, "from %.100s to %.100s", nodes[worst->source].name,
             nodes[worst->target].name);
    return judge_availability(min_availability, worst->unavailable,
                              availability->found.states.unexplored, where);
}
