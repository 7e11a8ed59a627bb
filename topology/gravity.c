#include "topology/gravity.h"

#include "support/containers/name_list.h"
#include "support/name_pattern.h"
#include "support/words.h"
#include "topology/network.h"
#include "topology/routing/distances.h"
#include "topology/routing/path_graph.h"
#include "topology/size_limits.h"

#include <math.h>
#include <string.h>

struct gravity {
    buftail_context *ctx;
    buftail_model *model;
    struct arena arena;
    const char *patterns;      /* for the endpoints, or NULL */
    bool *chosen;              /* for each node: the patterns take it */
    int *linked, linked_count; /* the chosen nodes that have a link; the others get no demand */
    int isolated_count;        /* the chosen nodes that have none */
    double *mass;              /* for each node */
    struct arcs arcs;
    struct path_graph graph; /* from the current source */
    double path_total;
    int pathless_pairs;
};

static bool fail_pattern(const struct gravity *state, const char *pattern) {
    struct name_list nodes = {0};
    for (int n = 0; n < state->model->node_count; n++)
        name_list_add(&nodes, "'%s'", state->model->nodes[n].name);
    return fail(state->ctx, BUFTAIL_BAD_INPUT,
                "--gravity-nodes: '%s' matches no node; the network has %s", pattern,
                name_list_text(&nodes, "and"));
}

/* A node's own name counts before its reading as a pattern. */
static bool mark_matches(struct gravity *state, const char *pattern, bool chosen) {
    int named = model_match_node(state->model, pattern, strlen(pattern)), count = 0;
    for (int n = 0; n < state->model->node_count; n++)
        if (named != NONE ? n == named : name_matches(pattern, state->model->nodes[n].name)) {
            state->chosen[n] = chosen;
            count++;
        }
    return count > 0 || fail_pattern(state, pattern);
}

/* The list's first item ends at the first comma, unless a later end makes it a node's name. */
static size_t item_length(const buftail_model *model, const char *list) {
    size_t first = strcspn(list, ",");
    for (size_t end = first; list[end];) {
        end += 1 + strcspn(list + end + 1, ",");
        struct span item = span_trim((struct span){list, end});
        if (model_match_node(model, item.text, item.length) != NONE)
            return end;
    }
    return first;
}

/* Each item adds its nodes, or with '!' takes them away. A list that starts so starts from all. */
static bool choose_endpoints(struct gravity *state) {
    const char *next = state->patterns;
    if (!ARENA_ARRAY(state->ctx, &state->arena, state->chosen, state->model->node_count))
        return false;
    for (int n = 0; n < state->model->node_count; n++)
        state->chosen[n] = !next || *skip_spaces(next) == '!';
    while (next) {
        next = skip_spaces(next);
        bool excludes = *next == '!';
        next += excludes;
        size_t length = item_length(state->model, next);
        struct span item = span_trim((struct span){next, length});
        const char *pattern = arena_text(state->ctx, &state->arena, item.text, item.length);
        if (!pattern || !mark_matches(state, pattern, !excludes))
            return false;
        next = next[length] ? next + length + 1 : NULL;
    }
    return true;
}

static double finite_or_zero(double capacity) { return isfinite(capacity) ? capacity : 0; }

/* A node's mass is the capacity of its links, else its own, else the least mass of any node. */
static void weigh_nodes(struct gravity *state, const bool *has_link) {
    const buftail_model *model = state->model;
    double least = INFINITY;
    double most = 0;
    for (int n = 0; n < model->node_count; n++) {
        state->isolated_count += state->chosen[n] && !has_link[n];
        if (!state->chosen[n] || !has_link[n])
            continue;
        state->linked[state->linked_count++] = n;
        if (state->mass[n] == 0)
            state->mass[n] = finite_or_zero(model->nodes[n].capacity);
        if (state->mass[n] > 0)
            least = fmin(least, state->mass[n]);
        most = fmax(most, state->mass[n]);
    }
    for (int n = 0; n < model->node_count; n++)
        state->mass[n] = most > 0 ? fmax(state->mass[n], least) / most : 1;
}

static bool find_masses(struct gravity *state) {
    const buftail_model *model = state->model;
    bool *has_link;
    if (!ARENA_ARRAY(state->ctx, &state->arena, has_link, model->node_count) ||
        !ARENA_ARRAY(state->ctx, &state->arena, state->linked, model->node_count) ||
        !ARENA_ARRAY(state->ctx, &state->arena, state->mass, model->node_count))
        return false;
    for (int l = 0; l < model->link_count; l++) {
        const struct link *link = &model->links[l];
        has_link[link->from] = has_link[link->to] = true;
        state->mass[link->from] += finite_or_zero(link->capacity);
        state->mass[link->to] += finite_or_zero(link->capacity);
    }
    weigh_nodes(state, has_link);
    return true;
}

