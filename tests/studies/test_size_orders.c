/* Plans of orders, against Poisson tails and against enumeration. */
#include "tests/studies/plan.h"
#include "tests/studies/study.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define PLAN "threads=1 start=2027-01 traffic=%s "
#define BY_LOAD PLAN "measure=utilisation target=0.5 "
#define HEADINGS "name,source,target,rate,load,beta,duration\n"
#define ONE_LINK "source,target,capacity\nA,B,10\n"

static double grown(double load, double growth, int months) {
    return load * pow(1 + growth, months / 12.0);
}

static const buftail_value *order_at(const struct study *study, size_t index) {
    return buftail_value_at(buftail_value_field(study->root, "orders"), index);
}

static void assert_says(const struct study *study, const char *format, const char *part) {
    char *text = result_text(study->ctx, study->result, format);
    assert_mentions(text, part);
    free(text);
}

/* Without a buffer, a member overflows while more sessions are on than it has room for. The first
 * month at whose end that happens more often than `limit`. */
static int poisson_month(double load, int members, double limit) {
    int month = 0;
    while (gsl_cdf_poisson_Q(10, grown(load, 1, month + 1) / members) <= limit)
        month++;
    return month;
}

static void members_come_when_the_poisson_tail_says(void **state) {
    struct study study = study_run(
        buftail_size, scratch_file(*state, "source,target,capacity\nA,B,10.5\n"),
        PLAN "buffer=0 max-overflow=1e-3 precision=0.05 growth=100%% horizon=2y ports=10.5=7",
        scratch_file(*state, HEADINGS "web,B,A,1,2.9,0.5,1\n"));
    int members = 1;
    for (; poisson_month(2.9, members, 1e-3) < 24; members++) {
        const buftail_value *order = order_at(&study, (size_t)members - 1);
        assert_in_range(number_at(order, "month"), poisson_month(2.9, members, 0.85e-3),
                        poisson_month(2.9, members, 1e-3));
        assert_near(number_at(order, "capacity"), 10.5 * (members + 1), 1e-12);
        assert_near(number_at(order, "ports.count"), 1, 0);
        assert_string_equal(text_at(order, "reason"), "growth");
    }
    assert_int_equal(members, 4);
    assert_near(number_at(study.root, "total_price"), 21, 0);
    assert_near(number_at(study.root, "least_price"), 21, 0);
    study_free(&study);
}

enum { LINKS = 2, YEARS = 3, MOST_SLOW = 7, CHOICES = MOST_SLOW + 2 };

/* Choice c is c + 1 members of 10, or beyond those one or two of 40. */
struct small_case {
    double loads[LINKS], budgets[YEARS], fast_price;
};

static double capacity_of(int choice) {
    return choice < MOST_SLOW ? 10 * (choice + 1) : 40 * (choice - MOST_SLOW + 1);
}

static double step_price(const struct small_case *small, int from, int to) {
    if (to >= MOST_SLOW)
        return small->fast_price * (to - (from >= MOST_SLOW ? from : MOST_SLOW - 1));
    return 2 * (to - from);
}

/* A thousand for each month that a link misses, plus the price, from this link and year on. */
static double least_cost(const struct small_case *small, int step, int held, double *left) {
    if (step == LINKS * YEARS)
        return 0;
    int year = step % YEARS, from = year == 0 ? 0 : held;
    double least = INFINITY;
    for (int to = from; to < CHOICES; to++) {
        double price = step_price(small, from, to), cost = price;
        for (int month = 12 * year; month < 12 * year + 12; month++)
            cost +=
                1000 * (grown(small->loads[step / YEARS], 0.6, month + 1) > capacity_of(to) / 2);
        left[year] -= price;
        if (left[year] >= 0)
            least = fmin(least, cost + least_cost(small, step + 1, to, left));
        left[year] += price;
    }
    return least;
}

