/* From records to risk: overflow for the fitted mix, against a replay of the records themselves. */
#include "support/order.h"
#include "tests/reference/reference.h"
#include "tests/studies/fit/flow_trace.h"

#include <gsl/gsl_randist.h>
#include <math.h>
#include <stdlib.h>

enum { FLOWS = 100000 };
#define CAPACITY 1e10
#define BUFFER 5e8

struct drawn_flow {
    double rate, duration;
};

typedef struct drawn_flow flow_law(const gsl_rng *random);

static double pareto(const gsl_rng *random, double mean) {
    return gsl_ran_pareto(random, 1.6, mean * 0.6 / 1.6);
}

static struct drawn_flow two_rates(const gsl_rng *random) {
    return (struct drawn_flow){gsl_rng_uniform(random) < 0.05 ? 2e9 : 5e7, pareto(random, 5)};
}

static struct drawn_flow lognormal_rates(const gsl_rng *random) {
    return (struct drawn_flow){fmin(gsl_ran_lognormal(random, log(5e7), 1.5), 4e9),
                               pareto(random, 5)};
}

/* The faster a transfer, the sooner it ends. A third of the flows are a few packets. */
static struct drawn_flow transfers(const gsl_rng *random) {
    double rate = 1e7 * pow(300, gsl_rng_uniform(random));
    if (gsl_rng_uniform(random) < 0.33)
        return (struct drawn_flow){rate, 3e4 / rate};
    return (struct drawn_flow){rate, pareto(random, 2e9) / rate};
}

struct rate_step {
    double time, change;
};

/* The share of the window in which a fluid queue is full and losing. Time comes first in a step. */
static double replay(struct rate_step *steps, size_t count, double window) {
    qsort(steps, count, sizeof *steps, rising_doubles);
    double excess = -CAPACITY, backlog = 0, full = 0;
    for (size_t i = 0; i + 1 < count && steps[i].time < window; i++) {
        double length = fmin(steps[i + 1].time, window) - steps[i].time;
        excess += steps[i].change;
        if (excess > 0)
            full += fmax(0, length - (BUFFER - backlog) / excess);
        backlog = fmin(BUFFER, fmax(0, backlog + excess * length));
    }
    return full / window;
}

/* The window is chosen to give the utilisation. */
static double write_and_replay(struct flow_trace *trace, flow_law *law, double utilisation,
                               unsigned long seed) {
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(random, seed);
    struct rate_step *steps = allocate(trace->scratch->ctx, 2 * (size_t)FLOWS, sizeof *steps);
    double bits = 0;
    for (size_t i = 0; i < FLOWS; i++) {
        struct drawn_flow flow = law(random);
        steps[FLOWS + i] = (struct rate_step){flow.duration, -flow.rate};
        bits += flow.rate * flow.duration;
    }
    double window = bits / (utilisation * CAPACITY);
    for (size_t i = 0; i < FLOWS; i++) {
        struct rate_step *end = &steps[FLOWS + i];
        steps[i] = (struct rate_step){gsl_ran_flat(random, 0, window), -end->change};
        fprintf(trace->file, "%.6f,%.6f,%.0f\n", steps[i].time, end->time,
                end->time * steps[i].change / 8);
        end->time += steps[i].time;
    }
    double overflow = replay(steps, 2 * (size_t)FLOWS, window);
    free(steps);
    gsl_rng_free(random);
    return overflow;
}

static double fitted_overflow(struct flow_trace *trace) {
    buftail_context *ctx = trace->scratch->ctx;
    trace_fit(trace);
    const char *mix = scratch_file(trace->scratch, "");
    double load = 0;
    for (size_t c = 0; c < fitted_count(trace); c++)
        load += fitted_number(trace, c, "load");
    char network[200];
    snprintf(network, sizeof network,
             "<graphml><graph><node id='q' capacity='%g' buffer='%g'/><node id='x' route='q' "
             "load='%g'/></graph></graphml>",
             CAPACITY, BUFFER, load);
    assert_succeeds(ctx, buftail_result_save(ctx, trace->result, "csv", mix) &&
                             buftail_option_set(ctx, "mix", mix));
    buftail_model *model = buftail_model_read(ctx, scratch_file(trace->scratch, network));
    buftail_result *risk = model ? buftail_risk(ctx, model) : NULL;
    assert_succeeds(ctx, risk);
    const buftail_value *queue =
        buftail_value_at(buftail_value_field(buftail_result_value(ctx, risk), "queues"), 0);
    double overflow = buftail_value_number(
        buftail_value_field(buftail_value_field(queue, "overflow"), "probability"));
    buftail_result_free(risk);
    buftail_model_free(model);
    return overflow;
}

static void assert_agrees(struct scratch *scratch, const char *name, flow_law *law,
                          double utilisation) {
    buftail_context *ctx = scratch->ctx;
    assert_succeeds(ctx, buftail_option_set(ctx, "windows", "none") &&
                             buftail_option_set(ctx, "precision", "0.1") &&
                             buftail_option_set(ctx, "beta", "0.2"));
    for (unsigned long seed = 1; seed <= test_rounds(1); seed++) {
        struct flow_trace trace = trace_begin(scratch, "start,duration,bytes\n");
        double replayed = write_and_replay(&trace, law, utilisation, seed);
        double ratio = fitted_overflow(&trace) / replayed;
        size_t bands = fitted_count(&trace);
        assert_true(buftail_option_set(ctx, "no-rate-bands", NULL));
        double averaged = fitted_overflow(&trace) / replayed;
        buftail_option_clear(ctx, "no-rate-bands");
        print_message("%s: replay %.2g; %zu bands give %.2f times that, one rate %.2g\n", name,
                      replayed, bands, ratio, averaged);
        assert_true(ratio > 0.5 && ratio < 2 && averaged < 0.5);
        trace_free(&trace);
    }
}

static void two_rates_agree(void **state) { assert_agrees(*state, "two rates", two_rates, 0.45); }
static void lognormal_rates_agree(void **state) {
    assert_agrees(*state, "lognormal rates", lognormal_rates, 0.55);
}
static void transfers_agree(void **state) { assert_agrees(*state, "transfers", transfers, 0.45); }

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(two_rates_agree),
        scratch_test(lognormal_rates_agree),
        scratch_test(transfers_agree),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
