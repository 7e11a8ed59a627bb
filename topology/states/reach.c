#include "topology/states/reach.h"

#include "topology/scenario/links.h"

#include <math.h>
#include <string.h>

struct step {
    int node, link;
};

/* The steps from node n are items[first[n] .. first[n + 1]). */
struct steps {
    struct step *items;
    int *first;
};

struct reach {
    const buftail_model *model;
    struct steps forth, back;
    int *ways_back; /* for each link, or NONE */
    int hub;        /* the node with the most links */
    bool *link_down, *node_down, *from_hub, *to_hub, *reached;
    int *stack, *missed;
};

static void add_steps(const buftail_model *model, bool backwards, bool counts,
                      struct steps *steps) {
    for (int l = 0; l < model->link_count; l++) {
        const struct link *link = &model->links[l];
        int ends[] = {link->from, link->to};
        for (int way = 0; way <= !link->directed && !link->failed && isfinite(link->weight); way++)
            if (counts)
                steps->first[ends[way ^ backwards]]++;
            else
                steps->items[--steps->first[ends[way ^ backwards]]] =
                    (struct step){ends[!(way ^ backwards)], l};
    }
}

static bool list_steps(buftail_context *ctx, struct arena *arena, const buftail_model *model,
                       bool backwards, struct steps *steps) {
    if (!ARENA_ARRAY(ctx, arena, steps->items, 2 * model->link_count) ||
        !ARENA_ARRAY(ctx, arena, steps->first, model->node_count + 1))
        return false;
    add_steps(model, backwards, true, steps);
    for (int n = 0; n < model->node_count; n++)
        steps->first[n + 1] += steps->first[n];
    add_steps(model, backwards, false, steps);
    return true;
}

struct reach *reach_new(buftail_context *ctx, struct arena *arena, const buftail_model *model) {
    struct reach *reach;
    int nodes = model->node_count;
    if (!ARENA_ARRAY(ctx, arena, reach, 1) ||
        !list_steps(ctx, arena, model, false, &reach->forth) ||
        !list_steps(ctx, arena, model, true, &reach->back) ||
        !ARENA_ARRAY(ctx, arena, reach->ways_back, model->link_count) ||
        !ARENA_ARRAY(ctx, arena, reach->link_down, model->link_count) ||
        !ARENA_ARRAY(ctx, arena, reach->node_down, nodes) ||
        !ARENA_ARRAY(ctx, arena, reach->from_hub, nodes) ||
        !ARENA_ARRAY(ctx, arena, reach->to_hub, nodes) ||
        !ARENA_ARRAY(ctx, arena, reach->reached, nodes) ||
        !ARENA_ARRAY(ctx, arena, reach->stack, nodes) ||
        !ARENA_ARRAY(ctx, arena, reach->missed, nodes))
        return NULL;
    reach->model = model;
    for (int l = 0; l < model->link_count; l++)
        reach->ways_back[l] = link_way_back(model, l);
    const int *first = reach->forth.first;
    for (int n = 0; n < nodes; n++)
        if (first[n + 1] - first[n] > first[reach->hub + 1] - first[reach->hub])
            reach->hub = n;
    return reach;
}

static void take_out(struct reach *reach, const struct outage *outage) {
    const buftail_model *model = reach->model;
    memset(reach->link_down, 0, (size_t)model->link_count * sizeof *reach->link_down);
    for (int n = 0; n < model->node_count; n++)
        reach->node_down[n] = model->nodes[n].failed || n == outage->node;
    for (int i = 0; i < outage->more_node_count; i++)
        reach->node_down[outage->more_nodes[i]] = true;
    for (int i = 0; i < outage->link_count; i++) {
        struct lost_link lost = outage->links[i];
        if (survives_without(&model->links[lost.link], lost.members))
            continue;
        reach->link_down[lost.link] = true;
        if (reach->ways_back[lost.link] != NONE)
            reach->link_down[reach->ways_back[lost.link]] = true;
    }
}

static void search(struct reach *reach, const struct steps *steps, int start, bool *reached) {
    memset(reached, 0, (size_t)reach->model->node_count * sizeof *reached);
    int depth = 0;
    if (!reach->node_down[start]) {
        reached[start] = true;
        reach->stack[depth++] = start;
    }
    while (depth > 0) {
        int node = reach->stack[--depth];
        for (int s = steps->first[node]; s < steps->first[node + 1]; s++) {
            struct step step = steps->items[s];
            if (!reached[step.node] && !reach->link_down[step.link] &&
                !reach->node_down[step.node]) {
                reached[step.node] = true;
                reach->stack[depth++] = step.node;
            }
        }
    }
}

/* A node that has a way to the hub and back reaches just what the hub does. */
void visit_cuts(struct reach *reach, const struct outage *outage, cut_visitor *visitor,
                void *user) {
    int nodes = reach->model->node_count, missed_count = 0;
    take_out(reach, outage);
    search(reach, &reach->forth, reach->hub, reach->from_hub);
    search(reach, &reach->back, reach->hub, reach->to_hub);
    for (int n = 0; n < nodes; n++)
        if (!reach->from_hub[n])
            reach->missed[missed_count++] = n;
    for (int source = 0; source < nodes; source++) {
        if (reach->from_hub[source] && reach->to_hub[source]) {
            for (int i = 0; i < missed_count; i++)
                visitor(source, reach->missed[i], user);
            continue;
        }
        search(reach, &reach->forth, source, reach->reached);
        for (int target = 0; target < nodes; target++)
            if (!reach->reached[target])
                visitor(source, target, user);
    }
}
