/* Shortest-path routing on random networks, against Floyd-Warshall and a recursive split. */
#include "tests/reference/reference.h"
#include "tests/testing.h"

#include <gsl/gsl_rng.h>
#include <math.h>

enum { NODES = 7, LINKS = 13, CLASSES = 9, FAR = 1000 };

/* Weights are whole tenths here, and so exact; the library gets them as rounded decimals. */
struct plan {
    struct {
        int from, to, tenths;
        bool directed, failed, queues;
    } links[LINKS];
    struct {
        int source, target;
    } classes[CLASSES];
    bool node_queues[NODES];
    int distance[NODES][NODES];
    double node_load[NODES], port_load[LINKS][NODES];
    int path_count, unroutable_count;
};

static int draw(gsl_rng *random, int count) {
    return (int)gsl_rng_uniform_int(random, (unsigned long)count);
}

static struct plan random_plan(gsl_rng *random) {
    struct plan plan = {0};
    for (int n = 0; n < NODES; n++)
        plan.node_queues[n] = draw(random, 2);
    for (int l = 0; l < LINKS; l++) {
        plan.links[l].from = draw(random, NODES);
        plan.links[l].to = (plan.links[l].from + 1 + draw(random, NODES - 1)) % NODES;
        plan.links[l].tenths = 1 + draw(random, 3);
        plan.links[l].directed = draw(random, 4) == 0;
        plan.links[l].failed = draw(random, 10) == 0;
        plan.links[l].queues = draw(random, 4) != 0;
    }
    for (int c = 0; c < CLASSES; c++) {
        plan.classes[c].source = draw(random, NODES);
        plan.classes[c].target = draw(random, NODES);
    }
    return plan;
}

/* Where the link leads from this node, or NONE. */
static int across(const struct plan *plan, int l, int node) {
    if (plan->links[l].failed)
        return NONE;
    if (plan->links[l].from == node)
        return plan->links[l].to;
    return plan->links[l].to == node && !plan->links[l].directed ? plan->links[l].from : NONE;
}

static void shorten(int *distance, int other) { *distance = other < *distance ? other : *distance; }

static void find_distances(struct plan *plan) {
    for (int a = 0; a < NODES; a++) {
        for (int b = 0; b < NODES; b++)
            plan->distance[a][b] = a == b ? 0 : FAR;
        for (int l = 0; l < LINKS; l++)
            if (across(plan, l, a) != NONE)
                shorten(&plan->distance[a][across(plan, l, a)], plan->links[l].tenths);
    }
    for (int via = 0; via < NODES; via++)
        for (int a = 0; a < NODES; a++)
            for (int b = 0; b < NODES; b++)
                shorten(&plan->distance[a][b], plan->distance[a][via] + plan->distance[via][b]);
}

static void send_load(struct plan *plan, int node, int target, double load) {
    int next[LINKS];
    int count = 0;
    plan->node_load[node] += load;
    plan->path_count += node == target;
    for (int l = 0; l < LINKS; l++) {
        int far = across(plan, l, node);
        if (far != NONE &&
            plan->links[l].tenths + plan->distance[far][target] == plan->distance[node][target])
            next[count++] = l;
    }
    for (int i = 0; i < count; i++) {
        plan->port_load[next[i]][node] += load / count;
        send_load(plan, across(plan, next[i], node), target, load / count);
    }
}

static void route_by_hand(struct plan *plan) {
    find_distances(plan);
    for (int c = 0; c < CLASSES; c++)
        if (plan->distance[plan->classes[c].source][plan->classes[c].target] < FAR)
            send_load(plan, plan->classes[c].source, plan->classes[c].target, c + 1);
        else
            plan->unroutable_count++;
}

static const char *const names[CLASSES] = {"a", "b", "c", "d", "e", "f", "g", "h", "i"};

static buftail_model *build_model(buftail_context *ctx, const struct plan *plan, bool reversed,
                                  int64_t sources) {
    buftail_model *model = model_new(ctx);
    for (int i = 0; i < NODES; i++) {
        int n = reversed ? NODES - 1 - i : i;
        assert_true(model_add_node(ctx, model, names[n], plan->node_queues[n] ? 1 : INFINITY));
    }
    for (int i = 0; i < LINKS; i++) {
        int l = reversed ? LINKS - 1 - i : i;
        assert_true(model_add_link(ctx, model, names[plan->links[l].from], names[plan->links[l].to],
                                   plan->links[l].queues ? 1 : INFINITY, plan->links[l].directed));
        model->links[i].weight = plan->links[l].tenths / 10.0;
        model->links[i].failed = plan->links[l].failed;
    }
    for (int c = 0; c < CLASSES; c++) {
        struct traffic_class added = {
            .name = names[c],
            .source = model_match_node(model, names[plan->classes[c].source], 1),
            .target = model_match_node(model, names[plan->classes[c].target], 1),
            .load = c + 1,
            .sources = sources};
        assert_true(model_add_class(ctx, model, &added));
    }
    return model;
}

