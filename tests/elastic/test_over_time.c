/* Levels and throughput over a period whose load is 0.3 of a link's capacity by night, and 0.8 by
 * day. */
#include "tests/evaluate/month.h"
#include "tests/studies/study.h"

#include <math.h>

static double night_and_day(const void *user, int column, int slot) {
    (void)user;
    (void)column;
    return slot % 288 < 144 ? 3e9 : 8e9;
}

/* Sessions this short leave a reading all of their variance. */
static struct study over_two_days(struct scratch *scratch, const char *mix, const char *options) {
    return study_run(buftail_risk, scratch_file(scratch, "source,target,capacity\nA,B,10G\n"),
                     "series=%s mix=%s beta=inf duration=0.001 %s",
                     table_file(scratch, "A>B", 1, 2 * 288, night_and_day, NULL),
                     scratch_file(scratch, mix), options);
}

/* A shared processor is busy for its load, and gives each transfer what the load leaves. */
static void throughput_is_all_bits_over_all_time(void **state) {
    struct study study = over_two_days(*state, "name,share,rate,transport\nweb,1,20G,tcp\n", "");
    double throughput = (3e9 + 8e9) / (3.0 / 7 + 8.0 / 2);
    assert_true(fabs(number_at(queue_named(&study, "A>B"), "overflow.probability") - 0.55) < 0.03);
    assert_true(fabs(number_at(study.root, "classes.0.throughput.rate") / throughput - 1) < 0.04);
    assert_true(number_at(study.root, "classes.0.throughput.low") <= throughput);
    assert_true(number_at(study.root, "classes.0.throughput.high") >= throughput);
    study_free(&study);
}

/* One session of 20G overloads the link. */
static void each_level_is_a_mean_over_the_slots(void **state) {
    struct study study =
        over_two_days(*state, "name,share,rate,priority\nvoice,0.25,20G,1\ndata,0.75,20G,\n",
                      "buffer=0 windows=none precision=0.05");
    const buftail_value *queue = queue_named(&study, "A>B");
    double first = 1 - (exp(-0.25 * 3 / 20) + exp(-0.25 * 8 / 20)) / 2,
           last = 1 - (exp(-3.0 / 20) + exp(-8.0 / 20)) / 2;
    assert_true(fabs(number_at(queue, "priorities.0.overflow.probability") / first - 1) < 0.15);
    assert_true(fabs(number_at(queue, "priorities.1.overflow.probability") / last - 1) < 0.15);
    assert_true(fabs(number_at(queue, "priorities.0.load") / (0.25 * 5.5e9) - 1) < 1e-6);
    study_free(&study);
}

int main(void) {
    const struct CMUnitTest tests[] = {scratch_test(throughput_is_all_bits_over_all_time),
                                       scratch_test(each_level_is_a_mean_over_the_slots)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
