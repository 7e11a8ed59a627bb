/* The search against brute force, on thousands of small networks. */
#include "tests/reference/small_analysis.h"
#include "tests/testing.h"

enum { NETWORKS = 4000, VECTORS = 1500 };

/* How many networks, or queues, were of each hard kind. */
struct coverage {
    unsigned long cyclic, onoff, light;
    unsigned long solved; /* queues whose kappa brute force found; the rest are among these */
    unsigned long outsider, throttled, critical, unstable, unproved;
};

static void check_witness(const struct small_analysis *run, int q) {
    const struct overload *found = small_overload(run, q);
    int64_t counts[SMALL_CLASSES] = {0};
    for (int i = 0; i < found->session_count; i++) {
        struct long_sessions sessions = found->sessions[i];
        int sources = run->small->classes[sessions.flow].sources;
        assert_of_queue(run, q, sessions.count > 0 && counts[sessions.flow] == 0);
        assert_of_queue(run, q, sources == 0 || sessions.count <= sources);
        counts[sessions.flow] = sessions.count;
    }
    assert_of_queue(run, q, costs_same(reference_cost(run->small, counts), found->kappa));
    assert_of_queue(run, q, reference_overloads(run->small, counts, q));
}

/* What must hold however early the search stops. */
static void check_bounds(const struct small_analysis *run, int q,
                         const struct reference_answer *answer) {
    const struct overload *found = small_overload(run, q);
    const struct reference_queue *truth = &answer->queues[q];
    assert_of_queue(run, q, !costs_less(truth->kappa, found->kappa_lower));
    assert_of_queue(run, q, !costs_less(found->kappa, found->kappa_lower));
    assert_of_queue(run, q, (found->status == OVERLOAD_UNSTABLE) == (truth->kappa == 0));
    if (found->status == OVERLOAD_LIGHT)
        assert_of_queue(run, q, isinf(found->kappa_lower));
    if (found->status != OVERLOAD_BOUNDED)
        assert_of_queue(run, q, costs_same(found->kappa, found->kappa_lower));
    if (isfinite(found->kappa))
        check_witness(run, q);
    if (found->critical) {
        assert_of_queue(run, q, costs_less(found->critical_cost, found->kappa));
        assert_of_queue(run, q,
                        !costs_less(found->critical_cost, fmin(truth->reach_cost, answer->budget)));
    }
}

static void check_exact(const struct small_analysis *run, int q,
                        const struct reference_queue *truth) {
    const struct overload *found = small_overload(run, q);
    assert_of_queue(run, q, costs_same(found->kappa, truth->kappa));
    assert_of_queue(run, q, found->critical == costs_less(truth->reach_cost, truth->kappa));
    if (found->critical)
        assert_of_queue(run, q, costs_same(found->critical_cost, truth->reach_cost));
}

static void count_queue(struct coverage *seen, const struct overload *found,
                        const struct reference_queue *truth) {
    seen->light += found->status == OVERLOAD_LIGHT;
    if (isinf(truth->kappa))
        return;
    seen->solved++;
    seen->unproved += found->status == OVERLOAD_BOUNDED;
    seen->outsider += costs_less(truth->kappa, truth->insider_cost);
    seen->throttled += costs_less(truth->kappa0, truth->kappa);
    seen->critical += costs_less(truth->reach_cost, truth->kappa);
    seen->unstable += truth->kappa == 0;
}

static bool leaves_open(const struct small_analysis *run, const struct reference_answer *answer) {
    for (int q = 0; q < run->small->queue_count; q++)
        if (isfinite(answer->queues[q].kappa) && small_overload(run, q)->status == OVERLOAD_BOUNDED)
            return true;
    return false;
}

/* A full search goes on to the default effort if the given one leaves a known queue open. */
static void compare(unsigned long seed, double effort, bool full_search, struct coverage *seen) {
    struct small_network small = small_network_random(seed);
    struct reference_answer answer = reference_search(&small, VECTORS);
    struct small_analysis run = small_analysis_run(&small, effort);
    if (full_search && leaves_open(&run, &answer)) {
        small_analysis_free(&run);
        run = small_analysis_run(&small, 1);
    }
    seen->cyclic += small_network_is_cyclic(&small);
    seen->onoff += small_network_has_onoff(&small);
    for (int q = 0; q < small.queue_count; q++) {
        const struct overload *found = small_overload(&run, q);
        check_bounds(&run, q, &answer);
        if (full_search && isfinite(answer.queues[q].kappa) && found->status != OVERLOAD_BOUNDED)
            check_exact(&run, q, &answer.queues[q]);
        count_queue(seen, found, &answer.queues[q]);
    }
    small_analysis_free(&run);
}

static void every_exponent_agrees_and_is_proved(void **state) {
    (void)state;
    struct coverage seen = {0};
    for (unsigned long seed = 0; seed < test_rounds(NETWORKS); seed++)
        compare(seed, QUICK_EFFORT, true, &seen);
    print_message("networks: %lu cyclic, %lu On-Off; queues: %lu light, %lu solved by brute force, "
                  "of which %lu throttled, %lu with an outsider, %lu critical, %lu unstable, "
                  "%lu unproved\n",
                  seen.cyclic, seen.onoff, seen.light, seen.solved, seen.throttled, seen.outsider,
                  seen.critical, seen.unstable, seen.unproved);
    assert_true(seen.unproved == 0);
    assert_true(seen.cyclic >= 1000 && seen.onoff >= 1000);
    assert_true(seen.throttled >= 1000 && seen.critical >= 1000 && seen.light >= 1000);
    assert_true(seen.outsider >= 100 && seen.unstable >= 50);
}

static void a_search_cut_short_keeps_true_bounds(void **state) {
    (void)state;
    static const double efforts[] = {1e-7, 1e-5, 1e-3};
    struct coverage seen = {0};
    for (unsigned long seed = 0; seed < test_rounds(NETWORKS / 2); seed++)
        compare(seed, efforts[seed % COUNT_OF(efforts)], false, &seen);
    assert_true(seen.unproved >= 20);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_exponent_agrees_and_is_proved),
        cmocka_unit_test(a_search_cut_short_keeps_true_bounds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
