/* A class's candidates are routed as the only classes of a model, so that they follow the
 * same rules for parallel links and whole sources as the analysis will. */
#include "studies/optimize/candidates.h"

#include "fixedpoint/sessions.h"
#include "studies/optimize/short_routes.h"
#include "topology/class_paths.h"
#include "topology/scenario/replace.h"

#include <stdlib.h>

struct candidates {
    buftail_context quiet;
    const struct network *network;
    struct route_graph *graph;
    buftail_model *scratch; /* its arena holds every list */
    int most_routes, extra_hops;
    struct route_list *made; /* for each class; empty until needed */
    int *steps;              /* room for a flow's nodes or queues */
};

struct candidates *candidates_new(buftail_context *ctx, const struct network *network,
                                  const struct optimize_request *request) {
    const buftail_model *model = network->model;
    struct candidates *candidates = allocate(ctx, 1, sizeof *candidates);
    if (!candidates)
        return NULL;
    context_init_quiet(&candidates->quiet, ctx);
    candidates->network = network;
    candidates->most_routes = request->most_paths;
    candidates->extra_hops = request->most_extra_hops;
    candidates->graph = route_graph_new(ctx, model);
    candidates->scratch = model_copy(ctx, model);
    if (candidates->graph && candidates->scratch &&
        ARENA_ARRAY(ctx, &candidates->scratch->arena, candidates->made, model->class_count) &&
        ARENA_ARRAY(ctx, &candidates->scratch->arena, candidates->steps, 2 * model->node_count))
        return candidates;
    candidates_free(candidates);
    return NULL;
}

void candidates_free(struct candidates *candidates) {
    if (!candidates)
        return;
    route_graph_free(candidates->graph);
    buftail_model_free(candidates->scratch);
    free(candidates);
}

struct queue_visit flow_visit(const struct network *network, int flow, int queue) {
    double limit = flow_is_heavy(network, flow) ? flow_session_limit(network, flow) : 0;
    int64_t sources = network->flows[flow].sources;
    return (struct queue_visit){queue, network->flows[flow].load,
                                sources > 0 ? (uint64_t)sources : 1, limit};
}

bool route_crosses(const struct candidate_route *choice, int queue) {
    for (int i = 0; i < choice->visit_count; i++)
        if (choice->visits[i].queue == queue)
            return true;
    return false;
}

static int longest_path(const struct candidates *candidates, int traffic) {
    int most = 0, end = class_first_flow(candidates->network, traffic + 1);
    for (int flow = class_first_flow(candidates->network, traffic); flow < end; flow++) {
        int count = flow_nodes(candidates->network, flow, candidates->steps);
        most = count > most ? count : most;
    }
    return most;
}

static bool read_choice(struct candidates *candidates, const struct network *trial, int traffic,
                        struct candidate_route *choice) {
    int first = class_first_flow(trial, traffic), end = class_first_flow(trial, traffic + 1);
    int count = 0;
    struct queue_visit *visits;
    for (int flow = first; flow < end; flow++)
        count += flow_queues(trial, flow, candidates->steps);
    if (!ARENA_ARRAY(&candidates->quiet, &candidates->scratch->arena, visits, count))
        return false;
    const struct traffic_class *routed = &trial->model->classes[traffic];
    *choice = (struct candidate_route){routed->route, routed->route_length, visits, count};
    for (int flow = first; flow < end; flow++)
        for (int i = 0, length = flow_queues(trial, flow, candidates->steps); i < length; i++)
            *visits++ = flow_visit(trial, flow, candidates->steps[i]);
    return true;
}

static bool same_visits(const struct candidate_route *a, const struct candidate_route *b) {
    bool same = a->visit_count == b->visit_count;
    for (int i = 0; same && i < a->visit_count; i++)
        same = a->visits[i].queue == b->visits[i].queue && a->visits[i].load == b->visits[i].load;
    return same;
}

static struct route_list read_routes(struct candidates *candidates, const struct network *trial) {
    struct candidate_route *choices;
    int count = 0;
    if (!ARENA_ARRAY(&candidates->quiet, &candidates->scratch->arena, choices,
                     trial->model->class_count))
        return (struct route_list){0};
    for (int c = 0; c < trial->model->class_count; c++) {
        if (!read_choice(candidates, trial, c, &choices[count]))
            return (struct route_list){0};
        int twin = 0;
        while (!same_visits(&choices[twin], &choices[count]))
            twin++;
        count += twin == count;
    }
    return (struct route_list){choices, count};
}

struct route_list candidates_of(struct candidates *candidates, int traffic, double *work_left) {
    buftail_context *ctx = &candidates->quiet;
    const buftail_model *model = candidates->network->model;
    if (candidates->made[traffic].count > 0 || !keep_going(ctx))
        return candidates->made[traffic];
    int length = longest_path(candidates, traffic);
    /* Yen's algorithm searches the graph once for each node of each route. */
    *work_left -=
        (double)candidates->most_routes * length * (model->node_count + model->link_count);
    model_drop_traffic(candidates->scratch);
    candidates->scratch->history = model->history;
    struct network *trial = NULL;
    if (model_add_class(ctx, candidates->scratch, &model->classes[traffic]) &&
        add_short_routes(ctx, candidates->graph, &model->classes[traffic], candidates->most_routes,
                         length + candidates->extra_hops, candidates->scratch))
        trial = network_build(ctx, candidates->scratch, 0);
    if (trial)
        candidates->made[traffic] = read_routes(candidates, trial);
    network_free(trial);
    return candidates->made[traffic];
}

bool take_candidate(buftail_context *ctx, const struct candidates *candidates, int traffic,
                    int choice, buftail_model *model) {
    const struct candidate_route *taken = &candidates->made[traffic].choices[choice];
    struct traffic_class *moved = &model->classes[traffic];
    moved->route_length = taken->route_length;
    moved->route = arena_copy(ctx, &model->arena, taken->route, (size_t)taken->route_length,
                              sizeof *taken->route);
    return moved->route != NULL;
}
