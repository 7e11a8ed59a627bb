/* Laws that the exponents of every network obey. */
#include "tests/reference/small_analysis.h"
#include "tests/testing.h"

enum { NETWORKS = 600 };

/* Two proved answers are equal. Where a search stopped early, the bounds must still overlap. */
static void assert_same_exponents(const struct small_network *small,
                                  const struct small_network *changed, double factor) {
    struct small_analysis first = small_analysis_run(small, QUICK_EFFORT);
    struct small_analysis second = small_analysis_run(changed, QUICK_EFFORT);
    for (int q = 0; q < small->queue_count; q++) {
        const struct overload *before = small_overload(&first, q);
        const struct overload *after = small_overload(&second, q);
        assert_of_queue(&second, q, !costs_less(after->kappa, factor * before->kappa_lower));
        assert_of_queue(&second, q, !costs_less(factor * before->kappa, after->kappa_lower));
        if (before->status != OVERLOAD_BOUNDED && after->status != OVERLOAD_BOUNDED)
            assert_of_queue(&second, q, after->critical == before->critical);
    }
    small_analysis_free(&first);
    small_analysis_free(&second);
}

static void units_change_no_exponent(void **state) {
    (void)state;
    static const double units[] = {1e9, 1e-6, 8, 1.0 / 3, 155.52e6};
    for (unsigned long seed = 0; seed < test_rounds(NETWORKS); seed++) {
        struct small_network small = small_network_random(seed), changed = small;
        double unit = units[seed % COUNT_OF(units)];
        for (int q = 0; q < small.queue_count; q++)
            changed.queues[q].capacity *= unit;
        for (int n = 0; n < small.class_count; n++) {
            changed.classes[n].rate *= unit;
            changed.classes[n].load *= unit;
        }
        assert_same_exponents(&small, &changed, 1);
    }
}

static void reverse_nodes(struct small_network *small) {
    int last = small->node_count - 1;
    for (int n = 0; n < small->class_count; n++)
        for (int i = 0; i < small->classes[n].node_count; i++)
            small->classes[n].nodes[i] = last - small->classes[n].nodes[i];
    for (int q = 0; q < small->queue_count; q++) {
        struct small_queue *queue = &small->queues[q];
        small_queue_place(queue, last - queue->node,
                          queue->far_node == NONE ? NONE : last - queue->far_node);
    }
}

/* The links are declared as the classes use them, so their order changes too. */
static void the_order_of_the_input_changes_no_exponent(void **state) {
    (void)state;
    for (unsigned long seed = 0; seed < test_rounds(NETWORKS); seed++) {
        struct small_network small = small_network_random(seed), changed = small;
        for (int n = 0; n < small.class_count; n++)
            changed.classes[n] = small.classes[small.class_count - 1 - n];
        reverse_nodes(&changed);
        assert_same_exponents(&small, &changed, 1);
    }
}

static void exponents_scale_with_the_betas(void **state) {
    (void)state;
    for (unsigned long seed = 0; seed < test_rounds(NETWORKS); seed++) {
        struct small_network small = small_network_random(seed), changed = small;
        for (int n = 0; n < small.class_count; n++)
            changed.classes[n].beta *= 0.37;
        assert_same_exponents(&small, &changed, 0.37);
    }
}

/* A J that overloads some queue without scaling overloads the first such queue with it. */
static void the_least_kappa_is_the_least_kappa0(void **state) {
    (void)state;
    for (unsigned long seed = 0; seed < test_rounds(NETWORKS); seed++) {
        struct small_network small = small_network_random(seed);
        struct reference_answer answer = reference_search(&small, 1500);
        struct small_analysis run = small_analysis_run(&small, QUICK_EFFORT);
        double least_kappa0 = INFINITY;
        int weakest = 0;
        for (int q = 0; q < small.queue_count; q++) {
            least_kappa0 = fmin(least_kappa0, answer.queues[q].kappa0);
            if (small_overload(&run, q)->kappa < small_overload(&run, weakest)->kappa)
                weakest = q;
        }
        double least_kappa = small_overload(&run, weakest)->kappa;
        if (isfinite(least_kappa0))
            assert_of_queue(&run, weakest, costs_same(least_kappa, least_kappa0));
        else
            assert_of_queue(&run, weakest, costs_less(answer.budget, least_kappa));
        small_analysis_free(&run);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(units_change_no_exponent),
        cmocka_unit_test(the_order_of_the_input_changes_no_exponent),
        cmocka_unit_test(exponents_scale_with_the_betas),
        cmocka_unit_test(the_least_kappa_is_the_least_kappa0),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
