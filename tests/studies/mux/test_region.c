/* The command region against mux at every count, and against closed forms. */
#include "tests/studies/mux/runs.h"

#include <string.h>

#define TWO_CLASSES "a,onoff,1,7,1.3,0.6,1\nb,onoff,10,3,2.1,0.9,2\n"

enum { MOST_ROWS = 64 };

static bool admitted(void **state, int a, int b, const char *field, double limit) {
    char rows[128] = "steady,onoff,1,0.2,0.1,inf,1\n";
    if (a > 0)
        sprintf(rows + strlen(rows), "a,onoff,%d,7,%g,0.6,1\n", a, 1.3 * a);
    if (b > 0)
        sprintf(rows + strlen(rows), "b,onoff,%d,3,%g,0.9,2\n", b, 0.21 * b);
    const buftail_value *tree = run_mux(*state, rows, "capacity=20.0037 buffer=300");
    return strcmp(text_at(tree, "regime"), "unstable") != 0 && !(number_at(tree, field) > limit);
}

static void check_against_a_scan(void **state, const char *option, const char *field,
                                 double limit) {
    const buftail_value *tree =
        run_region(*state, "steady,onoff,1,0.2,0.1,inf,1\n" TWO_CLASSES,
                   "capacity=20.0037 buffer=300 vary=a vary=b %s=%g", option, limit);
    int largest[MOST_ROWS], count = (int)size_at(tree, "boundary");
    assert_in_range(count, 3, MOST_ROWS);
    for (int a = 0; a < count; a++) {
        const buftail_value *row = buftail_value_at(value_at_path(tree, "boundary"), (size_t)a);
        const buftail_value *edge = buftail_value_at(value_at_path(tree, "stability"), (size_t)a);
        largest[a] = (int)number_at(row, "1");
        assert_near(number_at(edge, "1"), floor((19.9037 - 1.3 * a) / 0.21), 0);
    }
    for (int a = 0; a <= count; a++) {
        int b = 0;
        while (admitted(state, a, b, field, limit))
            b++;
        assert_int_equal(b - 1, a < count ? largest[a] : -1);
    }
}

static void each_count_stops_at_the_first_miss(void **state) {
    check_against_a_scan(state, "max-overflow", "overflow_probability", 1e-5);
    check_against_a_scan(state, "max-loss", "loss_fraction", 1e-7);
}

/* A target that no queue meets leaves the counts whose peaks fit: 4 a + 3 b + 2 c <= 9.1. */
static void three_classes_give_a_row_for_each_pair(void **state) {
    const buftail_value *tree =
        run_region(*state, "a,onoff,1,4,1,0.5,1\nb,onoff,1,3,1,0.5,1\nc,onoff,1,2,0.7,0.5,1\n",
                   "capacity=9.1 buffer=10 max-overflow=1e-200");
    assert_int_equal(size_at(tree, "boundary"), 4 + 2 + 1);
    for (size_t i = 0; i < size_at(tree, "boundary"); i++) {
        const buftail_value *row = buftail_value_at(value_at_path(tree, "boundary"), i);
        double left = 9.1 - 4 * number_at(row, "0") - 3 * number_at(row, "1");
        assert_near(number_at(row, "2"), floor(left / 2), 0);
    }
    assert_written(*state, "csv", "a,b,c,stable,load,regime,criterion,value,cautions");
}

/* With whole numbers every point has zero drift, and is judged with a little less capacity. */
static void ties_do_not_empty_the_region(void **state) {
    const char *rows = ",onoff,1,2,1,0.5,1\n,onoff,1,2,1,0.9,1\n";
    const char *target = "buffer=1000 max-overflow=1e-6";
    double below = number_at(run_region(*state, rows, "capacity=19.1 %s", target), "boundary.0.1");
    double above = number_at(run_region(*state, rows, "capacity=20.1 %s", target), "boundary.0.1");
    const buftail_value *tree = run_region(*state, rows, "capacity=20 %s", target);
    assert_true(has_warning(tree, "stand-in"));
    assert_in_range((int)number_at(tree, "boundary.0.1"), (int)below, (int)above);
}

/* With the heavy source on, 8 of the capacity are left for peaks of 1, and the buffer holds next to
 * nothing. */
static void regulated_and_heavy_classes_mix(void **state) {
    const buftail_value *tree =
        run_region(*state, ",onoff,1,2,0.1,0.5,1\n,regulated,1,1,0.3,,,1\n",
                   "capacity=10 buffer=0.01 max-overflow=1e-9 by=single_source_bound");
    assert_near(number_at(tree, "boundary.0.1"), 10, 0);
    assert_near(number_at(tree, "boundary.1.1"), 8, 0);
}

/* With 3 sessions in progress, one long one has the drift 0.5, and the overflow probability is
 * 3 R(B / 0.5) = 3.75e-5, as R(t) = 1 / (4 t). With 2 it takes two long ones, which is far rarer.
 */
static void sessions_count_by_their_mean_number(void **state) {
    const buftail_value *tree =
        run_region(*state, "web,sessions,,1,5,1,1\n", "capacity=3.5 buffer=1e4 max-overflow=2e-5");
    assert_near(number_at(tree, "boundary.0.0"), 2, 0);
    assert_written(*state, "table", "mean number in progress");
}

static void an_overloaded_background_admits_nothing(void **state) {
    const buftail_value *tree = run_region(*state, TWO_CLASSES ",bursts,,,30,inf,,1\n",
                                           "capacity=20 buffer=300 max-overflow=1e-6");
    assert_int_equal(size_at(tree, "boundary"), 0);
    assert_written(*state, "table", "Nothing can be admitted");
}

static void mistakes_are_named(void **state) {
    static const char *const usage[][2] = {
        {"capacity=9 buffer=1", "needs --max-overflow"},
        {"buffer=1 max-loss=0.1", "needs --capacity"},
        {"capacity=9 buffer=1,2 max-loss=0.1", "one size"},
        {"capacity=9 buffer=1 max-loss=0.1 vary=c", "no such class"},
        {"capacity=9 buffer=1 max-loss=0.1 vary=a vary=a", "twice"}};
    for (size_t i = 0; i < COUNT_OF(usage); i++)
        assert_study_refuses(*state, buftail_region, TWO_CLASSES, usage[i][0], BUFTAIL_BAD_USAGE,
                             usage[i][1]);
    assert_study_refuses(*state, buftail_region, ",bursts,,,1,inf,,1\n",
                         "capacity=9 buffer=1 max-loss=0.1", BUFTAIL_BAD_INPUT,
                         "no class to count");
}

int main(void) {
    const struct CMUnitTest tests[] = {scratch_test(each_count_stops_at_the_first_miss),
                                       scratch_test(three_classes_give_a_row_for_each_pair),
                                       scratch_test(ties_do_not_empty_the_region),
                                       scratch_test(regulated_and_heavy_classes_mix),
                                       scratch_test(sessions_count_by_their_mean_number),
                                       scratch_test(an_overloaded_background_admits_nothing),
                                       scratch_test(mistakes_are_named)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