static bool check_size(const struct gravity *state) {
    struct origin file = {.file = state->model->path};
    if (state->patterns && state->linked_count < 2)
        return fail(state->ctx, BUFTAIL_BAD_INPUT,
                    "--gravity-nodes '%s' leaves %s node with a link; demand needs two",
                    state->patterns, state->linked_count ? "only one" : "no");
    if (state->linked_count == 0)
        return fail_at(state->ctx, file,
                       "the network has no links for --gravity to load; use --traffic instead");
    return (double)state->linked_count * (state->linked_count - 1) <= MOST_CLASSES ||
           fail_at(state->ctx, file,
                   "--gravity between %d nodes needs more than %d classes; give the largest "
                   "demands with --traffic instead",
                   state->linked_count, MOST_CLASSES);
}

/* Routing would refuse too many paths as well, but only once every demand was stored. */
static bool count_paths(struct gravity *state) {
    struct path_graph *graph = &state->graph;
    if (!path_graph_select(state->ctx, state->model, &state->arcs, graph))
        return false;
    path_graph_forget(graph);
    for (int i = 0; i < state->linked_count; i++)
        path_graph_gather(graph, state->linked[i]);
    state->path_total += path_graph_count(graph) - 1;
    return check_path_total(state->ctx, state->model, state->path_total);
}

static bool add_demands_from(struct gravity *state, struct traffic_builder *builder, int source) {
    for (int i = 0; i < state->linked_count; i++) {
        int target = state->linked[i];
        if (isinf(state->graph.distance[target]))
            state->pathless_pairs++;
        else if (target != source &&
                 !traffic_add_demand(builder, source, target,
                                     state->mass[source] * state->mass[target], (struct origin){0}))
            return false;
    }
    return true;
}

static bool add_demands(struct gravity *state, struct traffic_builder *builder) {
    if (!arcs_build(state->ctx, &state->arena, state->model, &state->arcs) ||
        !path_graph_init(state->ctx, &state->arena, state->model, &state->arcs, &state->graph))
        return false;
    struct distances *distances =
        distances_new(state->ctx, state->model, &state->arcs, state->linked, state->linked_count);
    bool added = distances != NULL;
    for (int i = 0; added && i < state->linked_count; i++)
        added = distances_from(state->ctx, distances, i, state->graph.distance) &&
                count_paths(state) && add_demands_from(state, builder, state->linked[i]);
    distances_free(distances);
    return added;
}

static bool scale_demands(buftail_context *ctx, buftail_model *model, double utilisation) {
    struct network *network = network_build(ctx, model, 0);
    if (!network)
        return false;
    double busiest = 0;
    for (int q = 0; q < network->queue_count; q++)
        busiest = fmax(busiest, network->queues[q].load / network->queues[q].capacity);
    network_free(network);
    if (!isnormal(utilisation / busiest))
        return fail_at(ctx, (struct origin){.file = model->path},
                       "the demand of --gravity loads no queue; give the links a capacity");
    for (int c = 0; c < model->class_count; c++)
        model->classes[c].load *= utilisation / busiest;
    model->gravity = utilisation;
    return true;
}

static void note_pieces(const struct gravity *state) {
    struct origin file = {.file = state->model->path};
    int isolated = state->isolated_count;
    if (isolated)
        warn_at(state->ctx, file, "%d node%s no link, and so no demand", isolated,
                isolated == 1 ? " has" : "s have");
    if (state->pathless_pairs == 0)
        return;
    int pairs = state->linked_count * (state->linked_count - 1);
    if (model_has_directed_link(state->model))
        warn_at(state->ctx, file,
                "%d of the %d ordered pairs of nodes have no path, and so no demand; if directed "
                "links work both ways, use --undirected",
                state->pathless_pairs, pairs);
    else
        warn_at(state->ctx, file,
                "the network is in several pieces, and demand stays within each: %d of the %d "
                "pairs of nodes have none",
                state->pathless_pairs / 2, pairs / 2);
}

bool add_gravity_demand_among(buftail_context *ctx, buftail_model *model,
                              struct traffic_builder *builder, double utilisation,
                              const char *endpoints) {
    struct gravity state = {.ctx = ctx, .model = model, .patterns = endpoints};
    buftail_context quiet;
    context_init_quiet(&quiet, ctx);
    bool added = choose_endpoints(&state) && find_masses(&state) && check_size(&state) &&
                 add_demands(&state, builder) && scale_demands(&quiet, model, utilisation);
    if (added)
        note_pieces(&state);
    arena_free(&state.arena);
    return added;
}
