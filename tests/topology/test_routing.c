/* Routes, queues, failures and gravity demand, on networks small enough to work out by hand. */
#include "support/parallel.h"
#include "tests/topology/sample.h"

#include <stdlib.h>

#define LINK(source, target) EDGE(source, target, "capacity='10'")
#define SQUARE NODES_ABCD LINK("a", "b") LINK("b", "d") LINK("a", "c") LINK("c", "d")
#define A_TO_D CLASS("x", "source='a' target='d' load='12'")
#define ON_OFF(sources) \
    "<node id='x' source='a' target='d' model='onoff' rate='9' beta='1' load='6' " sources "/>"

static void assert_flows(const char *text, const char *options, const char *flows) {
    struct model_sample *sample = sample_from_text(text, options);
    assert_string_equal(sample_flows(sample), flows);
    sample_free(sample);
}

static void assert_loads(const char *text, const char *options, const char *loads) {
    struct model_sample *sample = sample_from_text(text, options);
    assert_string_equal(sample_loads(sample), loads);
    sample_free(sample);
}

static void splits_at_each_hop_rather_than_by_path(void **state) {
    (void)state;
    assert_flows(GRAPH(SQUARE LINK("d", "c") A_TO_D), NULL, "x:a>b>d=6 x:a>c>d=3 x:a>c>d=3");
    assert_flows(GRAPH(SQUARE LINK("a", "c") A_TO_D), NULL, "x:a>b>d=4 x:a>c>d=4 x:a>c>d=4");
    assert_flows(GRAPH(SQUARE LINK("a", "c") A_TO_D), "routing=single", "x:a>b>d=12");
    assert_flows(GRAPH(DATA("buftail_routing", "single") SQUARE A_TO_D), NULL, "x:a>b>d=12");
}

static void rounding_keeps_equal_costs_equal(void **state) {
    (void)state;
#define DETOUR NODES_ABCD EDGE("a", "b", "weight='0.1'") EDGE("b", "d", "weight='0.2'") A_TO_D
    assert_flows(GRAPH(DETOUR EDGE("a", "d", "weight='0.3'")), NULL, "x:a>d=6 x:a>b>d=6");
    assert_flows(GRAPH(DETOUR EDGE("a", "d", "weight='0.3000001'")), NULL, "x:a>b>d=12");
    assert_flows(GRAPH(DETOUR EDGE("a", "d", "weight='inf'")), NULL, "x:a>b>d=12");
}

static void explicit_routes_split_over_parallel_links(void **state) {
    (void)state;
    assert_loads(GRAPH("<node id='a' capacity='9'/><node id='b'/>" EDGE("a", "b", "bw='inf'") EDGE(
                     "b", "a", "bw='5' weight='0'") EDGE("a", "b", "bw='7' directed='true'")
                           CLASS("x", "route='a>b' load='6'") CLASS("y", "route='b>a' load='1'")),
                 NULL, "a=7 b>a#2=0.5 a>b#2=2 a>b#3=2");
}

static void deals_whole_sources(void **state) {
    (void)state;
    /* The quotas are 1/2, 1/4 and 1/4 of the sources. */
    assert_flows(GRAPH(SQUARE LINK("d", "c") ON_OFF("sources='3'")), NULL,
                 "x:a>b>d=2/1 x:a>c>d=2/1 x:a>c>d=2/1");
    assert_flows(GRAPH(SQUARE LINK("d", "c") ON_OFF("sources='6'")), NULL,
                 "x:a>b>d=3/3 x:a>c>d=2/2 x:a>c>d=1/1");
    struct model_sample *sample = sample_from_text(GRAPH(SQUARE ON_OFF("sources='1'")), NULL);
    assert_string_equal(sample_flows(sample), "x:a>b>d=6/1");
    assert_int_equal(sample->network->stage_count, 2);
    assert_contains(sample->scratch->warnings, "whole sources are dealt");
    sample_free(sample);
}

static void routes_around_failures(void **state) {
    (void)state;
    struct model_sample *sample = sample_from_text(
        GRAPH(SQUARE CLASS("x", "route='a>b>d' load='1'") CLASS("y", "route='c>d' load='2'")
                  CLASS("z", "source='b' target='b' load='4'")),
        NULL);
    sample->model->links[1].failed = true;
    assert_succeeds(sample->ctx, sample_route(sample, NETWORK_SURVIVE_FAILURES));
    assert_string_equal(sample_flows(sample), "x:a>c>d=1 y:c>d=2 z:b=4");
    assert_string_equal(sample_loads(sample), "a>b=0 b>a=0 a>c=1 c>a=0 c>d=3 d>c=0");
    assert_string_equal(sample->network->queues[2].name, "b>d");
    assert_int_equal(sample->network->rerouted_count, 1);

    sample->model->nodes[1].failed = sample->model->links[2].failed = true;
    assert_succeeds(sample->ctx, sample_route(sample, NETWORK_SURVIVE_FAILURES));
    assert_string_equal(sample_flows(sample), "y:c>d=2");
    assert_int_equal(sample->network->rerouted_count, 0);
    assert_int_equal(sample->network->unroutable_count, 2);
    assert_int_equal(sample->network->unroutable[1], 2);
    assert_false(sample_route(sample, 0));
    sample_free(sample);
}

