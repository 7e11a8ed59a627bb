/* Incremental routing against network_build, on random networks with ties, parallel links, explicit
 * routes, whole sources and nodes that get cut off. */
#include "tests/reference/reference.h"
#include "tests/testing.h"
#include "topology/rerouting/rerouting.h"

#include <gsl/gsl_rng.h>
#include <math.h>
#include <string.h>

enum { NODES = 8, LINKS = 16, CLASSES = 12, QUEUES = NODES + 2 * LINKS, STEPS = 12 };

static const char *const names[CLASSES] = {"h", "b", "f", "d", "e", "c",
                                           "g", "a", "i", "j", "k", "l"};

/* The hard cases must really occur. */
static struct { int unroutable, rerouted, dealt, lacking, paths_found, paths_barred; } seen;

static struct class_profiles profiles; /* of the current model */

static int draw(gsl_rng *random, int count) {
    return (int)gsl_rng_uniform_int(random, (unsigned long)count);
}

static double random_weight(gsl_rng *random) { return (1 + draw(random, 3)) / 10.0; }

/* The first links make a tree that works both ways. */
static void add_links(buftail_context *ctx, gsl_rng *random, buftail_model *model) {
    for (int l = 0; l < LINKS; l++) {
        bool in_tree = l < NODES - 1;
        int from = in_tree ? l + 1 : draw(random, NODES);
        int to = in_tree ? draw(random, from) : (from + 1 + draw(random, NODES - 1)) % NODES;
        assert_true(model_add_link(ctx, model, names[from], names[to],
                                   draw(random, 6) ? 1.0 + draw(random, 2) : INFINITY,
                                   !in_tree && draw(random, 3) == 0));
        model->links[l].weight = in_tree || draw(random, 10) ? random_weight(random) : INFINITY;
    }
    if (draw(random, 5) == 0) {
        model->links[LINKS - 1].capacity = NAN;
        model->links[LINKS - 1].weight = 1;
    }
}

static void walk_route(buftail_context *ctx, gsl_rng *random, buftail_model *model,
                       struct traffic_class *traffic) {
    int *route = arena_allocate(ctx, &model->arena, NODES, sizeof *route);
    bool used[NODES] = {false};
    route[traffic->route_length++] = traffic->target = traffic->source;
    for (int tries = draw(random, 12); tries > 0; tries--) {
        int next = draw(random, NODES);
        used[traffic->target] = true;
        if (!used[next] && model_count_links(model, traffic->target, next) > 0)
            route[traffic->route_length++] = traffic->target = next;
    }
    traffic->route = route;
}

static buftail_model *random_model(buftail_context *ctx, gsl_rng *random) {
    buftail_model *model = model_new(ctx);
    for (int n = 0; n < NODES; n++)
        assert_true(
            model_add_node(ctx, model, names[n], n == 0 || draw(random, 3) == 0 ? 1 : INFINITY));
    add_links(ctx, random, model);
    for (int c = 0; c < CLASSES; c++) {
        struct traffic_class added = {.name = names[c], .rate = 10, .duration = NAN};
        added.source = draw(random, NODES);
        added.target = draw(random, NODES / 2);
        added.beta = 1 + draw(random, 2);
        added.load = draw(random, 8) / 7.0;
        if (draw(random, 4) == 0) {
            added.model = TRAFFIC_ONOFF;
            added.sources = 1 + draw(random, 7);
            added.load = (double)added.sources / 8;
        }
        if (draw(random, 4) == 0)
            walk_route(ctx, random, model, &added);
        assert_true(model_add_class(ctx, model, &added));
    }
    model->single_path = draw(random, 3) == 0;
    return model;
}

static void change_something(gsl_rng *random, buftail_model *model, struct rerouting *rerouting) {
    int kind = draw(random, 8), link = draw(random, LINKS), node = draw(random, NODES);
    if (kind == 0) {
        model->nodes[node].failed = true;
        rerouting_fail_node(rerouting, node);
    } else if (kind < 4) {
        model->links[link].failed = true;
        rerouting_fail_link(rerouting, link);
    } else {
        model->links[link].weight = draw(random, 10) ? random_weight(random) : INFINITY;
        for (int back = 0; back <= !model->links[link].directed; back++)
            rerouting_set_weight(rerouting, 2 * link + back, model->links[link].weight);
    }
}

