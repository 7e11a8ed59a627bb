#include "topology/demands/equations.h"

#include "topology/network.h"
#include "topology/routing/arcs.h"

#include <math.h>

struct builder {
    buftail_context *ctx;
    struct arena *arena;
    const buftail_model *model;
    struct equations *equations;
    /* The equation of each link direction, and of each node's two totals; or NONE. */
    int *of_direction, *of_total;
    int *last_pair; /* of each equation */
};

static bool check_size(const struct builder *builder, double count, const char *things, int most) {
    int slots = builder->model->history->period.slot_count;
    return count * slots <= most ||
           fail(builder->ctx, BUFTAIL_BAD_INPUT,
                "estimating demands takes %.0f %s in each of %d slots, and the limit is %d in all; "
                "give longer slots, as with --slot 1h, or a shorter period with --from and --until",
                count, things, slots, most);
}

static int add_equation(struct equations *equations, enum place_kind kind, int first, int second,
                        const float *rates) {
    if (!rates)
        return NONE;
    equations->items[equations->count] =
        (struct equation){.place = {kind, first, second, false, NONE}, .rates = rates};
    return equations->count++;
}

static bool list_equations(struct builder *builder) {
    const buftail_model *model = builder->model;
    const struct traffic_history *history = model->history;
    struct equations *equations = builder->equations;
    int most = history->counter_count + 2 * model->node_count;
    if (!ARENA_ARRAY(builder->ctx, builder->arena, equations->items, most) ||
        !ARENA_ARRAY(builder->ctx, builder->arena, builder->last_pair, most) ||
        !ARENA_ARRAY(builder->ctx, builder->arena, builder->of_direction, 2 * model->link_count) ||
        !ARENA_ARRAY(builder->ctx, builder->arena, builder->of_total, 2 * model->node_count))
        return false;
    for (int d = 0; d < 2 * model->link_count; d++)
        builder->of_direction[d] = NONE;
    for (int c = 0; c < history->counter_count; c++) {
        const struct link_counter *counter = &history->counters[c];
        builder->of_direction[2 * counter->link + counter->direction] =
            add_equation(equations, PLACE_LINK, counter->link, counter->direction, counter->rates);
    }
    for (int total = 0; total < 2 * model->node_count; total++) {
        const float *const *rates = total % 2 ? history->leaving : history->entering;
        builder->of_total[total] =
            add_equation(equations, total % 2 ? PLACE_LEAVING : PLACE_ENTERING, total / 2, 0,
                         rates ? rates[total / 2] : NULL);
    }
    return true;
}

/* The copy has a class of load 1 for every ordered pair. */
static struct network *route_all_pairs(buftail_context *ctx, buftail_model *copy) {
    copy->class_count = 0;
    if (!RESERVE(ctx, copy->classes, copy->class_room, copy->node_count * copy->node_count))
        return NULL;
    for (int source = 0; source < copy->node_count; source++)
        for (int target = 0; target < copy->node_count; target++)
            if (source != target)
                copy->classes[copy->class_count++] = (struct traffic_class){.name = "",
                                                                            .source = source,
                                                                            .target = target,
                                                                            .rate = 1,
                                                                            .load = 1,
                                                                            .beta = 1};
    buftail_context quiet;
    context_init_quiet(&quiet, ctx);
    return network_build(&quiet, copy, NETWORK_INCOMPLETE | NETWORK_SURVIVE_FAILURES);
}

/* Before an equation has room for its terms, this only counts them. */
static void add_share(struct builder *builder, int index, int pair, double share) {
    if (index == NONE)
        return;
    struct equation *equation = &builder->equations->items[index];
    equation->term_count += builder->last_pair[index] != pair;
    builder->last_pair[index] = pair;
    if (equation->terms) {
        struct term *term = &equation->terms[equation->term_count - 1];
        *term = (struct term){pair, term->share + (float)share};
        equation->largest_share = fmaxf(equation->largest_share, term->share);
    }
}

static void walk_flows(struct builder *builder, const struct network *network) {
    struct equations *equations = builder->equations;
    for (int e = 0; e < equations->count; e++) {
        builder->last_pair[e] = NONE;
        equations->items[e].term_count = 0;
    }
    equations->pair_count = 0;
    for (int f = 0; f < network->flow_count; f++) {
        const struct flow *flow = &network->flows[f];
        const struct traffic_class *ends = flow_class(network, f);
        if (f == 0 || flow[-1].traffic != flow->traffic)
            equations->pairs[equations->pair_count++] =
                (struct pair_series){.source = ends->source, .target = ends->target};
        int pair = equations->pair_count - 1, entering = 2 * ends->source;
        add_share(builder, builder->of_total[entering], pair, flow->load);
        add_share(builder, builder->of_total[2 * ends->target + 1], pair, flow->load);
        for (const struct hop *hop = &network->hops[flow->last_hop]; hop->parent != NONE;
             hop = &network->hops[hop->parent])
            add_share(builder,
                      builder->of_direction[direction_index(builder->model, hop->link, hop->node)],
                      pair, flow->load);
    }
}

static bool find_terms(struct builder *builder, const struct network *network) {
    struct equations *equations = builder->equations;
    bool *is_seen;
    int classes = network->model->class_count;
    if (!ARENA_ARRAY(builder->ctx, builder->arena, equations->pairs, classes) ||
        !ARENA_ARRAY(builder->ctx, builder->arena, is_seen, classes))
        return false;
    walk_flows(builder, network);
    for (int e = 0; e < equations->count; e++) {
        struct equation *equation = &equations->items[e];
        equations->term_count += equation->term_count;
        if (!ARENA_ARRAY(builder->ctx, builder->arena, equation->terms, equation->term_count))
            return false;
    }
    walk_flows(builder, network);
    for (int e = 0; e < equations->count; e++)
        for (int t = 0; t < equations->items[e].term_count; t++)
            is_seen[equations->items[e].terms[t].pair] = true;
    for (int p = 0; p < equations->pair_count; p++)
        equations->unseen_pairs += !is_seen[p];
    return check_size(builder, equations->term_count, "passages of a pair through a counter",
                      MOST_TERM_SLOTS);
}

bool equations_build(buftail_context *ctx, struct arena *arena, const buftail_model *model,
                     struct equations *equations) {
    *equations = (struct equations){.node_count = model->node_count};
    struct builder builder = {.ctx = ctx, .arena = arena, .model = model, .equations = equations};
    if (model->node_count > MOST_DEMAND_NODES)
        return fail(ctx, BUFTAIL_BAD_INPUT,
                    "demands are estimated between at most %d nodes, and the network has %d; merge "
                    "the routers of each site, or give the demands with --series",
                    MOST_DEMAND_NODES, model->node_count);
    if (!check_size(&builder, model->node_count * (model->node_count - 1.0), "pairs",
                    MOST_ESTIMATES) ||
        !list_equations(&builder))
        return false;
    buftail_model *copy = model_copy(ctx, model);
    if (copy)
        copy->history = NULL;
    struct network *network = copy ? route_all_pairs(ctx, copy) : NULL;
    bool built = network && find_terms(&builder, network);
    network_free(network);
    buftail_model_free(copy);
    return built;
}
