/* Nodes and queues by name, and models built in memory. */
#include "tests/topology/sample.h"

#include <math.h>
#include <string.h>

static struct model_sample *cities(void) {
    struct model_sample *sample = sample_from_text(
        GRAPH("<node id='0' label='Zürich' capacity='5'/><node id='1' label='Springfield'/>"
              "<node id='2' label='Springfield'/><node id='3' label='Springfield (1)'/>"
              "<node id='ny' label='New York'/><node id='x' label='a>b'/>" EDGE("0", "ny", "bw='1'")
                  EDGE("ny", "0", "bw='2'") EDGE("x", "ny", "bw='3'") EDGE("1", "ny", "bw='inf'")),
        NULL);
    assert_succeeds(sample->ctx, sample_route(sample, NETWORK_INCOMPLETE));
    return sample;
}

static void finds_nodes_by_name_or_id(void **state) {
    (void)state;
    static const char *const names[] = {"ZÜRICH", "1", "Springfield (2)", "Springfield (1)", "NY"};
    struct model_sample *sample = cities();
    for (int n = 0; n < (int)COUNT_OF(names); n++)
        assert_int_equal(model_match_node(sample->model, names[n], strlen(names[n])), n);
    assert_string_equal(sample->model->nodes[1].name, "Springfield (1) (1)");
    sample_free(sample);
}

static void finds_queues_by_name_or_id(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"0", "Zürich"},
        {"0 > new york", "Zürich>New York"},
        {"ny>0#1", "New York>Zürich"},
        {"ny>0 #2", "New York>Zürich#2"},
        {"a>b>ny", "a>b>New York"},
    };
    struct model_sample *sample = cities();
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        int queue = network_find_queue(sample->ctx, sample->network, cases[i][0]);
        assert_succeeds(sample->ctx, queue != NONE);
        assert_string_equal(sample->network->queues[queue].name, cases[i][1]);
    }
    sample_free(sample);
}

static void offers_candidates(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"Springfield", "ambiguous; write 'Springfield (1) (1)' or 'Springfield (2)'"},
        {"New Yrok", "did you mean 'New York'?"},
        {"0>New", "unknown node 'New'; did you mean 'New York'?"},
        {"Timbuktu", "the network has 'Zürich', "},
        {"ny", "choose one of its ports: 'New York>Zürich', "},
        {"0>1", "'Zürich' has links to 'New York'"},
        {"0>ny#3", "only 2 links lead"},
        {"1>ny", "has no capacity"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct model_sample *sample = cities();
        assert_int_equal(network_find_queue(sample->ctx, sample->network, cases[i][0]), NONE);
        assert_contains(buftail_error_message(sample->ctx), cases[i][1]);
        sample_free(sample);
    }
}

static void a_copy_grows_without_changing_the_original(void **state) {
    (void)state;
    struct model_sample *sample = cities();
    buftail_model *copy = model_copy(sample->ctx, sample->model);
    assert_true(model_add_node(sample->ctx, copy, "Oslo", INFINITY));
    assert_true(model_add_link(sample->ctx, copy, "Oslo", "ny", 4, false));
    assert_int_equal(copy->links[4].to, 4);
    assert_int_equal(model_match_node(sample->model, "Oslo", 4), NONE);
    assert_false(model_add_node(sample->ctx, copy, "Oslo", 1));
    assert_false(model_add_node(sample->ctx, copy, "Bergen", NAN));
    assert_false(model_add_link(sample->ctx, copy, "Oslo", "Oslo", 4, false));
    buftail_model_free(copy);
    sample_free(sample);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(finds_nodes_by_name_or_id),
        cmocka_unit_test(finds_queues_by_name_or_id),
        cmocka_unit_test(offers_candidates),
        cmocka_unit_test(a_copy_grows_without_changing_the_original),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
