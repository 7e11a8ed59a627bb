/* The variables are the classes, and their values the numbers of their routes. */
#include "studies/optimize/route_space.h"

#include "studies/optimize/annealer.h"

#include <stdlib.h>

/* Of one phase of annealing at the usual effort. */
static const double MOVES_PER_CHANGE = 2000, FEWEST_MOVES = 5000, MOST_MOVES = 100000;
static const double USUAL_WORK = 3e8;

enum { VISIT_WORK = 10, MOST_CLASSES_TRIED = 30 };

/* A flow that crosses a queue in the routing as it was, with running totals to draw from. */
struct crossing_flow {
    int traffic;
    double load_so_far, variance_so_far;
};

struct crossing_flows {
    struct crossing_flow *items; /* NULL until needed */
    int count;
};

struct route_space {
    buftail_context *ctx;
    struct arena arena;
    const struct network *network;
    struct candidates *candidates;
    struct strain_gauge gauge;
    struct queue_loads *base;
    struct load_table table;
    struct crossing_flows *crossings; /* for each queue */
    bool *past_queue;                 /* for each stage */
    double work_left;                 /* from 0 down */
};

static struct route_list routes_of(struct route_space *routes, int traffic) {
    return candidates_of(routes->candidates, traffic, &routes->work_left);
}

static bool is_past(const struct route_space *routes, int stage) {
    return stage != NONE && routes->past_queue[stage];
}

static struct crossing_flows crossings_at(struct route_space *routes, int queue) {
    const struct network *network = routes->network;
    struct crossing_flows *flows = &routes->crossings[queue];
    if (flows->items)
        return *flows;
    for (int s = 0; s < network->stage_count; s++)
        routes->past_queue[s] =
            network->stages[s].queue == queue || is_past(routes, network->stages[s].parent);
    int count = 0;
    for (int f = 0; f < network->flow_count; f++)
        count += is_past(routes, network->flows[f].last_stage);
    if (!ARENA_ARRAY(routes->ctx, &routes->arena, flows->items, count + 1))
        return *flows;
    struct crossing_flow sum = {0};
    for (int f = 0; f < network->flow_count; f++) {
        const struct flow *flow = &network->flows[f];
        if (!is_past(routes, flow->last_stage) || !(flow->load > 0))
            continue;
        sum = (struct crossing_flow){flow->traffic, sum.load_so_far + flow->load,
                                     sum.variance_so_far +
                                         flow->load * fmax(0, flow_class(network, f)->rate)};
        flows->items[flows->count++] = sum;
    }
    routes->work_left -= network->stage_count + 2 * network->flow_count;
    return *flows;
}

static double total_so_far(const struct crossing_flow *flow, bool by_variance) {
    return by_variance ? flow->variance_so_far : flow->load_so_far;
}

/* In proportion to load, or to load x rate, which is what a class adds to the variance. */
static int draw_class(struct crossing_flows flows, struct dice *dice) {
    bool by_variance = dice_below(dice, 2);
    double mark = dice_share(dice) * total_so_far(&flows.items[flows.count - 1], by_variance);
    int low = 0;
    for (int high = flows.count - 1; low < high;) {
        int middle = low + (high - low) / 2;
        if (total_so_far(&flows.items[middle], by_variance) <= mark)
            low = middle + 1;
        else
            high = middle;
    }
    return flows.items[low].traffic;
}

static int suggest(void *self, int scenario, int queue, const double *values, struct dice *dice,
                   struct variable_value *suggested) {
    struct route_space *routes = self;
    struct crossing_flows flows = crossings_at(routes, queue);
    (void)scenario;
    if (flows.count == 0)
        return 0;
    int traffic = draw_class(flows, dice);
    struct route_list list = routes_of(routes, traffic);
    *suggested = (struct variable_value){traffic, dice_below(dice, list.count)};
    return suggested->value != values[traffic];
}