static void check_small_case(struct scratch *scratch, gsl_rng *rng) {
    struct small_case small = {.fast_price = 3 + pick(rng, 6)};
    for (int l = 0; l < LINKS; l++)
        small.loads[l] = 1 + 7 * gsl_rng_uniform(rng);
    bool is_free = pick(rng, 4) == 0;
    for (int year = 0; year < YEARS; year++)
        small.budgets[year] = is_free ? 100 : pick(rng, 11);
    char traffic[256];
    snprintf(traffic, sizeof traffic, HEADINGS "x,A,B,1,%.17g,1,1\ny,C,B,1,%.17g,1,1\n",
             small.loads[0], small.loads[1]);
    struct study study =
        study_run(buftail_size, scratch_file(scratch, ONE_LINK "B,C,10\n"),
                  BY_LOAD "growth=60%% horizon=3y ports=10=2,40=%g yearly-budget=%g,%g,%g",
                  scratch_file(scratch, traffic), small.fast_price, small.budgets[0],
                  small.budgets[1], small.budgets[2]);
    double cost = number_at(study.root, "total_price"), spent[YEARS] = {0};
    for (size_t i = 0; i < size_at(study.root, "unmet"); i++)
        cost += 1000 *
                number_at(buftail_value_at(buftail_value_field(study.root, "unmet"), i), "months");
    for (size_t i = 0; i < size_at(study.root, "orders"); i++)
        spent[(int)number_at(order_at(&study, i), "month") / 12] +=
            number_at(order_at(&study, i), "price");
    for (int year = 0; year < YEARS; year++)
        assert_true(spent[year] <= small.budgets[year]);
    assert_near(cost, least_cost(&small, 0, 0, small.budgets), 0);
    if (is_free)
        assert_near(number_at(study.root, "least_price"), cost, 0);
    study_free(&study);
}

static void no_enumerated_plan_is_better(void **state) {
    (void)state;
    for_each_seed(25, check_small_case);
}

/* A load of 4.5 that doubles each year passes 5 after 1.8 months, and ends at 18. */
static struct study doubling(struct scratch *scratch, const char *options) {
    return study_run(buftail_size, scratch_file(scratch, ONE_LINK), BY_LOAD "horizon=2y %s",
                     scratch_file(scratch, HEADINGS "web,A,B,1,3,1,1\nvideo,A,B,1,1.5,1,1\n"),
                     options);
}

static void a_faster_port_is_bought_at_once_and_may_be_late(void **state) {
    struct study study = doubling(*state, "growth=100% ports=10=2,40=5 lead-time=3mo title=Q<1>");
    assert_int_equal(size_at(study.root, "orders"), 1);
    assert_string_equal(text_at(study.root, "title"), "Q<1>");
    assert_says(&study, "csv",
                "2026-11-01,2027-02-01,1,A>B,A,B,replace,40,1,5,5,1,40,growth,,true");
    assert_says(&study, "table", "already too late for 1 order");
    assert_says(&study, "table", "in service by 2027-04-01");
    assert_says(&study, "html", "<h1>Q&#60;1&#62;</h1>");
    assert_false(buftail_value_is_true(value_at_path(study.root, "meets_target")));
    study_free(&study);
}

/* 3 + 1.5 x 2^(t / 12) passes 5 at t = 4.98. */
static void classes_grow_at_their_own_rates(void **state) {
    struct study study = doubling(*state, "growth=0%,video=100% ports=10=2,40=5 lead-time=2w");
    assert_string_equal(text_at(study.root, "orders.0.order_by"), "2027-04-17");
    assert_near(number_at(study.root, "total_price"), 2, 0);
    study_free(&study);
}

/* Two members carry 10 until month 13.8. */
static void what_is_left_unmet_is_said(void **state) {
    struct study study = doubling(*state, "growth=100% ports=10=2,40=5 budget=3");
    assert_says(&study, "table", "The budget cannot keep");
    assert_near(number_at(study.root, "unmet.0.month"), 13, 0);
    assert_near(number_at(study.root, "full_price"), 5, 0);
    study_free(&study);
    study = doubling(*state, "growth=100% ports=0.2=1");
    assert_says(&study, "table", "The ports on offer cannot keep");
    assert_near(number_at(study.root, "unmet.0.month"), floor(12 * log2(6.4 / 4.5)), 0);
    study_free(&study);
}

static void a_wide_choice_is_thinned_and_says_so(void **state) {
    struct study study = doubling(
        *state, "growth=30% horizon=8y ports=2=1,3=1.47,5=2.39 yearly-budget=5.2,9,9,9,9,4,4,4");
    assert_says(&study, "table", "a better one may exist");
    assert_true(number_at(study.root, "years.0.price") <= 5.2);
    assert_true(number_at(study.root, "years.7.price") <= 4);
    study_free(&study);
}

