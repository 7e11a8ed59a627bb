/* availability against closed forms, full enumeration, and a simulation of failures and repairs. */
#include "tests/studies/study.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define TRAFFIC "name,source,target,load,rate,beta,duration\n"

static const buftail_value *pair_of(const struct study *study, const char *source,
                                    const char *target) {
    const buftail_value *pairs = buftail_value_field(study->root, "pairs");
    for (size_t i = 0; i < buftail_value_size(pairs); i++) {
        const buftail_value *pair = buftail_value_at(pairs, i);
        if (strcmp(text_at(pair, "source"), source) == 0 &&
            strcmp(text_at(pair, "target"), target) == 0)
            return pair;
    }
    fail_msg("no pair from %s to %s", source, target);
    return NULL;
}

static double cut_off(const struct study *study, const char *source, const char *target) {
    return number_at(pair_of(study, source, target), "cut_off.probability");
}

static void assert_holds(const buftail_value *figure, double truth, double tolerance) {
    assert_near(number_at(figure, "probability"), truth, tolerance);
    assert_true(number_at(figure, "low") <= truth * 1.05 &&
                number_at(figure, "high") >= truth / 1.05);
}

/* A ring of links, with one class from node 0 to node 2 and one from 0 to 1. Buffers are 0, so a
 * queue overflows while a Poisson count of sessions exceeds its capacity. */
enum { MOST_RING = 10, CAPACITY = 10 };
static const double FAR_LOAD = 3, NEAR_LOAD = 2;

static const char *ring_file(struct scratch *scratch, int size, double down) {
    char text[1024], *end = stpcpy(text, "source,target,capacity,unavailability\n");
    for (int l = 0; l < size; l++)
        end +=
            snprintf(end, 64, "n%d,n%d,%d.5,%g\n", l, (l + 1) % size, CAPACITY, down * (1 + l % 3));
    return scratch_file(scratch, text);
}

struct ring_truth {
    double cut_off, first_link,
        last_link;      /* from 0 to 2; the queues n0>n1, and out of n0 backwards */
    double least, most; /* bounds on the time that the pair is unavailable */
};

static void add_ring_state(int size, unsigned failed, double weight, struct ring_truth *truth) {
    bool far_forth = !(failed & 3), near_forth = !(failed & 1);
    bool far_back = !far_forth && !(failed >> 2), near_back = !near_forth && !(failed >> 1);
    double first =
        gsl_cdf_poisson_Q(CAPACITY, 1e-99 + far_forth * FAR_LOAD + near_forth * NEAR_LOAD);
    double last = gsl_cdf_poisson_Q(CAPACITY, 1e-99 + far_back * FAR_LOAD + near_back * NEAR_LOAD);
    bool is_cut = !far_forth && !far_back;
    truth->cut_off += weight * is_cut;
    truth->first_link += weight * first;
    truth->last_link += weight * last;
    truth->least += weight * (is_cut ? 1 : far_forth ? first : last);
    truth->most += weight * (is_cut      ? 1
                             : far_forth ? first + gsl_cdf_poisson_Q(CAPACITY, FAR_LOAD)
                                         : (size - 2) * last);
}

static void check_ring(struct scratch *scratch, int size, double down, const char *extra) {
    struct ring_truth truth = {0};
    for (unsigned failed = 0; failed < 1U << size; failed++) {
        double weight = 1;
        for (int l = 0; l < size; l++)
            weight *= failed >> l & 1 ? down * (1 + l % 3) : 1 - down * (1 + l % 3);
        add_ring_state(size, failed, weight, &truth);
    }
    char last[16];
    snprintf(last, sizeof last, "n0>n%d", size - 1);
    struct study study = study_run(
        buftail_availability, ring_file(scratch, size, down),
        "traffic=%s buffer=0 precision=0.1 %s",
        scratch_file(scratch, TRAFFIC "far,n0,n2,3,1,0.5,10\nnear,n0,n1,2,1,0.5,10\n"), extra);
    assert_near(number_at(study.root, "unexplored"), 0, 0);
    assert_near(cut_off(&study, "n0", "n2"), truth.cut_off, 1e-9);
    assert_holds(buftail_value_field(queue_named(&study, "n0>n1"), "overflow"), truth.first_link,
                 0.15);
    assert_holds(buftail_value_field(queue_named(&study, last), "overflow"), truth.last_link, 0.15);
    double unavailable = number_at(pair_of(&study, "n0", "n2"), "unavailable.probability");
    assert_true(unavailable > 0.9 * truth.least && unavailable < 1.1 * truth.most);
    study_free(&study);
}

static void rings_match_full_enumeration(void **state) {
    check_ring(*state, 5, 0.01, "threads=1");
    check_ring(*state, MOST_RING, 0.03, "threads=2");
}

/* Components that are down most of the time make later faults likelier, not rarer. */
static void frequent_failures_are_all_found(void **state) { check_ring(*state, 5, 0.3, ""); }

