#include "support/linear_system.h"
#include "tests/testing.h"

/* The first pivot is zero and the next candidate tiny, so only the largest gives (1, -2, 3). */
static void solves_with_the_largest_pivot(void **state) {
    (void)state;
    double matrix[] = {0, 2, 1, 1e-20, 1, 3, 4, 1, 1}, vector[] = {-1, 7, 5};
    assert_true(solve_linear_system(matrix, vector, 3));
    assert_float_equal(vector[0], 1, 1e-6);
    assert_float_equal(vector[1], -2, 1e-6);
    assert_float_equal(vector[2], 3, 1e-6);
}

static void refuses_a_singular_matrix(void **state) {
    (void)state;
    assert_false(solve_linear_system((double[]){1, 2, 2, 4}, (double[]){1, 1}, 2));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(solves_with_the_largest_pivot),
        cmocka_unit_test(refuses_a_singular_matrix),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