static void reasons_name_failures_and_upstream_links(void **state) {
    const char *traffic = scratch_file(*state, HEADINGS "web,A,B,1,2,0.5,1\n");
    const char *options = "buffer=0 max-overflow=1e-3 growth=100% horizon=1y ports=40=1";
    struct study study = study_run(buftail_size, scratch_file(*state, ONE_LINK "A,C,10\nC,B,100\n"),
                                   PLAN "%s under-failures", traffic, options);
    assert_int_equal(size_at(study.root, "orders"), 2);
    assert_string_equal(text_at(study.root, "orders.0.reason"), "growth");
    assert_string_equal(text_at(study.root, "orders.1.link"), "A>C");
    assert_string_equal(text_at(study.root, "orders.1.failure"), "A>B");
    study_free(&study);
    study = study_run(buftail_size, scratch_file(*state, "source,target,capacity\nA,C,8\nC,B,10\n"),
                      PLAN "%s", traffic, options);
    assert_string_equal(text_at(study.root, "orders.1.reason"), "upstream");
    study_free(&study);
}

/* On its own, C>B carries a smooth 2 within its 3. But A>C holds that traffic back behind bursts,
 * and then sends it on at 10. */
static void a_link_that_misses_only_in_the_network_is_planned_again(void **state) {
    struct study study = study_run(
        buftail_size,
        scratch_file(*state, "source,target,capacity,buffer\nA,C,10,inf\nC,B,3,0.01\nC,D,99,1\n"),
        PLAN "max-overflow=1e-3 growth=1%% horizon=2mo ports=12=1",
        scratch_file(*state, HEADINGS "smooth,A,B,0.02,2,3,1\nbursts,A,D,30,3,3,1\n"));
    assert_int_equal(size_at(study.root, "orders"), 1);
    assert_string_equal(text_at(study.root, "orders.0.link"), "C>B");
    assert_near(number_at(study.root, "orders.0.month"), 0, 0);
    study_free(&study);
}

/* Eight weeks that grow by 100 % a year, and end just below 4.5. */
static void counters_give_their_trend(void **state) {
    enum { HOURS = 8 * 168 };
    static char text[32 * HOURS];
    int length = sprintf(text, "time,A>B,B>A\n");
    for (int hour = 0; hour < HOURS; hour++)
        length += sprintf(text + length, "%d,%.0f,1000000\n", 1772409600 + 3600 * hour,
                          4.5e9 * pow(2, (hour - HOURS) / 8760.0));
    struct study study = study_run(
        buftail_size, scratch_file(*state, "source,target,capacity\nA,B,10G\n"),
        "counters=%s rate=1M beta=1 measure=utilisation target=0.5 horizon=1y ports=10G=1",
        scratch_file(*state, text));
    assert_near(number_at(study.root, "most_growth"), 1, 0.02);
    assert_near(number_at(study.root, "orders.0.month"), 1, 0);
    study_free(&study);
}

static void what_is_missing_or_wrong_is_named(void **state) {
    static const char *const cases[][3] = {{"growth", "trend", "needs to know how traffic grows"},
                                           {"growth", "web=5%", "leaves out class 'video'"},
                                           {"growth", "30", "--growth '30'"},
                                           {"ports", "10,40", "and their prices"},
                                           {"horizon", "3", "--horizon '3'"},
                                           {"horizon", "11y", "up to 10 years"},
                                           {"start", "2027-02-30", "--start '2027-02-30'"},
                                           {"lead-time", "3m", "--lead-time '3m'"},
                                           {"yearly-budget", "40,000", "not thousands"},
                                           {"yearly-budget", "1,2,3", "more amounts"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        struct study study = doubling(*state, "growth=1% ports=10=2");
        assert_true(buftail_option_set(study.ctx, cases[i][0], cases[i][1]));
        assert_null(buftail_size(study.ctx, study.model));
        assert_contains(buftail_error_message(study.ctx), cases[i][2]);
        study_free(&study);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(members_come_when_the_poisson_tail_says),
        cmocka_unit_test(no_enumerated_plan_is_better),
        scratch_test(a_faster_port_is_bought_at_once_and_may_be_late),
        scratch_test(classes_grow_at_their_own_rates),
        scratch_test(what_is_left_unmet_is_said),
        scratch_test(a_wide_choice_is_thinned_and_says_so),
        scratch_test(reasons_name_failures_and_upstream_links),
        scratch_test(a_link_that_misses_only_in_the_network_is_planned_again),
        scratch_test(counters_give_their_trend),
        scratch_test(what_is_missing_or_wrong_is_named)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
