/* Known sessions, written as faulty exporters write them. The right load, rate and duration are
 * summed from the sessions themselves. */
#include "tests/studies/fit/flow_trace.h"

#include <gsl/gsl_randist.h>
#include <math.h>
#include <string.h>
#include <time.h>

#define HOUR 3600.0
#define DAY 86400.0
#define JUNE_10 1749513600.0
#define MARCH_30 1743292800.0
#define OCTOBER_26 1761436800.0
#define RATE 4e6
#define TIMEOUT 60.0
#define HEADER "ts,te,sa,da,sp,dp,pr,ibyt,ra,in\n"

enum { SESSIONS = 600 };

struct session {
    double start, duration;
    int number;
};

struct exporter {
    FILE *file;
    double (*clock)(double time); /* what it shows; or NULL */
    bool twelve_hours, no_date;
};

static void put_time(const struct exporter *exporter, double time) {
    time = round(1000 * (exporter->clock ? exporter->clock(time) : time)) / 1000;
    time_t whole = (time_t)time;
    struct tm parts;
    gmtime_r(&whole, &parts);
    if (!exporter->no_date)
        fprintf(exporter->file, "%d-%02d-%02d ", 1900 + parts.tm_year, parts.tm_mon + 1,
                parts.tm_mday);
    fprintf(exporter->file, "%02d:%02d:%06.3f,",
            exporter->twelve_hours ? (parts.tm_hour + 11) % 12 + 1 : parts.tm_hour, parts.tm_min,
            parts.tm_sec + time - floor(time));
}

/* From and to count from the session's start. The record has the bytes of `seconds`. */
static void put_record(const struct exporter *exporter, struct session session, double from,
                       double to, double seconds, const char *point) {
    put_time(exporter, session.start + from);
    put_time(exporter, session.start + to);
    fprintf(exporter->file, "10.0.0.%d,192.0.2.7,%d,443,TCP,%.0f,%s\n", session.number % 7,
            1024 + session.number, seconds * RATE / 8, point);
}

typedef void habit(const struct exporter *exporter, struct session session);

static void whole(const struct exporter *exporter, struct session s) {
    put_record(exporter, s, 0, s.duration, s.duration, "a,1");
}

static void in_pieces(const struct exporter *exporter, struct session s, double period,
                      bool keeps_start, bool totals, const char *point) {
    for (int piece = 0; piece * period < s.duration; piece++) {
        double from = piece * period, to = fmin(from + period, s.duration);
        put_record(exporter, s, keeps_start ? 0 : from, to, totals ? to : to - from, point);
    }
}

static void kept_starts(const struct exporter *e, struct session s) {
    in_pieces(e, s, TIMEOUT, true, false, "a,1");
}

static void running_totals(const struct exporter *e, struct session s) {
    in_pieces(e, s, TIMEOUT, true, true, "a,1");
}

static void totals_with_own_starts(const struct exporter *e, struct session s) {
    in_pieces(e, s, TIMEOUT, false, true, "a,1");
}

static void teardown(const struct exporter *e, struct session s) {
    in_pieces(e, s, TIMEOUT, false, false, "a,1");
    whole(e, s);
}

static void teardown_after_kept_starts(const struct exporter *e, struct session s) {
    kept_starts(e, s);
    whole(e, s);
}

static void twice(const struct exporter *e, struct session s) {
    whole(e, s);
    s.start += 0.004;
    whole(e, s);
}

static void two_interfaces(const struct exporter *e, struct session s) {
    whole(e, s);
    in_pieces(e, s, TIMEOUT, false, false, "a,2");
}

static void two_timeouts(const struct exporter *e, struct session s) {
    in_pieces(e, s, TIMEOUT, false, false, "a,1");
    if (s.number % 3)
        in_pieces(e, s, 25, false, false, "b,1");
}

static void two_routers_two_clocks(const struct exporter *e, struct session s) {
    whole(e, s);
    s.start += 137;
    put_record(e, s, 0, s.duration, s.duration, "b,1");
}

static void one_clock_ahead(const struct exporter *e, struct session s) {
    s.start += s.number % 3 ? 0 : HOUR;
    put_record(e, s, 0, s.duration, s.duration, s.number % 3 ? "a,1" : "b,1");
}

