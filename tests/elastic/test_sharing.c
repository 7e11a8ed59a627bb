/* Elastic sessions and priorities in `risk` and `simulate`, against closed forms and each other. */
#include "tests/studies/study.h"

#include <math.h>
#include <stdio.h>

#define HEADER "name,route,rate,load,beta,duration,transport,priority,rtt\n"

static struct study run(void **state, study_call *call, const char *links, const char *classes,
                        const char *options) {
    char text[512];
    snprintf(text, sizeof text, "source,target,capacity\n%s", links);
    const char *network = scratch_file(*state, text);
    snprintf(text, sizeof text, HEADER "%s", classes);
    return study_run(call, network, "traffic=%s %s", scratch_file(*state, text), options);
}

static void assert_within(double found, double expected, double share) {
    if (!(fabs(found / expected - 1) <= share))
        fail_msg("%.9g is not within %g of %.9g", found, share, expected);
}

static double at_queue(const struct study *study, const char *name, const char *path) {
    return number_at(queue_named(study, name), path);
}

/* M/M/2 at half load: more than two sessions for 1/6 of the time, and each gets 3/4 of its rate. */
static void links_in_a_row_fill_as_one(void **state) {
    for (int simulated = 0; simulated < 2; simulated++) {
        struct study study =
            run(state, simulated ? buftail_simulate : buftail_risk, "A,B,2\nB,C,2\n",
                "web,A>B>C,1,1,inf,1,tcp,,\n", simulated ? "time=5e4" : "");
        double tolerance = simulated ? 0.06 : 1e-3;
        assert_within(at_queue(&study, "A>B", "overflow.probability"), 1.0 / 6, tolerance);
        assert_true(at_queue(&study, "B>C", "overflow.probability") == 0);
        assert_within(number_at(study.root, "classes.0.throughput.rate"), 0.75, tolerance / 3);
        assert_within(number_at(study.root, "classes.0.transfer_time.mean"), 4.0 / 3,
                      tolerance / 3);
        study_free(&study);
    }
}

/* C>D lies behind two narrow feeders. */
static void feeders_relieve_a_link_as_in_a_simulation(void **state) {
    const char *links = "A,C,12.3\nB,C,7.5\nC,D,24.7\n";
    const char *classes =
        "a,A>C>D,2,5.9,inf,1,tcp,,\nb,B>C>D,3,4.1,inf,1,tcp,,\nc,C>D,2,4.2,inf,1,tcp,,\n";
    struct study found = run(state, buftail_risk, links, classes, "");
    struct study truth = run(state, buftail_simulate, links, classes, "time=4e4");
    assert_within(at_queue(&found, "C>D", "overflow.probability"),
                  at_queue(&truth, "C>D", "overflow.probability"), 0.2);
    assert_string_equal(text_at(found.root, "classes.0.name"), "b");
    assert_within(number_at(found.root, "classes.0.throughput.rate"),
                  number_at(truth.root, "classes.0.throughput.rate"), 0.03);
    study_free(&found);
    study_free(&truth);
}

static void slow_sessions_are_hardly_held_back(void **state) {
    const char *classes = "slow,A>B,1,8.3,inf,1,tcp,,\nfast,A>B,3,2.4,inf,1,tcp,,\n";
    struct study found = run(state, buftail_risk, "A,B,16.5\n", classes, "");
    struct study truth = run(state, buftail_simulate, "A,B,16.5\n", classes, "time=3e4");
    assert_within(number_at(found.root, "classes.0.throughput.rate"),
                  number_at(truth.root, "classes.0.throughput.rate"), 0.03);
    assert_within(number_at(found.root, "classes.1.throughput.rate"),
                  number_at(truth.root, "classes.1.throughput.rate"), 0.005);
    study_free(&found);
    study_free(&truth);
}

/* Without a buffer a level loses what it adds to E(N - 2)+, for Poisson counts of mean 0.5 and 1.
 */
static void a_level_loses_what_it_adds(void **state) {
    double first = 2.5 * exp(-0.5) - 1.5, both = 3 * exp(-1) - 1;
    for (int simulated = 0; simulated < 2; simulated++) {
        struct study study =
            run(state, simulated ? buftail_simulate : buftail_risk, "A,B,2\n",
                "voice,A>B,1,0.5,inf,1,,EF,\ndata,A>B,1,0.5,inf,1,,,\n",
                simulated ? "buffer=0 time=2e4" : "buffer=0 precision=0.03 windows=none");
        assert_within(at_queue(&study, "A>B", "priorities.0.overflow.probability"),
                      1 - 1.625 * exp(-0.5), 0.15);
        assert_within(at_queue(&study, "A>B", "priorities.0.loss.rate"), first, 0.15);
        assert_within(at_queue(&study, "A>B", "priorities.1.loss.rate"), both - first, 0.1);
        assert_within(at_queue(&study, "A>B", "loss.rate"), both, 0.1);
        if (!simulated) {
            assert_within(number_at(study.root, "classes.0.loss_fraction"), 2 * (both - first),
                          0.1);
            assert_within(number_at(study.root, "classes.1.loss_fraction"), 2 * first, 0.1);
        }
        study_free(&study);
    }
}

