#include "tests/reference/reference.h"
#include "tests/testing.h"

#include <math.h>

enum { ROUTE_TEXT = SMALL_NODES * SMALL_NAME };

void small_queue_place(struct small_queue *queue, int node, int far_node) {
    queue->node = node;
    queue->far_node = far_node;
    if (far_node == NONE)
        snprintf(queue->name, SMALL_NAME, "n%d", node);
    else
        snprintf(queue->name, SMALL_NAME, "n%d>n%d", node, far_node);
}

int small_queue_at(const struct small_network *small, int node, int far_node) {
    for (int q = 0; q < small->queue_count; q++)
        if (small->queues[q].node == node && small->queues[q].far_node == far_node)
            return q;
    return NONE;
}

bool small_class_crosses(const struct small_class *traffic, int queue) {
    for (int i = 0; i < traffic->queue_count; i++)
        if (traffic->queues[i] == queue)
            return true;
    return false;
}

bool small_network_has_onoff(const struct small_network *small) {
    for (int n = 0; n < small->class_count; n++)
        if (small->classes[n].sources > 0)
            return true;
    return false;
}

/* Without a cycle, no chain of queues that feed each other is longer than their number. */
bool small_network_is_cyclic(const struct small_network *small) {
    int depth[SMALL_QUEUES] = {0};
    bool grew = true;
    for (int round = 0; grew && round <= small->queue_count; round++) {
        grew = false;
        for (int n = 0; n < small->class_count; n++) {
            const int *queues = small->classes[n].queues;
            for (int i = 1; i < small->classes[n].queue_count; i++)
                if (depth[queues[i]] <= depth[queues[i - 1]]) {
                    depth[queues[i]] = depth[queues[i - 1]] + 1;
                    grew = true;
                }
        }
    }
    return grew;
}

static void write_route(const struct small_class *traffic, char *text) {
    size_t used = 0;
    for (int i = 0; i < traffic->node_count; i++)
        used += (size_t)snprintf(text + used, ROUTE_TEXT - used, "%sn%d", i ? ">" : "",
                                 traffic->nodes[i]);
}

void small_network_print(const struct small_network *small) {
    print_error("small_network_random(%lu)\n", small->seed);
    for (int q = 0; q < small->queue_count; q++)
        print_error("  queue %s: capacity %.12g\n", small->queues[q].name,
                    small->queues[q].capacity);
    for (int n = 0; n < small->class_count; n++) {
        const struct small_class *traffic = &small->classes[n];
        char route[ROUTE_TEXT] = "";
        write_route(traffic, route);
        print_error("  class %s: %s, rate %.12g, load %.12g, beta %.12g, sources %d\n",
                    traffic->name, route, traffic->rate, traffic->load, traffic->beta,
                    traffic->sources);
    }
}

static double capacity_at(const struct small_network *small, int node, int far_node) {
    int q = small_queue_at(small, node, far_node);
    return q == NONE ? INFINITY : small->queues[q].capacity;
}

static void add_topology(const struct small_network *small, struct small_model *built) {
    char names[SMALL_NODES][SMALL_NAME];
    for (int node = 0; node < small->node_count; node++) {
        snprintf(names[node], SMALL_NAME, "n%d", node);
        assert_succeeds(built->ctx, buftail_model_add_node(built->ctx, built->model, names[node],
                                                           capacity_at(small, node, NONE)));
    }
    bool linked[SMALL_NODES][SMALL_NODES] = {{false}};
    for (int n = 0; n < small->class_count; n++)
        for (int i = 1; i < small->classes[n].node_count; i++) {
            int from = small->classes[n].nodes[i - 1], to = small->classes[n].nodes[i];
            if (!linked[from][to])
                assert_succeeds(built->ctx, buftail_model_add_link(
                                                built->ctx, built->model, names[from], names[to],
                                                capacity_at(small, from, to), true));
            linked[from][to] = true;
        }
}

static void add_class(const struct small_class *traffic, struct small_model *built) {
    char route[ROUTE_TEXT] = "", rate[SMALL_NAME], load[SMALL_NAME], beta[SMALL_NAME];
    char sources[SMALL_NAME];
    write_route(traffic, route);
    snprintf(rate, sizeof rate, "%.17g", traffic->rate);
    snprintf(load, sizeof load, "%.17g", traffic->load);
    snprintf(beta, sizeof beta, "%.17g", traffic->beta);
    snprintf(sources, sizeof sources, "%d", traffic->sources);
    const char *model_or_end = traffic->sources ? "model" : NULL;
    const char *fields[] = {"name",       traffic->name, "route",   route,   "rate",
                            rate,         "load",        load,      "beta",  beta,
                            model_or_end, "onoff",       "sources", sources, NULL};
    assert_succeeds(built->ctx, buftail_model_add_class_fields(built->ctx, built->model, fields));
}

struct small_model small_model_build(const struct small_network *small) {
    struct small_model built = {.ctx = buftail_context_new()};
    assert_non_null(built.ctx);
    built.model = buftail_model_new(built.ctx);
    assert_succeeds(built.ctx, built.model);
    add_topology(small, &built);
    for (int n = 0; n < small->class_count; n++)
        add_class(&small->classes[n], &built);
    built.network = network_build(built.ctx, built.model, 0);
    assert_succeeds(built.ctx, built.network);
    for (int q = 0; q < small->queue_count; q++) {
        built.queue[q] = network_find_queue(built.ctx, built.network, small->queues[q].name);
        assert_succeeds(built.ctx, built.queue[q] != NONE);
    }
    return built;
}

void small_model_free(struct small_model *built) {
    network_free(built->network);
    buftail_model_free(built->model);
    buftail_context_free(built->ctx);
}
