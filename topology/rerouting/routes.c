/* Explicit routes, which split evenly over the parallel links that still work. */
#include "topology/rerouting/state.h"

static const struct traffic_class *class_of(const struct base_routing *base,
                                            const struct routed_demand *demand) {
    return &base->model->classes[demand->traffic];
}

/* The arcs first .. end - 1 of one step, of which `working` have not failed. */
struct route_step {
    int first, end, working;
};

static struct route_step step_of(const struct base_routing *base, const int *route, int step,
                                 const bool *failed) {
    struct parallel_arcs parallel = arcs_between(&base->arcs, route[step - 1], route[step]);
    int first = (int)(parallel.first - base->arcs.items);
    struct route_step found = {first, first + parallel.working, 0};
    for (int a = found.first; a < found.end; a++)
        found.working += !failed[a];
    return found;
}

/* Counts the users of each bundle, or with `users` files them from the back. */
static void file_routes(struct base_routing *base, int *users) {
    for (int d = base->model->class_count - 1; d >= 0; d--) {
        if (!base->demands[d].has_route)
            continue;
        const struct traffic_class *traffic = class_of(base, &base->demands[d]);
        for (int step = 1; step < traffic->route_length; step++) {
            int arc = step_of(base, traffic->route, step, base->states.failed).first;
            if (users)
                users[--base->first_route_user[arc]] = d;
            else
                base->first_route_user[arc]++;
        }
    }
}

bool index_routes(buftail_context *ctx, struct base_routing *base) {
    if (!ARENA_ARRAY(ctx, &base->arena, base->first_route_user, base->arcs.count + 1))
        return false;
    file_routes(base, NULL);
    for (int a = 0; a < base->arcs.count; a++)
        base->first_route_user[a + 1] += base->first_route_user[a];
    if (!ARENA_ARRAY(ctx, &base->arena, base->route_users,
                     base->first_route_user[base->arcs.count]))
        return false;
    file_routes(base, base->route_users);
    return true;
}

/* No more than network_build has accepted, since links only fail. */
static int64_t count_paths(const struct base_routing *base, const struct traffic_class *traffic,
                           const bool *failed) {
    int64_t count = 1;
    for (int step = 1; step < traffic->route_length; step++)
        count *= step_of(base, traffic->route, step, failed).working;
    return count;
}

bool route_is_whole(const struct base_routing *base, const struct routed_demand *demand,
                    const bool *failed) {
    return count_paths(base, class_of(base, demand), failed) > 0;
}

static void book_evenly(const struct base_routing *base, const struct traffic_class *traffic,
                        struct counted_load passing, const bool *failed,
                        const struct booking *booking) {
    passing.load = book(booking, base->node_queues[traffic->source], passing);
    for (int step = 1; step < traffic->route_length; step++) {
        struct route_step arcs = step_of(base, traffic->route, step, failed);
        struct counted_load share = {passing.load / arcs.working, 1, passing.profile};
        passing.load = 0;
        for (int a = arcs.first; a < arcs.end; a++)
            passing.load += failed[a] ? 0 : book(booking, base->arc_queues[a], share);
        passing.load = book(booking, base->node_queues[traffic->route[step]], passing);
    }
}

/* The working arc with this place in the order of struct arcs, by the weights as they stand. */
static int ranked_arc(const struct base_routing *base, struct route_step arcs,
                      const struct arc_states *states, int64_t place) {
    const struct arc *items = base->arcs.items;
    const double *weights = states->weights;
    for (int a = arcs.first; a < arcs.end - 1; a++) {
        int before = 0;
        for (int b = arcs.first; b < arcs.end; b++) {
            bool by_weight = items[b].capacity == items[a].capacity && weights[b] != weights[a];
            before += !states->failed[b] && (by_weight ? weights[b] < weights[a] : b < a);
        }
        if (!states->failed[a] && before == place)
            return a;
    }
    return arcs.end - 1;
}

/* Paths are numbered with the first step as their leading digit. */
static void book_path(const struct base_routing *base, const struct traffic_class *traffic,
                      int64_t path, int64_t path_count, struct counted_load passing,
                      const struct arc_states *states, const struct booking *booking) {
    passing.load = book(booking, base->node_queues[traffic->source], passing);
    for (int step = 1; step < traffic->route_length; step++) {
        struct route_step arcs = step_of(base, traffic->route, step, states->failed);
        path_count /= arcs.working > 1 ? arcs.working : 1;
        int a = ranked_arc(base, arcs, states, path / path_count);
        path %= path_count;
        passing.load = book(booking, base->arc_queues[a], passing);
        passing.load = book(booking, base->node_queues[traffic->route[step]], passing);
    }
}

/* All paths have the same share, so the sources left over go to the first ones. */
void book_route(const struct base_routing *base, const struct routed_demand *demand,
                const struct arc_states *states, const struct booking *booking) {
    const struct traffic_class *traffic = class_of(base, demand);
    if (!demand->has_sources) {
        book_evenly(base, traffic, (struct counted_load){demand->load, 1, demand->profile},
                    states->failed, booking);
        return;
    }
    int64_t count = count_paths(base, traffic, states->failed);
    for (int64_t path = 0; path < count && path < traffic->sources; path++) {
        int64_t sources = traffic->sources / count + (path < traffic->sources % count);
        double load = demand->load * ((double)sources / (double)traffic->sources);
        book_path(base, traffic, path, count,
                  (struct counted_load){load, (uint64_t)sources, demand->profile}, states, booking);
    }
}