static void book_route(struct route_space *routes, int traffic, double choice, int sign) {
    struct route_list list = routes_of(routes, traffic);
    if (list.count == 0)
        return;
    const struct candidate_route *route = &list.choices[(int)choice];
    for (int i = 0; i < route->visit_count; i++)
        load_table_add(&routes->table, route->visits[i].queue,
                       (struct counted_load){sign * route->visits[i].load,
                                             (uint64_t)sign * route->visits[i].count,
                                             routes->gauge.profiles.of_class[traffic]});
    routes->work_left -= VISIT_WORK * route->visit_count;
}

static const struct load_table *apply(void *self, int scenario, const double *values,
                                      const struct variable_value *changes, int count) {
    struct route_space *routes = self;
    (void)scenario;
    for (int i = 0; i < count; i++) {
        book_route(routes, changes[i].variable, values[changes[i].variable], -1);
        book_route(routes, changes[i].variable, changes[i].value, 1);
    }
    load_table_finish(&routes->table, NONE);
    return keep_going(routes->ctx) ? &routes->table : NULL;
}

static void finish(void *self, int scenario, bool keep) {
    struct route_space *routes = self;
    (void)scenario;
    if (keep)
        load_table_commit(&routes->table, routes->base);
    else
        load_table_reset(&routes->table);
}

/* It looks at a sample of the classes. A mistake only keeps the search from relieving the queue. */
static bool is_stuck(void *self, int scenario, int queue, double load) {
    struct route_space *routes = self;
    struct crossing_flows flows = crossings_at(routes, queue);
    struct dice dice = {0};
    (void)scenario;
    (void)load;
    for (int i = 0; i < flows.count && i < MOST_CLASSES_TRIED; i++) {
        struct route_list list =
            routes_of(routes, flows.count > MOST_CLASSES_TRIED ? draw_class(flows, &dice)
                                                               : flows.items[i].traffic);
        for (int c = 1; c < list.count; c++)
            if (!route_crosses(&list.choices[c], queue))
                return false;
    }
    return true;
}

static int64_t work(const void *self) {
    return (int64_t) - ((const struct route_space *)self)->work_left;
}

static bool prepare(struct route_space *routes, const struct optimize_request *request) {
    buftail_context *ctx = routes->ctx;
    const struct network *network = routes->network;
    if (!strain_gauge_init(ctx, network, request, &routes->gauge))
        return false;
    routes->base = queue_loads_of_network(ctx, network, &routes->gauge.profiles);
    return routes->base &&
           load_table_init(ctx, &routes->arena, routes->base, network->queue_count,
                           &routes->table) &&
           ARENA_ARRAY(ctx, &routes->arena, routes->crossings, network->queue_count) &&
           ARENA_ARRAY(ctx, &routes->arena, routes->past_queue, network->stage_count);
}

bool anneal_routes(buftail_context *ctx, const struct network *network,
                   const struct optimize_request *request, struct candidates *candidates,
                   int *choices, bool *finished) {
    int class_count = network->model->class_count;
    struct route_space routes = {.ctx = ctx, .network = network, .candidates = candidates};
    struct search_space space = {&routes, class_count, NULL,     suggest,
                                 apply,   finish,      is_stuck, work};
    struct annealer *annealer = NULL;
    if (ARENA_ARRAY(ctx, &routes.arena, space.originals, class_count) && prepare(&routes, request))
        annealer = annealer_new(&routes.gauge, &space);
    double moves = MOVES_PER_CHANGE * fmin(request->most_changes, class_count);
    struct anneal_limits limits = {fmin(fmax(moves, FEWEST_MOVES), MOST_MOVES) *
                                       request->search.effort,
                                   USUAL_WORK * request->search.effort, -INFINITY};
    *finished = true;
    if (annealer && annealer_add_scenario(annealer)) {
        for (enum anneal_phase phase = 0; phase < ANNEAL_PHASES; phase++)
            *finished &= annealer_run(annealer, phase, limits);
        for (int c = 0; c < class_count; c++)
            choices[c] = (int)annealer_values(annealer)[c];
    }
    annealer_free(annealer);
    queue_loads_free(routes.table.own, network->queue_count);
    queue_loads_free(routes.base, network->queue_count);
    free(routes.base);
    strain_gauge_free(&routes.gauge);
    arena_free(&routes.arena);
    return keep_going(ctx);
}
