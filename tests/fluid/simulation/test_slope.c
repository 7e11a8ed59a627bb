/* The interval of a fitted slope, against the scatter of independent runs. */
#include "tests/fluid/simulation/rig.h"

#include <math.h>

/* A 95 % interval reaches about two standard deviations each way. */
static void the_interval_matches_the_scatter_between_seeds(void **state) {
    (void)state;
    enum { RUNS = 20 };
    struct rig rig = RIG(10);
    ADD_CLASS(rig, "route", "a", "rate", "6", "load", "5", "beta", "0.8", "duration", "1");
    double sum = 0, squares = 0, reach = 0;
    for (uint64_t seed = 1; seed <= RUNS; seed++) {
        struct tail_slope slope =
            rig_run(&rig,
                    (struct simulation_request){
                        .time = 4e4, .step = 0.25, .seed = seed, .replications = 10, .threads = 1})
                ->slope;
        assert_true(slope.low < slope.value && slope.value < slope.high);
        sum += slope.value;
        squares += slope.value * slope.value;
        reach += (slope.value - slope.low) / RUNS;
    }
    double deviation = sqrt((squares - sum * sum / RUNS) / (RUNS - 1));
    print_message("slope %.3f, deviation %.3f, reach %.3f\n", sum / RUNS, deviation, reach);
    assert_true(reach > 1.2 * deviation && reach < 4 * deviation);
    rig_free(&rig);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_interval_matches_the_scatter_between_seeds)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
