/* Classes with a route of their own, which splits evenly over parallel links. */
#include "support/containers/child_index.h"
#include "topology/routing/router.h"
#include "topology/size_limits.h"

#include <stdlib.h>

static bool fail_step(struct router *router, const struct traffic_class *routed, int step) {
    const char *subject =
        arena_format(router->ctx, &router->scratch, "the route of class '%s'", routed->name);
    return subject && fail_no_link(router->ctx, router->model, routed->route[step - 1],
                                   routed->route[step], subject, routed->origin);
}

/* The product of the numbers of working links at each step; 0 if a failure cuts the route. */
static bool count_paths(struct router *router, const struct traffic_class *routed, double *count) {
    *count = router->model->nodes[routed->route[0]].failed ? 0 : 1;
    if (!router->arcs.any_parallel && !router->arcs.any_failed)
        return true;
    for (int step = 1; step < routed->route_length; step++) {
        struct parallel_arcs parallel =
            arcs_between(&router->arcs, routed->route[step - 1], routed->route[step]);
        if (!parallel.first)
            return fail_step(router, routed, step);
        *count = parallel.working ? *count * parallel.working : 0;
    }
    return true;
}

static bool plan_class(struct router *router, int traffic) {
    const struct traffic_class *routed = &router->model->classes[traffic];
    if (routed->route_length == 0) {
        router->plans[traffic] = PLAN_SHORTEST;
        return routed->source != NONE ||
               fail_at(router->ctx, routed->origin,
                       "class '%s' needs a route, or a source and a target", routed->name);
    }
    double count;
    if (!count_paths(router, routed, &count))
        return false;
    router->plans[traffic] = count > 0 ? PLAN_EXPLICIT : PLAN_REROUTED;
    if (count == 0 && !(router->flags & NETWORK_SURVIVE_FAILURES))
        return fail_at(router->ctx, routed->origin,
                       "the route of class '%s' uses a failed link or node", routed->name);
    router->planned_paths += count;
    return router->planned_paths <= MOST_PATHS ||
           fail_at(router->ctx, routed->origin,
                   "parallel links split the routes up to class '%s' into more than %d paths; "
                   "give the members of each bundle one name in 'bundle', or give a source and a "
                   "target and use --routing single",
                   routed->name, MOST_PATHS);
}

bool plan_routes(struct router *router) {
    if (!ARENA_ARRAY(router->ctx, &router->scratch, router->plans, router->model->class_count))
        return false;
    for (int c = 0; c < router->model->class_count; c++)
        if (!plan_class(router, c))
            return false;
    return true;
}

/* All paths along one sequence of nodes: the hops [first_hop, first_hop + path_count). */
struct prefix {
    int first_hop, path_count;
};

/* The forest of the routes' node sequences. */
struct prefixes {
    struct child_index index;
    struct prefix *items;
    size_t room;
    int *latest; /* for each node, the prefix that last ended there; or NONE */
};

static bool add_hops(struct router *router, const struct traffic_class *routed, int step,
                     struct prefix before) {
    int node = routed->route[step];
    struct parallel_arcs parallel = arcs_between(&router->arcs, routed->route[step - 1], node);
    if (!parallel.first)
        return fail_step(router, routed, step);
    if (!reserve_hops(router, (size_t)before.path_count * (size_t)parallel.working))
        return false;
    for (int p = 0; p < before.path_count; p++)
        for (int a = 0; a < parallel.working; a++)
            append_hop(router->network, before.first_hop + p, node, parallel.first[a].link);
    return true;
}

static bool add_prefix(struct router *router, struct prefixes *prefixes,
                       const struct traffic_class *routed, int step, int parent) {
    if (!reserve_hops(router, 1))
        return false;
    int first_hop = router->network->hop_count;
    if (step == 0)
        append_hop(router->network, NONE, routed->route[0], NONE);
    else if (!add_hops(router, routed, step, prefixes->items[parent]))
        return false;
    prefixes->items[prefixes->index.count - 1] =
        (struct prefix){first_hop, router->network->hop_count - first_hop};
    return true;
}

/* Neighbouring rows of a table mostly reach a node the same way, which spares the hash table. */
static int find_prefix(struct prefixes *prefixes, int parent, int node) {
    int *latest = &prefixes->latest[node];
    if (*latest == NONE || prefixes->index.children[*latest].parent != parent)
        *latest = child_index_get(&prefixes->index, parent, node);
    return *latest;
}

static struct prefix only_path(const struct router *router, const struct traffic_class *routed,
                               struct prefix whole) {
    for (int h = whole.first_hop; h < whole.first_hop + whole.path_count; h++) {
        struct hop hop = router->network->hops[h];
        if (router->network->link_ordinals[direction_index(router->model, hop.link, hop.node)] ==
            routed->only_link)
            return (struct prefix){h, 1};
    }
    return whole;
}

static bool route_class(struct router *router, struct prefixes *prefixes, int traffic) {
    const struct traffic_class *routed = &router->model->classes[traffic];
    int most = prefixes->index.count + routed->route_length;
    if (!RESERVE(router->ctx, prefixes->items, prefixes->room, most) ||
        !child_index_reserve(router->ctx, &prefixes->index, most))
        return false;
    int last = NONE;
    for (int step = 0; step < routed->route_length; step++) {
        int known = prefixes->index.count;
        int prefix = find_prefix(prefixes, last, routed->route[step]);
        if (prefix == known && !add_prefix(router, prefixes, routed, step, last))
            return false;
        last = prefix;
    }
    struct prefix whole = prefixes->items[last];
    if (routed->only_link)
        whole = only_path(router, routed, whole);
    if (!RESERVE(router->ctx, router->paths, router->path_room, whole.path_count))
        return false;
    for (int p = 0; p < whole.path_count; p++)
        router->paths[p] = (struct path){whole.first_hop + p, whole.path_count};
    return add_flows(router, traffic, whole.path_count);
}

bool route_explicitly(struct router *router) {
    struct prefixes prefixes = {0};
    if (!ARENA_ARRAY(router->ctx, &router->scratch, prefixes.latest, router->model->node_count))
        return false;
    for (int n = 0; n < router->model->node_count; n++)
        prefixes.latest[n] = NONE;
    bool routed = true;
    for (int c = 0; routed && c < router->model->class_count; c++)
        if (router->plans[c] == PLAN_EXPLICIT)
            routed = keep_going(router->ctx) && route_class(router, &prefixes, c);
    child_index_free(&prefixes.index);
    free(prefixes.items);
    return routed;
}