static const char square[] =
    "source,target,members,min_members,mtbf,mttr,member_mtbf,member_mttr,srlg\n"
    "A,B,3,2,,,8h,2h,\nB,D,,,20h,1h,,,duct\nA,C,,,10h,1h,,,duct\n"
    "C,D,,,5h,1h,,,\nB,C,,,3h,1h,,,\n";

/* Three members, four links and the duct, each up and down for exponential times. */
static double simulate_square(void) {
    static const double up_times[] = {8, 8, 8, 20, 10, 5, 3, 50},
                        down_times[] = {2, 2, 2, 1, 1, 1, 1, 1};
    enum { PARTS = COUNT_OF(up_times), CHANGES = 1000000 };
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_mt19937);
    double next[PARTS], now = 0, cut = 0;
    bool up[PARTS];
    for (int i = 0; i < PARTS; i++) {
        up[i] = true;
        next[i] = gsl_ran_exponential(rng, up_times[i]);
    }
    for (int change = 0; change < CHANGES; change++) {
        int first = 0;
        for (int i = 1; i < PARTS; i++)
            first = next[i] < next[first] ? i : first;
        bool ab = up[0] + up[1] + up[2] >= 2, bd = up[3] && up[7], ac = up[4] && up[7];
        bool at_b = ab || (ac && up[6]), at_c = ac || (ab && up[6]);
        cut += (at_b && bd) || (at_c && up[5]) ? 0 : next[first] - now;
        now = next[first];
        up[first] = !up[first];
        next[first] += gsl_ran_exponential(rng, up[first] ? up_times[first] : down_times[first]);
    }
    gsl_rng_free(rng);
    return cut / now;
}

static void failures_and_repairs_match_a_simulation(void **state) {
    const char *links = scratch_file(*state, square),
               *groups = scratch_file(*state, "srlg,mtbf,mttr\nduct,50h,60min\n");
    struct study alone = study_run(buftail_availability, links, "risk-groups=%s", groups);
    assert_near(cut_off(&alone, "A", "D"), simulate_square(), 0.03);
    /* Incremental routing, and routing in full, which whole sources in a bundle call for. */
    static const char *const traffic[] = {
        TRAFFIC "web,A,D,1,1,0.5,10\n",
        "name,source,target,load,rate,beta,duration,model,sources\nweb,A,D,1,1,0.5,10,onoff,6\n"};
    for (size_t i = 0; i < COUNT_OF(traffic); i++) {
        struct study routed =
            study_run(buftail_availability, links, "risk-groups=%s traffic=%s link-capacity=100",
                      groups, scratch_file(*state, traffic[i]));
        assert_near(cut_off(&routed, "A", "D"), cut_off(&alone, "A", "D"), 1e-12);
        study_free(&routed);
    }
    study_free(&alone);
}

static void a_bundle_overflows_by_its_working_members(void **state) {
    struct study study = study_run(
        buftail_availability,
        scratch_file(*state,
                     "source,target,capacity,members,member_unavailability\nA,B,31.5,3,0.05\n"),
        "traffic=%s buffer=0 precision=0.05", scratch_file(*state, TRAFFIC "web,A,B,9,1,0.5,10\n"));
    double overflow = 0;
    for (unsigned working = 1; working <= 3; working++)
        overflow += gsl_ran_binomial_pdf(working, 0.95, 3) * gsl_cdf_poisson_Q(10, 9.0 / working);
    assert_holds(buftail_value_field(queue_named(&study, "A>B"), "overflow"), overflow, 0.08);
    assert_holds(buftail_value_field(pair_of(&study, "A", "B"), "unavailable"),
                 overflow + pow(0.05, 3), 0.08);
    assert_string_equal(text_at(study.root, "states.0.failed.0"), "member:A>B x2");
    study_free(&study);
}

/* The bundle needs two of its three members, and the duct takes the first. */
static void a_shared_risk_takes_only_its_members(void **state) {
    struct study study =
        study_run(buftail_availability,
                  scratch_file(*state, "source,target,lag,min_members,unavailability,srlg\nA,B,x,2,"
                                       "0.1,duct\nA,B,x,2,0.1,\nA,B,x,2,0.1,\n"),
                  "risk-groups=%s", scratch_file(*state, "srlg,unavailability\nduct,20%\n"));
    double first = 1 - 0.9 * 0.8;
    assert_near(cut_off(&study, "B", "A"), first * (1 - 0.81) + (1 - first) * 0.01, 1e-12);
    study_free(&study);
}