static bool alike(const struct traffic_class *a, const struct traffic_class *b) {
    return a->model == b->model && a->beta == b->beta && (a->load > 0) == (b->load > 0);
}

static bool crosses(const struct network *network, int flow, int queue) {
    int queues[2 * NODES], count = flow_queues(network, flow, queues);
    while (count > 0 && queues[count - 1] != queue)
        count--;
    return count > 0;
}

static void check_queue(const struct rerouting *rerouting, const struct network *network, int q) {
    const struct queue_loads *loads = rerouting_loads(rerouting, q);
    int unmatched = 0;
    for (int f = 0; f < network->flow_count; f++)
        unmatched += crosses(network, f, q);
    for (const struct counted_load *item = loads->items; item < loads->items + loads->count;
         item++) {
        const struct traffic_class *profile = profiles.samples[item->profile];
        double load = 0;
        int64_t sources = 0, flows = 0;
        for (int f = 0; f < network->flow_count; f++)
            if (crosses(network, f, q) && alike(flow_class(network, f), profile)) {
                load += network->flows[f].load;
                sources += network->flows[f].sources;
                seen.dealt += network->flows[f].sources < flow_class(network, f)->sources;
                flows++;
            }
        assert_true(flows > 0 && fabs(item->load - load) < 1e-12);
        assert_true(profile->sources == 0 || item->count == (uint64_t)sources);
        unmatched -= (int)flows;
    }
    assert_int_equal(unmatched, 0);
    assert_true(fabs(loads->total - network->queues[q].load) < 1e-12);
    assert_int_equal(rerouting_queue_failed(rerouting, q), network->queues[q].failed);
}

static void check_scaled_inputs(gsl_rng *random, struct rerouting *rerouting,
                                const struct network *network) {
    double scales[QUEUES], inputs[QUEUES];
    for (int q = 0; q < QUEUES; q++)
        scales[q] = gsl_rng_uniform(random);
    assert_true(rerouting_scaled_inputs(rerouting, scales, inputs));
    for (int f = 0; f < network->flow_count; f++) {
        int queues[2 * NODES], count = flow_queues(network, f, queues);
        double load = network->flows[f].load;
        for (int i = 0; i < count; i++) {
            inputs[queues[i]] -= load;
            load *= scales[queues[i]];
        }
    }
    for (int q = 0; q < network->queue_count; q++)
        assert_true(fabs(inputs[q]) < 1e-12);
}

static void check_paths(gsl_rng *random, struct rerouting *rerouting, const struct network *network,
                        int profile) {
    bool allowed[QUEUES], wanted[CLASSES] = {false}, exists = false;
    int queue = draw(random, network->queue_count);
    for (int q = 0; q < QUEUES; q++)
        allowed[q] = draw(random, 4) > 0;
    for (int f = 0; f < network->flow_count; f++) {
        bool fits = crosses(network, f, queue) && network->flows[f].sources == 0 &&
                    alike(flow_class(network, f), profiles.samples[profile]);
        bool open = fits;
        for (int q = 0; open && q < network->queue_count; q++)
            open = q == queue || allowed[q] || !crosses(network, f, q);
        exists |= open;
        seen.paths_barred += fits && !open;
    }
    wanted[profile] = true;
    assert_int_equal(rerouting_find_paths(rerouting, queue, allowed, wanted), exists);
    seen.paths_found += exists;
}

static bool lacks_capacity(const struct network *network) {
    for (int f = 0; f < network->flow_count; f++)
        for (int h = network->flows[f].last_hop; network->hops[h].parent != NONE;
             h = network->hops[h].parent)
            if (isnan(network->model->links[network->hops[h].link].capacity))
                return true;
    return false;
}

static void check_against(gsl_rng *random, struct rerouting *rerouting,
                          const struct network *network) {
    for (int q = 0; q < network->queue_count; q++)
        check_queue(rerouting, network, q);
    check_scaled_inputs(random, rerouting, network);
    check_paths(random, rerouting, network, draw(random, profiles.count));
    assert_int_equal(rerouting_lacks_capacity(rerouting), lacks_capacity(network));
    seen.lacking += lacks_capacity(network);
}

static bool is_listed(const int *list, int count, int item) {
    while (count > 0 && list[count - 1] != item)
        count--;
    return count > 0;
}

