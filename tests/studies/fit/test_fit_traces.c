/* Simulated traffic, recorded as exporters and captures record it. Durations are Pareto with beta
 * 0.4 from 30 s, so that their mean is 105 s. */
#include "tests/studies/fit/flow_trace.h"

#include <gsl/gsl_randist.h>
#include <math.h>

#define HEADER "start,duration,bytes\n"
#define KEYED_HEADER "start,duration,bytes,srcip,dstip,srcport,dstport\n"

static void put_record(struct flow_trace *trace, double start, double duration, double rate,
                       int port) {
    fprintf(trace->file, "%.3f,%.3f,%.0f", start, duration, duration * rate / 8);
    if (port >= 0)
        fprintf(trace->file, ",192.0.2.1,192.0.2.2,%d,443", port);
    fputc('\n', trace->file);
}

static double draw_duration(const gsl_rng *random) { return gsl_ran_pareto(random, 1.4, 30); }

static void assert_holds_beta(const struct flow_trace *trace, const char *verdict) {
    assert_string_equal(fitted_text(trace, 0, "verdict"), verdict);
    assert_true(fabs(fitted_number(trace, 0, "beta") - 0.4) < 0.15);
    assert_true(fitted_number(trace, 0, "beta_high") - fitted_number(trace, 0, "beta_low") < 0.4);
}

/* Returns the time that all flows last. */
static double split_flows(struct flow_trace *trace, int flows, bool keyed) {
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    double total = 0;
    for (int i = 0; i < flows; i++) {
        double start = gsl_ran_flat(random, 0, 3600), left = draw_duration(random);
        total += left;
        while (left > 0) {
            double piece = fmin(left, gsl_ran_flat(random, 300, 360));
            put_record(trace, start, piece, 2e6, keyed ? i : -1);
            start += piece;
            left -= piece;
        }
    }
    gsl_rng_free(random);
    trace_fit(trace);
    return total;
}

static void joins_the_pieces_of_split_flows(void **state) {
    struct flow_trace trace = trace_begin(*state, KEYED_HEADER);
    double total = split_flows(&trace, 5000, true);
    assert_near(fit_total(&trace, "flows"), 5000, 0);
    assert_true(fit_total(&trace, "records") > 5200);
    assert_near(fitted_number(&trace, 0, "duration"), total / 5000, 1e-4);
    assert_holds_beta(&trace, "power-law");
    trace_free(&trace);
}

static void allows_for_pieces_that_cannot_be_joined(void **state) {
    struct flow_trace trace = trace_begin(*state, HEADER);
    double total = split_flows(&trace, 5000, false);
    assert_holds_beta(&trace, "timeout");
    assert_near(fitted_number(&trace, 0, "duration"), total / 5000, 0.03);
    assert_near(fitted_number(&trace, 0, "load"), 2e6 * total / 3600, 0.05);
    trace_free(&trace);
}

static void keeps_apart_what_only_shares_ports(void **state) {
    struct flow_trace trace = trace_begin(*state, KEYED_HEADER);
    for (int i = 0; i < 100; i++) {
        put_record(&trace, 10.0 * i, 5, 2e6, 1);
        put_record(&trace, i, i % 2 ? 1 : 20, 2e6, 2);
    }
    trace_fit(&trace);
    assert_near(fit_total(&trace, "flows"), 200, 0);
    trace_free(&trace);
}

/* A capture of 300 s, which cuts the flows at its ends or leaves them out. */
static void capture(struct flow_trace *trace, bool clips, bool light) {
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    for (int i = 0; i < 200000; i++) {
        double start = gsl_ran_flat(random, -14700, 300);
        double end = start + (light ? gsl_ran_exponential(random, 10) : draw_duration(random));
        if (clips ? end > 0 : start > 0 && end < 300)
            put_record(trace, fmax(start, 0), fmin(end, 300) - fmax(start, 0), 2e6, -1);
    }
    gsl_rng_free(random);
    trace_fit(trace);
}

static void allows_for_a_short_capture(void **state) {
    for (int clips = 0; clips <= 1; clips++) {
        struct flow_trace trace = trace_begin(*state, HEADER);
        capture(&trace, clips, false);
        assert_holds_beta(&trace, "short-capture");
        if (clips)
            assert_near(fitted_number(&trace, 0, "duration"), 105, 0.1);
        trace_free(&trace);
    }
    struct flow_trace trace = trace_begin(*state, HEADER);
    capture(&trace, true, true);
    assert_string_equal(fitted_text(&trace, 0, "verdict"), "light");
    trace_free(&trace);
}

static void flows_that_fill_the_window_are_not_light(void **state) {
    struct flow_trace trace = trace_begin(*state, "duration,bytes\n");
    for (int i = 0; i < 100; i++)
        fputs("60,1000\n", trace.file);
    assert_true(buftail_option_set(trace.scratch->ctx, "window", "60"));
    trace_fit(&trace);
    assert_string_equal(fitted_text(&trace, 0, "verdict"), "short-capture");
    assert_contains(trace.scratch->warnings, "--beta");
    trace_free(&trace);
}

static void fast_flows_keep_their_rate(void **state) {
    struct flow_trace trace = trace_begin(*state, HEADER);
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    for (int i = 0; i < 3000; i++) {
        put_record(&trace, i, draw_duration(random), i % 100 ? 20e3 : 2e9, -1);
        /* Two packets back to back, which seem to send at 2.4G. */
        if (i % 10 == 0)
            fprintf(trace.file, "%d,0.00001,3000\n", i);
    }
    gsl_rng_free(random);
    trace_fit(&trace);
    assert_int_equal(fitted_count(&trace), 2);
    assert_string_equal(fitted_text(&trace, 0, "name"), "all/2G");
    assert_near(fitted_number(&trace, 0, "flows"), 30, 0);
    assert_near(fitted_number(&trace, 0, "beta"), 0.4, 0.3);
    assert_near(fitted_number(&trace, 1, "rate"), 20e3, 1e-3);
    trace_free(&trace);
}

/* The variance of the input rate is the sum of load * rate, over flows or over bands. */
static void bands_keep_the_variance(void **state) {
    static const double spreads[] = {0.1, 0.25, 1, 2.5};
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    for (size_t s = 0; s < COUNT_OF(spreads); s++) {
        struct flow_trace trace = trace_begin(*state, HEADER);
        double variance = 0, fitted = 0;
        for (int i = 0; i < 5000; i++) {
            double rate = 1e7 * gsl_ran_lognormal(random, 0, spreads[s]),
                   duration = draw_duration(random);
            variance += rate * rate * duration;
            put_record(&trace, i, duration, rate, -1);
        }
        trace_fit(&trace);
        for (size_t c = 0; c < fitted_count(&trace); c++)
            fitted += fitted_number(&trace, c, "load") * fitted_number(&trace, c, "rate") *
                      fit_total(&trace, "window");
        assert_near(fitted, variance, s ? 1e-3 : 0.02);
        assert_true(spreads[s] < 1 ? fitted_count(&trace) == 1 : fitted_count(&trace) <= 10);
        trace_free(&trace);
    }
    gsl_rng_free(random);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(joins_the_pieces_of_split_flows),
        scratch_test(allows_for_pieces_that_cannot_be_joined),
        scratch_test(keeps_apart_what_only_shares_ports),
        scratch_test(allows_for_a_short_capture),
        scratch_test(flows_that_fill_the_window_are_not_light),
        scratch_test(fast_flows_keep_their_rate),
        scratch_test(bands_keep_the_variance),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
