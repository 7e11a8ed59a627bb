#include "studies/mux/estimate.h"

#include "evaluate/overflow/network_risk.h"
#include "formulas/solution.h"
#include "studies/mux/input.h"

const struct traffic_class *class_without_duration(const struct multiplexer *mux) {
    for (int i = 0; i < mux->class_count; i++)
        if (mux->classes[i].load > 0 && isnan(mean_volume(&mux->classes[i])))
            return &mux->classes[i];
    return NULL;
}

/* Regulated sources follow the profile that the many-sources estimate assumes at this buffer. */
static double regulated_window(buftail_context *ctx, const struct multiplexer *mux, double buffer) {
    for (int i = 0; i < mux->class_count; i++)
        if (class_varies(&mux->classes[i]) && !class_is_regulated(&mux->classes[i]))
            return 0;
    struct mux_solution solution;
    struct measures found;
    bool solved = mux_solve(ctx, mux, MEASURE_BIT(MEASURE_CHERNOFF), &solution) &&
                  mux_measure(ctx, &solution, buffer, &found);
    mux_solution_free(&solution);
    return solved ? fmax(0, found.window.time_scale) : 0;
}

static struct network_risk *sample_queue(buftail_context *ctx, const struct multiplexer *mux,
                                         double buffer, struct risk_request request) {
    buftail_context quiet;
    context_init_quiet(&quiet, ctx);
    buftail_model *model = one_queue_model(&quiet, mux);
    if (!model)
        return NULL;
    model->nodes[0].buffer = buffer;
    struct network *network = network_build(&quiet, model, 0);
    struct network_risk *risk = network ? network_risk_run(&quiet, network, request) : NULL;
    network_free(network);
    buftail_model_free(model);
    return risk;
}

static bool never_waits(const struct multiplexer *mux) {
    return multiplexer_load(mux) == 0 || !overloads(multiplexer_peak(mux), mux->capacity);
}

static struct figure exactly(double value) {
    return (struct figure){value, value, value, METHOD_EXACT, 0, 0};
}

bool sample_overflow(buftail_context *ctx, struct sampling_request sampling,
                     const struct multiplexer *mux, double buffer,
                     struct queue_estimate *estimate) {
    estimate->overflow = estimate->loss_rate = exactly(0);
    if (never_waits(mux))
        return true;
    struct risk_request request = {.sampling = sampling,
                                   .regulated_window = regulated_window(ctx, mux, buffer)};
    struct network_risk *risk = sample_queue(ctx, mux, buffer, request);
    if (!risk)
        return false;
    estimate->overflow = risk->queues[0].overflow;
    estimate->loss_rate = risk->queues[0].loss_rate;
    network_risk_free(risk);
    return true;
}

bool sample_tail(buftail_context *ctx, struct sampling_request sampling,
                 const struct multiplexer *mux, double buffer, struct queue_estimate *estimate) {
    estimate->tail = exactly(never_waits(mux) ? 0 : 1);
    if (never_waits(mux) || !overloads(mux->capacity, multiplexer_load(mux)))
        return true;
    struct risk_request request = {.sampling = sampling,
                                   .levels = &(struct buffer_size){.amount = buffer},
                                   .level_count = 1,
                                   .regulated_window = regulated_window(ctx, mux, buffer)};
    struct network_risk *risk = sample_queue(ctx, mux, INFINITY, request);
    if (!risk)
        return false;
    estimate->tail = risk->queues[0].tail[0];
    network_risk_free(risk);
    return true;
}