static void causes_share_the_harm(void **state) {
    struct study study = study_run(
        buftail_availability,
        scratch_file(
            *state,
            "<graphml><graph><node id='A'/><node id='B' mtbf='9d' mttr='24h'/><node id='C'/>"
            "<edge source='A' target='B' unavailability='0.2'/><edge source='B' "
            "target='C'/></graph></graphml>"),
        " ");
    double harm = (2 * (1 - 0.9 * 0.8) + 0.1) / 3;
    assert_near(number_at(study.root, "unavailable.probability"), harm, 1e-12);
    assert_string_equal(text_at(study.root, "states.0.failed.0"), "A>B");
    assert_near(number_at(study.root, "states.0.share"), 0.2 * 0.9 * 2 / 3 / harm, 1e-12);
    assert_string_equal(text_at(study.root, "components.1.name"), "B");
    assert_near(number_at(study.root, "components.1.share"), 1 - 0.2 * 2 / 3 / harm, 1e-12);
    assert_string_equal(text_at(study.root, "without_rates.0"), "B>C");
    study_free(&study);
}

/* One degree along the equator is 111.195 km. */
static void cuts_follow_lengths_and_coordinates(void **state) {
    struct study study = study_run(
        buftail_availability,
        scratch_file(*state,
                     "<graphml><graph><node id='A' lon='0' lat='0'/><node id='B' lon='9' "
                     "lat='0'/><node id='C'/><node id='D'/>"
                     "<edge source='A' target='B'/><edge source='A' target='C' length='500 km'/>"
                     "<edge source='A' target='D'/></graph></graphml>"),
        "cuts-per-1000km=2 mttr=12h mtbf=1y");
    assert_near(cut_off(&study, "A", "B"), 12 / (12 + 8760 / (2 * 9 * 0.111195)), 1e-5);
    assert_near(cut_off(&study, "A", "C"), 12 / (12 + 8760.0), 1e-12);
    assert_near(cut_off(&study, "A", "D"), 12 / (12 + 8760.0), 1e-12);
    study_free(&study);
}

static void what_is_unexplored_is_in_the_upper_ends_and_the_gate(void **state) {
    const char *ring = ring_file(*state, MOST_RING, 0.001);
    struct study whole = study_run(buftail_availability, ring, "min-availability=99.9%%");
    struct study part =
        study_run(buftail_availability, ring, "min-availability=99.99999%% effort=3e-6");
    const buftail_value *pair = pair_of(&part, "n0", "n5");
    assert_true(buftail_result_passes(whole.result));
    assert_true(number_at(pair, "cut_off.low") < cut_off(&whole, "n0", "n5"));
    assert_true(number_at(pair, "cut_off.high") > cut_off(&whole, "n0", "n5"));
    assert_near(number_at(pair, "cut_off.high") - number_at(pair, "cut_off.low"),
                number_at(part.root, "unexplored"), 1e-9);
    assert_string_equal(text_at(pair, "cut_off.method"), "enumerated");
    assert_string_equal(text_at(part.root, "gate.outcome"), "below");
    study_free(&part);
    part = study_run(buftail_availability, ring, "min-availability=99.9%% effort=1e-9");
    assert_string_equal(text_at(part.root, "gate.outcome"), "unproved");
    study_free(&part);
    study_free(&whole);
}

/* The second link takes over while the first is down, which in the busy half of the time overloads
 * it. The mean load never would. */
static void a_series_counts_each_slot_in_each_state(void **state) {
    struct study study = study_run(
        buftail_availability,
        scratch_file(
            *state, "source,target,capacity,weight,unavailability\nA,B,100G,1,0.01\nA,B,10G,2,0\n"),
        "series=%s rate=1M beta=0.5 duration=10 buffer=1ms",
        scratch_file(*state, "time,A>B\n2026-01-05 00:00,2G\n2026-01-05 00:05,2G\n"
                             "2026-01-05 00:10,12G\n2026-01-05 00:15,12G\n"));
    assert_holds(buftail_value_field(pair_of(&study, "A", "B"), "unavailable"), 0.005, 0.1);
    study_free(&study);
}

static void threads_change_nothing(void **state) {
    char *texts[2];
    for (int i = 0; i < 2; i++) {
        struct study study = study_run(
            buftail_availability, ring_file(*state, MOST_RING, 0.02),
            "gravity=0.3 rate=1 beta=0.5 duration=1 buffer=0 effort=0.05 threads=%d", 1 + 2 * i);
        assert_string_equal(text_at(study.root, "pairs.0.unavailable.doubts.0"), "imprecise");
        texts[i] = result_text(study.ctx, study.result, "csv");
        study_free(&study);
    }
    assert_string_equal(texts[0], texts[1]);
    free(texts[0]);
    free(texts[1]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(rings_match_full_enumeration),
        scratch_test(frequent_failures_are_all_found),
        scratch_test(failures_and_repairs_match_a_simulation),
        scratch_test(a_bundle_overflows_by_its_working_members),
        scratch_test(a_shared_risk_takes_only_its_members),
        scratch_test(causes_share_the_harm),
        scratch_test(cuts_follow_lengths_and_coordinates),
        scratch_test(what_is_unexplored_is_in_the_upper_ends_and_the_gate),
        scratch_test(a_series_counts_each_slot_in_each_state),
        scratch_test(threads_change_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