static void two_honest_routers(const struct exporter *e, struct session s) {
    put_record(e, s, 0, s.duration, s.duration, s.number % 3 ? "a,1" : "b,1");
}

static void four_streams(const struct exporter *e, struct session s) {
    for (int stream = 0; stream < 4; stream++, s.number += 7 * SESSIONS)
        put_record(e, s, 0.01 * stream, s.duration, s.duration / 4, "a,1");
}

static void second_capture(const struct exporter *e, struct session s) {
    s.start += s.number < SESSIONS / 2 ? 0 : 9 * DAY + 1234;
    whole(e, s);
}

static double spring(double time) { return time + (time >= MARCH_30 + 2 * HOUR ? HOUR : 0); }
static double autumn(double time) { return time - (time >= OCTOBER_26 + 3 * HOUR ? HOUR : 0); }

static const struct {
    habit *write;
    const char *warning;
    double begins;
    struct exporter exporter;
} faults[] = {
    {kept_starts, "first start but its own bytes", .begins = JUNE_10},
    {running_totals, "running total", .begins = JUNE_10},
    {totals_with_own_starts, "running total", .begins = JUNE_10},
    {teardown, "last record repeats", .begins = JUNE_10},
    {teardown_after_kept_starts, "last record repeats", .begins = JUNE_10},
    {twice, "those of another record", .begins = JUNE_10},
    {two_interfaces, "another exporter or interface", .begins = JUNE_10},
    {two_timeouts, "another exporter or interface", .begins = JUNE_10},
    {two_routers_two_clocks, "clocks seem to differ by up to 2.283 min", .begins = JUNE_10},
    {one_clock_ahead, "clocks seem to differ by up to 1 h", .begins = JUNE_10},
    {four_streams, "parallel streams of", .begins = JUNE_10},
    {second_capture, "1 abrupt gap", .begins = JUNE_10},
    {whole, "leave out 1 h. The cause may be summer time", MARCH_30 + HOUR, {.clock = spring}},
    {whole, "so 1 h is added", OCTOBER_26 + 2 * HOUR, {.clock = autumn}},
    {whole, "12-hour clock", JUNE_10 + 12 * HOUR, {.twelve_hours = true}},
    {whole, "so 24 h is added", JUNE_10 + 23 * HOUR, {.no_date = true}},
};

struct truth {
    double load, duration;
};

/* Poisson arrivals for about two hours, with Pareto durations from 15 s. */
static struct truth write_sessions(const struct exporter *exporter, habit *write, double begins,
                                   unsigned long seed) {
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(random, seed);
    double seconds = 0, start = begins;
    for (int i = 0; i < SESSIONS; i++) {
        start += i ? gsl_ran_exponential(random, 12) : 0;
        double duration = round(1000 * fmin(gsl_ran_pareto(random, 1.3, 15), 500 + i)) / 1000;
        write(exporter, (struct session){start, duration, i});
        seconds += duration;
    }
    gsl_rng_free(random);
    return (struct truth){RATE * seconds / (start - begins), seconds / SESSIONS};
}

static void set(void **state, const char *option, const char *value) {
    assert_true(buftail_option_set(((struct scratch *)*state)->ctx, option, value));
}

static void each_fault_leaves_the_true_sessions(void **state) {
    set(state, "group-by", "none");
    for (size_t f = 0; f < COUNT_OF(faults); f++) {
        struct flow_trace trace = trace_begin(*state, HEADER);
        struct exporter exporter = faults[f].exporter;
        exporter.file = trace.file;
        struct truth truth = write_sessions(&exporter, faults[f].write, faults[f].begins, f + 1);
        trace_fit(&trace);
        assert_contains(trace.scratch->warnings, faults[f].warning);
        assert_int_equal(fitted_count(&trace), 1);
        assert_near(fit_total(&trace, "flows"), SESSIONS, 0.005);
        assert_near(fitted_number(&trace, 0, "load"), truth.load, 0.01);
        assert_near(fitted_number(&trace, 0, "rate"), RATE, 0.005);
        assert_near(fitted_number(&trace, 0, "duration"), truth.duration, 0.03);
        trace_free(&trace);
    }
}

