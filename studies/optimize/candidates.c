/* A menu comes from routing a model whose only classes are the candidates, so that it follows the
 * same rules for parallel links and whole sources as the analysis will. */
#include "studies/optimize/menus.h"

#include "fixedpoint/sessions.h"
#include "studies/class_paths.h"
#include "studies/optimize/short_routes.h"
#include "support/options.h"
#include "topology/scenario/replace.h"

#include <stdlib.h>

struct menus {
    buftail_context quiet;
    const struct network *network;
    struct route_graph *graph;
    buftail_model *scratch; /* its arena holds every menu */
    int most_routes, extra_hops;
    struct menu *made; /* for each class; empty until needed */
    int *steps;        /* room for a flow's nodes or queues */
};

struct menus *menus_new(buftail_context *ctx, const struct network *network) {
    const buftail_model *model = network->model;
    struct menus *menus = allocate(ctx, 1, sizeof *menus);
    if (!menus)
        return NULL;
    context_init_quiet(&menus->quiet, ctx);
    menus->network = network;
    menus->most_routes = (int)option_number(ctx, "paths");
    menus->extra_hops = (int)option_number(ctx, "max-extra-hops");
    menus->graph = route_graph_new(ctx, model);
    menus->scratch = model_copy(ctx, model);
    if (menus->graph && menus->scratch &&
        ARENA_ARRAY(ctx, &menus->scratch->arena, menus->made, model->class_count) &&
        ARENA_ARRAY(ctx, &menus->scratch->arena, menus->steps, 2 * model->node_count))
        return menus;
    menus_free(menus);
    return NULL;
}

void menus_free(struct menus *menus) {
    if (!menus)
        return;
    route_graph_free(menus->graph);
    buftail_model_free(menus->scratch);
    free(menus);
}

struct visit flow_visit(const struct network *network, int flow, int queue) {
    double limit = flow_is_heavy(network, flow) ? flow_session_limit(network, flow) : 0;
    return (struct visit){queue, network->flows[flow].load, limit};
}

bool choice_crosses(const struct choice *choice, int queue) {
    for (int i = 0; i < choice->visit_count; i++)
        if (choice->visits[i].queue == queue)
            return true;
    return false;
}

static int longest_path(const struct menus *menus, int traffic) {
    int most = 0, end = class_first_flow(menus->network, traffic + 1);
    for (int flow = class_first_flow(menus->network, traffic); flow < end; flow++) {
        int count = flow_nodes(menus->network, flow, menus->steps);
        most = count > most ? count : most;
    }
    return most;
}

static bool read_choice(struct menus *menus, const struct network *trial, int traffic,
                        struct choice *choice) {
    int first = class_first_flow(trial, traffic), end = class_first_flow(trial, traffic + 1);
    int count = 0;
    struct visit *visits;
    for (int flow = first; flow < end; flow++)
        count += flow_queues(trial, flow, menus->steps);
    if (!ARENA_ARRAY(&menus->quiet, &menus->scratch->arena, visits, count))
        return false;
    const struct traffic_class *routed = &trial->model->classes[traffic];
    *choice = (struct choice){routed->route, routed->route_length, visits, count};
    for (int flow = first; flow < end; flow++)
        for (int i = 0, length = flow_queues(trial, flow, menus->steps); i < length; i++)
            *visits++ = flow_visit(trial, flow, menus->steps[i]);
    return true;
}

static bool same_visits(const struct choice *a, const struct choice *b) {
    bool same = a->visit_count == b->visit_count;
    for (int i = 0; same && i < a->visit_count; i++)
        same = a->visits[i].queue == b->visits[i].queue && a->visits[i].load == b->visits[i].load;
    return same;
}

static struct menu read_menu(struct menus *menus, const struct network *trial) {
    struct choice *choices;
    int count = 0;
    if (!ARENA_ARRAY(&menus->quiet, &menus->scratch->arena, choices, trial->model->class_count))
        return (struct menu){0};
    for (int c = 0; c < trial->model->class_count; c++) {
        if (!read_choice(menus, trial, c, &choices[count]))
            return (struct menu){0};
        int twin = 0;
        while (!same_visits(&choices[twin], &choices[count]))
            twin++;
        count += twin == count;
    }
    return (struct menu){choices, count};
}

struct menu menu_of(struct menus *menus, int traffic, double *work_left) {
    buftail_context *ctx = &menus->quiet;
    const buftail_model *model = menus->network->model;
    if (menus->made[traffic].count > 0 || !keep_going(ctx))
        return menus->made[traffic];
    int length = longest_path(menus, traffic);
    /* Yen's algorithm searches the graph once for each node of each route. */
    *work_left -= (double)menus->most_routes * length * (model->node_count + model->link_count);
    model_drop_traffic(menus->scratch);
    struct network *trial = NULL;
    if (model_add_class(ctx, menus->scratch, &model->classes[traffic]) &&
        add_short_routes(ctx, menus->graph, &model->classes[traffic], menus->most_routes,
                         length + menus->extra_hops, menus->scratch))
        trial = network_build(ctx, menus->scratch, 0);
    if (trial)
        menus->made[traffic] = read_menu(menus, trial);
    network_free(trial);
    return menus->made[traffic];
}