/* The first level has 1.5 spare for sessions of 1, so two of them overload it. */
static void only_the_first_level_has_an_exponent(void **state) {
    struct study study =
        run(state, buftail_risk, "A,B,2\n", "voice,A>B,1,0.5,0.7,1,,1,\ndata,A>B,1,0.5,0.2,1,,2,\n",
            "buffer=0.1 windows=none");
    assert_within(at_queue(&study, "A>B", "priorities.0.tail_exponent"), 1.4, 1e-9);
    assert_string_equal(text_at(queue_named(&study, "A>B"), "priorities.1.status"), "");
    assert_string_equal(text_at(queue_named(&study, "A>B"), "status"), "");
    study_free(&study);
}

/* In M/M/1 with preemption the first level gets 1 - 0.3, and the second (1 - 0.3) (1 - 0.6). */
static void elastic_levels_are_simulated_in_order(void **state) {
    struct study study =
        run(state, buftail_simulate, "A,B,1\n",
            "one,A>B,1,0.3,inf,1,tcp,1,\ntwo,A>B,1,0.3,inf,1,tcp,2,\n", "time=4e4 step=0.05");
    assert_within(number_at(study.root, "classes.1.throughput.rate"), 0.7, 0.04);
    assert_within(number_at(study.root, "classes.0.throughput.rate"), 0.7 * 0.4, 0.1);
    study_free(&study);
}

/* All transfers are close to 100 kB. The first round sends 14.6 kB in 0.1 s, not in 0.0584 s. */
static void a_round_trip_costs_a_handshake_and_slow_start(void **state) {
    struct study study =
        run(state, buftail_risk, "A,B,1G\n", "web,A>B,2M,1M,1000,0.4,tcp,,100ms\n", "");
    assert_within(number_at(study.root, "classes.0.transfer_time.mean"), 0.4 + 0.15 + 0.0416, 1e-6);
    study_free(&study);
}

static void long_sessions_that_go_first_put_a_throughput_in_doubt(void **state) {
    struct study study = run(state, buftail_risk, "A,B,10\n",
                             "video,A>B,3,3,inf,100,udp,,\nweb,A>B,1,4,inf,1,tcp,,\n", "buffer=0");
    const char *path = text_at(study.root, "classes.0.name")[0] == 'w' ? "classes.0" : "classes.1";
    const buftail_value *web = value_at_path(study.root, path);
    assert_string_equal(text_at(web, "throughput.doubts.0"), "starved");
    assert_true(number_at(web, "throughput.low") == 0);
    assert_string_equal(text_at(queue_named(&study, "A>B"), "loss.doubts.0"), "beside-tcp");
    study_free(&study);
}

/* The first level by itself is M/M/2 at half load. */
static void a_queue_overflows_when_any_level_does(void **state) {
    struct study study = run(state, buftail_risk, "A,B,2\n",
                             "web,A>B,1,1,inf,1,tcp,1,\nlog,A>B,1,0.1,inf,1,udp,2,\n", "buffer=20");
    assert_within(at_queue(&study, "A>B", "overflow.probability"), 1.0 / 6, 1e-6);
    study_free(&study);
    study = run(state, buftail_risk, "A,B,2\n",
                "call,A>B,1,0.1,inf,1,udp,1,\nweb,A>B,1,1,inf,1,tcp,2,\n", "buffer=0");
    assert_non_null(value_at_path(queue_named(&study, "A>B"), "priorities.0.loss.rate"));
    assert_null(value_at_path(queue_named(&study, "A>B"), "priorities.1.loss.rate"));
    study_free(&study);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(links_in_a_row_fill_as_one),
        scratch_test(feeders_relieve_a_link_as_in_a_simulation),
        scratch_test(slow_sessions_are_hardly_held_back),
        scratch_test(a_queue_overflows_when_any_level_does),
        scratch_test(a_level_loses_what_it_adds),
        scratch_test(only_the_first_level_has_an_exponent),
        scratch_test(elastic_levels_are_simulated_in_order),
        scratch_test(a_round_trip_costs_a_handshake_and_slow_start),
        scratch_test(long_sessions_that_go_first_put_a_throughput_in_doubt)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
