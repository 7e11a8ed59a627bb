/* The part of a target's shortest-path graph that some demands use, in the order of their flow.
 * Most of a search's time goes here, so lists grow by a store and a sum, in place of a branch. */
#include "topology/rerouting/state.h"

#include <math.h>

bool next_hops_init(buftail_context *ctx, struct arena *arena, const struct base_routing *base,
                    struct next_hops *next) {
    int node_count = base->model->node_count;
    return ARENA_ARRAY(ctx, arena, next->order, node_count + 1) &&
           ARENA_ARRAY(ctx, arena, next->hops, base->arcs.count) &&
           ARENA_ARRAY(ctx, arena, next->hop_counts, node_count) &&
           ARENA_ARRAY(ctx, arena, next->waiting, node_count) &&
           ARENA_ARRAY(ctx, arena, next->passed, node_count) &&
           ARENA_ARRAY(ctx, arena, next->list, node_count + 1) &&
           ARENA_ARRAY(ctx, arena, next->cursor, node_count);
}

static void pass(struct next_hops *next, int node) {
    next->list[next->count] = node;
    next->count += !next->passed[node];
    next->passed[node] = true;
}

/* Each node then waits for as many arcs as lead to it. */
static void follow_tight_arcs(struct rerouting *rerouting, const double *row,
                              const double *weights) {
    const struct base_routing *base = rerouting->base;
    struct next_hops *next = &rerouting->next;
    for (int i = 0; i < next->count; i++) {
        int node = next->list[i], first = base->first_out[node], end = base->first_out[node + 1];
        int count = 0;
        for (int k = first; k < end; k++) {
            struct neighbour out = base->outs[k];
            next->hops[first + count] = out;
            count += is_tight(row[node], weights[out.arc], row[out.node]);
        }
        for (int k = first; k < first + count; k++) {
            next->waiting[next->hops[k].node]++;
            pass(next, next->hops[k].node);
        }
        next->hop_counts[node] = count;
        rerouting->work += 2 + end - first;
    }
}

static void order_by_flow(const struct base_routing *base, struct next_hops *next) {
    int placed = 0;
    for (int i = 0; i < next->count; i++) {
        next->order[placed] = next->list[i];
        placed += next->waiting[next->list[i]] == 0;
    }
    for (int i = 0; i < placed; i++) {
        int node = next->order[i];
        const struct neighbour *hops = &next->hops[base->first_out[node]];
        for (int k = 0, count = next->hop_counts[node]; k < count; k++) {
            next->order[placed] = hops[k].node;
            placed += --next->waiting[hops[k].node] == 0;
        }
    }
}

/* Single-path routing takes, going back from the target, the first arc that leads to the source. A
 * depth-first search in the order of the arcs meets every node by just that path first. */
static void keep_first_paths(const struct base_routing *base, struct next_hops *next, int target,
                             const double *row, const double *weights) {
    int *stack = next->list, depth = 0;
    for (int i = 0; i < next->count; i++) {
        next->hop_counts[next->order[i]] = 0;
        next->cursor[next->order[i]] = base->arcs.first[next->order[i]];
    }
    stack[depth++] = target;
    while (depth > 0) {
        int node = stack[depth - 1], a = next->cursor[node]++;
        if (a == base->arcs.first[node + 1]) {
            depth--;
            continue;
        }
        int from = base->ins[a].node;
        if (next->passed[from] && next->hop_counts[from] == 0 &&
            is_tight(row[from], weights[a], row[node])) {
            next->hops[base->first_out[from]] = (struct neighbour){node, a};
            next->hop_counts[from] = 1;
            stack[depth++] = from;
        }
    }
}

void gather_next_hops(struct rerouting *rerouting, int target, const double *row,
                      const double *weights) {
    struct next_hops *next = &rerouting->next;
    while (next->count > 0)
        next->passed[next->order[--next->count]] = false;
    for (int i = 0; i < rerouting->chosen_count; i++)
        if (isfinite(row[rerouting->chosen[i]->source]))
            pass(next, rerouting->chosen[i]->source);
    follow_tight_arcs(rerouting, row, weights);
    order_by_flow(rerouting->base, next);
    if (rerouting->base->model->single_path && next->count > 0)
        keep_first_paths(rerouting->base, next, target, row, weights);
}

void gather_target(struct rerouting *rerouting, int target, const double *row) {
    const struct base_routing *base = rerouting->base;
    rerouting->chosen_count = 0;
    for (int d = base->first_demand[target]; d < base->first_demand[target + 1]; d++)
        if (!follows_route(rerouting, &base->demands[d]))
            rerouting->chosen[rerouting->chosen_count++] = &base->demands[d];
    gather_next_hops(rerouting, target, row, rerouting->states.weights);
}
