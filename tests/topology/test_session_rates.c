/* Shaping, on the chain a - b - c of capacities 10 and 4. */
#include "tests/topology/sample.h"
#include "topology/session_rates.h"

#define CHAIN NODES_ABCD EDGE("a", "b", "capacity='10'") EDGE("b", "c", "capacity='4'")
#define SENDER(id, fields) "<node id='" id "' load='1' beta='0.5' duration='3' " fields "/>"

static const char *const senders = GRAPH(CHAIN SENDER("near", "route='a&gt;b' rate='8'") SENDER(
    "far", "route='a&gt;b&gt;c' rate='8'") SENDER("slow", "route='c&gt;b&gt;a' rate='1'"));

static void a_cap_follows_the_narrowest_queue_and_keeps_the_bytes(void **state) {
    (void)state;
    struct model_sample *sample = sample_from_text(senders, NULL);
    assert_succeeds(sample->ctx,
                    sample->model && cap_session_rates(sample->ctx, sample->model, 0.5, 0));
    static const double rates[] = {5, 2, 1}, durations[] = {4.8, 12, 3};
    for (int c = 0; c < 3; c++) {
        assert_near(sample->model->classes[c].rate, rates[c], 1e-15);
        assert_near(sample->model->classes[c].duration, durations[c], 1e-15);
        assert_near(sample->model->classes[c].load, 1, 0);
    }
    sample_free(sample);
}

static void sessions_faster_than_their_path_draw_one_warning(void **state) {
    (void)state;
    struct model_sample *sample = sample_from_text(senders, NULL);
    assert_true(sample_route(sample, 0));
    warn_of_fast_sessions(sample->ctx, sample->network);
    assert_contains(sample->scratch->warnings,
                    "1 class has sessions faster than a queue on the "
                    "way: 'far' sends at 8, which is 2 times the 4 of 'b>c'");
    scratch_reset(sample->scratch);
    assert_true(cap_session_rates(sample->ctx, sample->model, 1, 0));
    warn_of_fast_sessions(sample->ctx, sample->network);
    assert_string_equal(sample->scratch->warnings, "");
    sample_free(sample);
}

static void a_cap_cannot_starve_counted_sources(void **state) {
    (void)state;
    struct model_sample *sample = sample_from_text(
        GRAPH(CHAIN SENDER("few", "route='b&gt;c' rate='3' model='onoff' sources='2'")), NULL);
    assert_succeeds(sample->ctx, sample->model);
    assert_false(cap_session_rates(sample->ctx, sample->model, 0.1, 0));
    assert_contains(buftail_error_message(sample->ctx), "each needs more than 0.5");
    sample_free(sample);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_cap_follows_the_narrowest_queue_and_keeps_the_bytes),
        cmocka_unit_test(sessions_faster_than_their_path_draw_one_warning),
        cmocka_unit_test(a_cap_cannot_starve_counted_sources)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