static void options_overrule_the_repairs(void **state) {
    set(state, "group-by", "none");
    set(state, "window", "10 days");
    struct flow_trace trace = trace_begin(*state, HEADER);
    struct truth truth =
        write_sessions(&(struct exporter){.file = trace.file}, second_capture, JUNE_10, 1);
    trace_fit(&trace);
    assert_near(fitted_number(&trace, 0, "load"), RATE * SESSIONS * truth.duration / (10 * DAY),
                1e-6);
    assert_null(strstr(trace.scratch->warnings, "gap"));
    trace_free(&trace);
    set(state, "no-repairs", NULL);
    trace = trace_begin(*state, HEADER);
    write_sessions(&(struct exporter){.file = trace.file}, twice, JUNE_10, 1);
    trace_fit(&trace);
    assert_near(fit_total(&trace, "flows"), 2 * SESSIONS, 0);
    trace_free(&trace);
}

static void assert_left_alone(struct flow_trace *trace, size_t flows) {
    trace_fit(trace);
    if (strstr(trace->scratch->warnings, "--no-repairs") || strstr(trace->scratch->warnings, "gap"))
        fail_msg("%s", trace->scratch->warnings);
    assert_near(fit_total(trace, "flows"), (double)flows, 0);
    trace_free(trace);
}

/* Eight days from a Thursday noon. Where nights are dead, so is the weekend. */
static void quiet_nights_are_part_of_the_time(void **state) {
    static const double night_shares[] = {0, 0.002, 0.01, 0.05};
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    for (size_t n = 0; n < 2 * COUNT_OF(night_shares); n++) {
        struct flow_trace trace = trace_begin(*state, HEADER);
        struct session session = {.start = DAY / 2};
        while ((session.start += gsl_ran_exponential(random, 90)) < (n % 2 ? 8.5 : 1.5) * DAY) {
            double hour = fmod(session.start, DAY) / HOUR, day = floor(session.start / DAY);
            bool is_open = hour >= 8 && hour < 18 && day != 2 && day != 3;
            session.duration = gsl_ran_pareto(random, 1.5, 5);
            if (is_open || gsl_rng_uniform(random) < night_shares[n / 2])
                two_honest_routers(
                    &(struct exporter){.file = trace.file},
                    (struct session){JUNE_10 + session.start, session.duration, session.number++});
        }
        assert_left_alone(&trace, (size_t)session.number);
    }
    gsl_rng_free(random);
}

/* With a clock of whole seconds, many flows between two busy hosts start and end together. */
static void coincidences_are_no_streams_or_repeats(void **state) {
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    for (int ports = 1; ports <= 60000; ports += 59999) {
        struct flow_trace trace = trace_begin(*state, "start,duration,sa,da,sp,dp,bytes\n");
        double start = 0;
        for (int i = 0; i < 3000; i++) {
            double duration = floor(gsl_ran_pareto(random, 1.5, 3));
            start += gsl_ran_exponential(random, 0.5);
            fprintf(trace.file, "%.0f,%.0f,::1,::2,%d,443,%.0f\n", start, duration, i % ports,
                    1e5 * duration);
        }
        assert_left_alone(&trace, 3000);
    }
    gsl_rng_free(random);
}

static void a_flow_that_changes_its_path_keeps_all_its_bytes(void **state) {
    struct flow_trace trace = trace_begin(
        *state, "start,end,sa,da,sp,dp,bytes,ra\n0,60,::1,::2,1,2,100,a\n60,120,::1,::2,1,2,100,b\n"
                "120,180,::1,::2,1,2,100,a\n0,9,::1,::2,,,70,a\n0,9,::1,::2,,,70,b\n");
    set(state, "window", "8");
    trace_fit(&trace);
    assert_near(fitted_number(&trace, 0, "load") / fitted_number(&trace, 0, "share"), 370, 1e-9);
    trace_free(&trace);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(each_fault_leaves_the_true_sessions),
        scratch_test(options_overrule_the_repairs),
        scratch_test(quiet_nights_are_part_of_the_time),
        scratch_test(coincidences_are_no_streams_or_repeats),
        scratch_test(a_flow_that_changes_its_path_keeps_all_its_bytes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