static struct network *route(buftail_context *ctx, const buftail_model *model) {
    struct network *network =
        network_build(ctx, model, NETWORK_SURVIVE_FAILURES | NETWORK_INCOMPLETE);
    assert_succeeds(ctx, network);
    return network;
}

/* Stages are distinct, follow their parents, and are each listed once under their queue. */
static void check_stages(const struct network *network) {
    assert_int_equal(network->queue_first[network->queue_count], network->stage_count);
    for (int q = 0; q < network->queue_count; q++)
        for (int i = network->queue_first[q]; i < network->queue_first[q + 1]; i++) {
            struct stage stage = network->stages[network->queue_stages[i]];
            assert_true(stage.queue == q && stage.parent < network->queue_stages[i]);
            for (int j = network->queue_first[q]; j < i; j++) {
                assert_true(network->queue_stages[j] < network->queue_stages[i]);
                assert_int_not_equal(network->stages[network->queue_stages[j]].parent,
                                     stage.parent);
            }
        }
}

static void check_loads(const struct plan *plan, const struct network *network) {
    double from_flows[NODES + 2 * LINKS] = {0};
    for (int f = 0; f < network->flow_count; f++) {
        int queues[2 * NODES];
        for (int i = flow_queues(network, f, queues); i-- > 0;)
            from_flows[queues[i]] += network->flows[f].load;
        assert_true(f == 0 || network->flows[f - 1].traffic <= network->flows[f].traffic);
    }
    for (int q = 0; q < network->queue_count; q++) {
        const struct queue *queue = &network->queues[q];
        double load = queue->link == NONE ? plan->node_load[queue->node]
                                          : plan->port_load[queue->link][queue->node];
        assert_true(fabs(queue->load - load) < 1e-12 && fabs(from_flows[q] - load) < 1e-12);
    }
}

static void agrees_with_the_reference(buftail_context *ctx, struct plan plan) {
    buftail_model *model = build_model(ctx, &plan, false, 0);
    struct network *network = route(ctx, model);
    route_by_hand(&plan);
    assert_int_equal(network->flow_count, plan.path_count);
    assert_int_equal(network->unroutable_count, plan.unroutable_count);
    check_stages(network);
    check_loads(&plan, network);
    network_free(network);
    buftail_model_free(model);
}

static void assert_same_flows(const struct network *forward, const struct network *reversed) {
    assert_int_equal(forward->flow_count, reversed->flow_count);
    for (int f = 0; f < forward->flow_count; f++) {
        int nodes[NODES];
        int others[NODES];
        int count = flow_nodes(forward, f, nodes);
        assert_int_equal(flow_nodes(reversed, f, others), count);
        for (int i = 0; i < count; i++)
            assert_int_equal(nodes[i], NODES - 1 - others[i]);
        assert_int_equal(forward->flows[f].sources, reversed->flows[f].sources);
    }
}

static void ignores_input_order(buftail_context *ctx, struct plan plan) {
    buftail_model *forward = build_model(ctx, &plan, false, 5);
    buftail_model *reversed = build_model(ctx, &plan, true, 5);
    for (int single = 0; single < 2; single++) {
        forward->single_path = reversed->single_path = single;
        struct network *first = route(ctx, forward);
        struct network *second = route(ctx, reversed);
        assert_same_flows(first, second);
        assert_true(!single || first->flow_count + first->unroutable_count == CLASSES);
        network_free(first);
        network_free(second);
    }
    buftail_model_free(forward);
    buftail_model_free(reversed);
}

static void for_random_plans(void (*check)(buftail_context *, struct plan)) {
    buftail_context *ctx = buftail_context_new();
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    for (unsigned long round = test_rounds(1000); round > 0; round--)
        check(ctx, random_plan(random));
    gsl_rng_free(random);
    buftail_context_free(ctx);
}

static void loads_match_a_recursive_split(void **state) {
    (void)state;
    for_random_plans(agrees_with_the_reference);
}

static void paths_do_not_depend_on_input_order(void **state) {
    (void)state;
    for_random_plans(ignores_input_order);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(loads_match_a_recursive_split),
        cmocka_unit_test(paths_do_not_depend_on_input_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
