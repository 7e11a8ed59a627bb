/* How bundles are read, and how their members share the traffic. */
#include "tests/topology/sample.h"
#include "topology/routing/lanes.h"
#include "topology/states/visit.h"

#include <stdio.h>
#include <string.h>

#define AB(fields) EDGE("a", "b", fields)
#define A_TO_B CLASS("web", "source='a' target='b' load='12'")

static void assert_loads(const char *text, const char *expected) {
    struct model_sample *sample = sample_from_text(text, NULL);
    assert_true(sample_route(sample, 0));
    assert_string_equal(sample_loads(sample), expected);
    sample_free(sample);
}

static void a_bundle_is_one_next_hop(void **state) {
    (void)state;
    static const char loads[] = "a>b=3 b>a=0 a>b#2=6 b>a#2=0 a>b (member 2)=3 b>a (member 2)=0";
    assert_loads(GRAPH(NODES_AB AB("capacity='20' members='2'") AB("capacity='10'") A_TO_B), loads);
    assert_loads(GRAPH(NODES_AB AB("capacity='10' bundle='ae0'") AB("capacity='10'")
                           EDGE("b", "a", "capacity='10' lag='ae0'") A_TO_B),
                 loads);
}

static void bad_bundles_are_refused_by_line(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {GRAPH(NODES_AB AB("members='2.5'")), ":3: members '2.5': not a count"},
        {GRAPH(NODES_AB AB("members='65'")), "from 1 to 64"},
        {GRAPH(NODES_AB AB("members='2' min_members='3'")),
         ":3: min_members '3': the link has only 2"},
        {GRAPH(NODES_AB AB("capacity='1' lag='x'") "\n" AB("capacity='2' lag='x'")),
         ":4: the members of the bundle 'x' are unequal: this one differs in its capacity"},
        {GRAPH(NODES_AB AB("weight='1' lag='x'") AB("weight='2' lag='x'")), "in its weight"},
        {GRAPH(NODES_AB AB("lag='x' members='2'") AB("lag='x'")), "a count of members too"},
        {GRAPH(NODES_AB AB("directed='true' members='2'") EDGE("b", "a", "directed='true'")),
         "its way back"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_refused(cases[i][0], NULL, BUFTAIL_BAD_INPUT, cases[i][1]);
}

/* A row of bundles with these members, and a class of load 1 along it. */
static struct model_sample *chain(const int *members, int count, const char *class_fields) {
    char text[4096], *end = stpcpy(text, "<graphml><graph edgedefault='directed'><node id='0'/>");
    for (int i = 0; i < count; i++)
        end += snprintf(end, 128,
                        "<node id='%d'/><edge source='%d' target='%d' capacity='%d' members='%d'/>",
                        i + 1, i, i + 1, members[i], members[i]);
    snprintf(end, 256, CLASS("web", "source='0' target='%d' load='1' %s") "</graph></graphml>",
             count, class_fields);
    struct model_sample *sample = sample_from_text(text, NULL);
    assert_true(sample_route(sample, 0));
    return sample;
}

static double load_between(const struct network *network, int from, int to) {
    double load = 0;
    for (int k = network->queue_first[to]; k < network->queue_first[to + 1]; k++) {
        const struct stage *stage = &network->stages[network->queue_stages[k]];
        load += network->stages[stage->parent].queue == from ? stage->load : 0;
    }
    return load;
}

/* In full there would be 8e8 combinations. */
static void a_long_path_stays_even_and_small(void **state) {
    (void)state;
    static const int members[] = {4, 4, 4, 3, 8, 16, 16, 5, 2, 7, 4, 8};
    struct model_sample *sample = chain(members, COUNT_OF(members), "");
    const struct network *network = sample->network;
    assert_in_range(network->flow_count, FULL_LANES, 1000);
    for (int q = 0; q < network->named_count; q++) {
        assert_int_equal(network->queues[q].hash_is_partial, q >= 3);
        for (int m = 0; m < members[q]; m++) {
            int queue = member_queue(network, q, m);
            assert_near(network->queues[queue].load, 1.0 / members[q], 1e-8);
            for (int before = 0; q > 0 && before < members[q - 1]; before++)
                assert_near(load_between(network, member_queue(network, q - 1, before), queue),
                            1.0 / members[q] / members[q - 1], 1e-8);
        }
    }
    sample_free(sample);
}

static void the_widest_bundles_share_evenly(void **state) {
    (void)state;
    struct model_sample *sample = chain((int[]){64, 64, 63}, 3, "");
    assert_in_range(sample->network->flow_count, 64, 1000);
    for (int q = 0; q < sample->network->queue_count; q++)
        assert_near(sample->network->queues[q].load, 1.0 / sample->network->queues[q].members,
                    1e-8);
    sample_free(sample);
}

static void whole_sources_are_dealt_evenly(void **state) {
    (void)state;
    struct model_sample *sample = chain((int[]){4, 4}, 2, "model='onoff' sources='8'");
    for (int q = 0; q < sample->network->queue_count; q++)
        assert_near(sample->network->queues[q].load, 0.25, 1e-12);
    sample_free(sample);
}

static void compare_with_full_routing(buftail_context *ctx, const struct state_loads *loads,
                                      void *user) {
    const struct state_list *states = user;
    if (loads->state == INTACT)
        return;
    assert_non_null(loads->rerouting);
    struct network *full =
        route_outage(ctx, loads->intact->model, states->items[loads->state].outage);
    for (int q = 0; q < full->named_count; q++) {
        assert_near(1 + loads->queues[q].total, 1 + full->queues[q].load, 1e-12);
        assert_int_equal(loads->failed[q], full->queues[q].failed);
    }
    network_free(full);
}

static void incremental_routing_follows_failed_members(void **state) {
    (void)state;
    struct model_sample *sample =
        sample_from_text(GRAPH(NODES_ABCD AB("capacity='9' lag='x' srlg='duct'")
                                   AB("capacity='9' lag='x' srlg='duct'") AB("capacity='9' lag='x'")
                                       EDGE("b", "c", "capacity='8' members='2' min_members='2'")
                                           EDGE("a", "d", "capacity='8' members='4'")
                                               EDGE("d", "c", "capacity='8' srlg='duct'")
                                                   CLASS("web", "source='a' target='c' load='12'")
                                                       CLASS("set", "route='c>b>a' load='6'")),
                         NULL);
    struct state_list states;
    assert_true(sample_route(sample, 0));
    assert_true(list_states(sample->ctx, sample->network, LINK_FAILURES, &states));
    assert_int_equal(states.outages.count, 4 + 3 + 1);
    assert_true(visit_loads(sample->ctx,
                            &(struct state_visit){.states = &states, .threads = 1, .user = &states},
                            PROFILES_MERGED, compare_with_full_routing));
    struct network *cut = route_outage(sample->ctx, sample->model, &states.outages.items[7]);
    assert_near(cut->queues[0].load, 12, 1e-12);
    network_free(cut);
    states_free(&states);
    sample_free(sample);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bundle_is_one_next_hop),
        cmocka_unit_test(bad_bundles_are_refused_by_line),
        cmocka_unit_test(a_long_path_stays_even_and_small),
        cmocka_unit_test(the_widest_bundles_share_evenly),
        cmocka_unit_test(whole_sources_are_dealt_evenly),
        cmocka_unit_test(incremental_routing_follows_failed_members),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