static void check_differences(const struct rerouting *rerouting, const struct network *before,
                              const struct network *after) {
    const int *listed;
    int count = rerouting_unroutable(rerouting, &listed), lost = 0, rerouted = 0;
    for (int i = 0; i < after->unroutable_count; i++)
        if (!is_listed(before->unroutable, before->unroutable_count, after->unroutable[i]))
            assert_true(lost < count && listed[lost++] == after->unroutable[i]);
    assert_int_equal(count, lost);
    for (int i = 0; i < after->rerouted_count; i++)
        rerouted += !is_listed(before->rerouted, before->rerouted_count, after->rerouted[i]) &&
                    !is_listed(before->unroutable, before->unroutable_count, after->rerouted[i]);
    assert_int_equal(rerouting_rerouted_count(rerouting), rerouted);
    seen.unroutable += lost;
    seen.rerouted += rerouted;
    count = rerouting_moved(rerouting, &listed);
    for (int q = 0; q < after->queue_count; q++)
        assert_true(fabs(after->queues[q].load - before->queues[q].load) < 1e-12 ||
                    is_listed(listed, count, q));
    assert_false(is_listed(listed, count, after->queue_count));
}

static struct network *route(buftail_context *ctx, const buftail_model *model) {
    struct network *network =
        network_build(ctx, model, NETWORK_SURVIVE_FAILURES | NETWORK_INCOMPLETE);
    assert_succeeds(ctx, network);
    return network;
}

/* A few changes at a time, of which some stay. */
static void follow_changes(buftail_context *ctx, gsl_rng *random) {
    buftail_model *original = random_model(ctx, random), *kept = model_copy(ctx, original);
    struct network *intact = route(ctx, original), *before = route(ctx, kept);
    assert_true(rerouting_suits(original));
    assert_true(class_profiles_build(ctx, &original->arena, original, PROFILES_BY_TAIL, &profiles));
    struct base_routing *base = base_routing_new(ctx, intact, &profiles);
    struct rerouting *rerouting = rerouting_new(ctx, base);
    check_against(random, rerouting, intact);
    for (int step = 0; step < STEPS; step++) {
        buftail_model *changed = model_copy(ctx, original);
        memcpy(changed->links, kept->links, LINKS * sizeof *kept->links);
        memcpy(changed->nodes, kept->nodes, NODES * sizeof *kept->nodes);
        for (int i = draw(random, 3); i >= 0; i--)
            change_something(random, changed, rerouting);
        struct network *after = route(ctx, changed);
        assert_succeeds(ctx, rerouting_apply(rerouting));
        check_against(random, rerouting, after);
        check_differences(rerouting, before, after);
        bool keep = draw(random, 4) == 0;
        if (keep)
            rerouting_commit(rerouting, base);
        else
            rerouting_reset(rerouting);
        network_free(keep ? before : after);
        buftail_model_free(keep ? kept : changed);
        before = keep ? after : before;
        kept = keep ? changed : kept;
    }
    rerouting_free(rerouting);
    base_routing_free(base);
    network_free(before);
    network_free(intact);
    buftail_model_free(kept);
    buftail_model_free(original);
}

static void loads_equal_those_of_full_routing(void **state) {
    (void)state;
    buftail_context *ctx = buftail_context_new();
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    for (unsigned long round = test_rounds(500); round > 0; round--)
        follow_changes(ctx, random);
    assert_true(seen.unroutable > 100 && seen.rerouted > 100 && seen.dealt > 100 &&
                seen.lacking > 20 && seen.paths_found > 100 && seen.paths_barred > 100);
    gsl_rng_free(random);
    buftail_context_free(ctx);
}

static void weights_that_could_be_lost_in_a_tie_do_not_suit(void **state) {
    (void)state;
    buftail_context *ctx = buftail_context_new();
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    buftail_model *model = random_model(ctx, random);
    model->links[0].weight = 1e7;
    assert_true(rerouting_suits(model));
    model->links[0].weight = 1e9;
    assert_false(rerouting_suits(model));
    model->links[0].weight = 0;
    assert_false(rerouting_suits(model));
    buftail_model_free(model);
    gsl_rng_free(random);
    buftail_context_free(ctx);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(loads_equal_those_of_full_routing),
        cmocka_unit_test(weights_that_could_be_lost_in_a_tie_do_not_suit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