struct builds {
    const buftail_model *model;
    atomic_int right;
};

static void build_once(buftail_context *ctx, void *user, int round, int worker) {
    struct builds *builds = user;
    (void)round, (void)worker;
    struct network *network = network_build(ctx, builds->model, 0);
    builds->right += network && network->queues[0].load == 6;
    network_free(network);
}

static void builds_in_several_threads_at_once(void **state) {
    (void)state;
    struct model_sample *sample = sample_from_text(GRAPH(SQUARE A_TO_D), NULL);
    struct builds builds = {.model = sample->model};
    parallel_for(sample->ctx, (struct parallel_loop){
                                  .end = 2000, .threads = 4, .run = build_once, .user = &builds});
    assert_int_equal(builds.right, 2000);
    sample_free(sample);
}

static void refuses_what_cannot_be_routed(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {GRAPH(SQUARE), "no traffic"},
        {GRAPH(NODES_ABCD A_TO_D), "no queue"},
        {GRAPH(NODES_ABCD LINK("a", "b") "\n" A_TO_D), ":4: class 'x' has no path from 'a' to 'd'"},
        {GRAPH(NODES_ABCD EDGE("d", "a", "bw='1' directed='1'") A_TO_D), "--undirected"},
        {GRAPH(SQUARE CLASS("x", "route='a>d' load='1'")),
         "no link leads from 'a' to 'd'; 'a' has links to 'b' and 'c'"},
        {GRAPH(SQUARE "\n" EDGE("a", "d", "") EDGE("b", "c", "") A_TO_D),
         ":4: 1 link has traffic but no capacity: 'a>d'"},
        {GRAPH(SQUARE "\n" EDGE("b", "c", "weight='0'") A_TO_D),
         ":4: the link 'b>c' has the weight 0"},
        {GRAPH(SQUARE EDGE("b", "c", "weight='-1'") A_TO_D), "has the weight -1"},
        {GRAPH(NODES_ABCD LINK("a", "b") EDGE("b", "d", "weight='1e-30'") A_TO_D), "rounding"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_refused(cases[i][0], NULL, BUFTAIL_BAD_INPUT, cases[i][1]);
}

/* A chain of 80 double links has 2^80 paths. */
static void refuses_too_many_paths(void **state) {
    (void)state;
    char *text = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&text, &length);
    fputs("<graphml><graph><node id='0' capacity='1'/>", stream);
    for (int n = 1; n <= 80; n++)
        fprintf(stream, "<node id='%d'/>" EDGE("%d", "%d", "") EDGE("%d", "%d", ""), n, n - 1, n,
                n - 1, n);
    fputs(CLASS("x", "source='0' target='80' load='1'") "</graph></graphml>", stream);
    fclose(stream);
    assert_refused(text, NULL, BUFTAIL_BAD_INPUT, "--routing single");
    struct model_sample *sample = sample_from_text(text, "routing=single");
    assert_string_equal(sample_loads(sample), "0=1");
    sample_free(sample);
    free(text);
}

#define GRAVITY "gravity=0.5 rate=1 beta=0.5"

static void gravity_follows_attached_capacity(void **state) {
    (void)state;
    /* The masses are 10, 40 and 30, so a>b carries 400 + 300 and b>c carries 300 + 1200. */
    assert_loads(GRAPH(NODES_ABCD EDGE("a", "b", "bw='10'") EDGE("b", "c", "bw='30'")), GRAVITY,
                 "a>b=5 b>a=5 b>c=10.7143 c>b=10.7143");
    assert_loads(GRAPH(NODES_AB EDGE("a", "b", "")), GRAVITY " node-capacity=8", "a=4 b=4");
    assert_refused(GRAPH(NODES_ABCD LINK("a", "b") EDGE("b", "c", "")), GRAVITY, BUFTAIL_BAD_INPUT,
                   "no capacity: 'b>c'");
}

static void gravity_stays_within_each_piece(void **state) {
    (void)state;
    struct model_sample *sample =
        sample_from_text(GRAPH(NODES_ABCD LINK("a", "b") LINK("c", "d")), GRAVITY);
    assert_string_equal(sample_flows(sample),
                        "a to b:a>b=5 b to a:b>a=5 c to d:c>d=5 d to c:d>c=5");
    assert_contains(sample->scratch->warnings, "4 of the 6 pairs");
    assert_true(sample->model->gravity == 0.5);
    sample_free(sample);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(splits_at_each_hop_rather_than_by_path),
        cmocka_unit_test(rounding_keeps_equal_costs_equal),
        cmocka_unit_test(explicit_routes_split_over_parallel_links),
        cmocka_unit_test(deals_whole_sources),
        cmocka_unit_test(routes_around_failures),
        cmocka_unit_test(builds_in_several_threads_at_once),
        cmocka_unit_test(refuses_what_cannot_be_routed),
        cmocka_unit_test(refuses_too_many_paths),
        cmocka_unit_test(gravity_follows_attached_capacity),
        cmocka_unit_test(gravity_stays_within_each_piece),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
