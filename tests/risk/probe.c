#include "tests/risk/probe.h"

void set_buffers(struct rig *rig, double buffer) {
    for (int i = 0; i < rig->model->node_count; i++)
        rig->model->nodes[i].buffer = buffer;
}

static struct sampling_request sampling_of(struct probe probe) {
    return (struct sampling_request){probe.precision > 0 ? probe.precision : 0.2,
                                     probe.min_probability > 0 ? probe.min_probability : 1e-250,
                                     probe.effort > 0 ? probe.effort : 1, probe.seed,
                                     probe.threads};
}

struct probed probe_risk(struct rig *rig, struct probe probe) {
    struct probed probed = {0};
    bool wanted[64] = {0};
    struct network *network = network_build(rig->ctx, rig->model, 0);
    assert_succeeds(rig->ctx, network);
    wanted[probe.queue == NONE ? 0 : probe.queue] = true;
    struct analysis *analysis =
        probe.analyzed
            ? analysis_run(rig->ctx, network,
                           (struct analysis_request){.wanted = wanted, .effort = 0.2, .threads = 1})
            : NULL;
    struct network_risk *risk =
        network_risk_run(rig->ctx, network,
                         (struct risk_request){.sampling = sampling_of(probe),
                                               .wanted = probe.queue == NONE ? NULL : wanted,
                                               .levels = &(struct buffer_size){probe.level, false},
                                               .level_count = probe.level > 0,
                                               .windows = &probe.window,
                                               .window_count = probe.window > 0,
                                               .analysis = analysis,
                                               .class_losses = true});
    assert_succeeds(rig->ctx, risk);
    if (risk) {
        const struct queue_risk *queue = &risk->queues[probe.queue == NONE ? 0 : probe.queue];
        probed.overflow = queue->overflow;
        probed.loss_rate = queue->loss_rate;
        probed.tail = probe.level > 0 ? queue->tail[0] : probed.tail;
        probed.window = probe.window > 0 ? queue->windows[0] : probed.window;
        for (int c = 0; c < rig->model->class_count && c < MOST_PROBED_CLASSES; c++)
            probed.class_losses[c] = risk->class_losses[c];
    }
    network_risk_free(risk);
    analysis_free(analysis);
    network_free(network);
    return probed;
}

void assert_figure(struct figure figure, double truth, double allowance) {
    double reach = truth > figure.value ? figure.high - figure.value : figure.value - figure.low;
    if (figure.method != METHOD_SAMPLED || figure.doubts ||
        !(fabs(truth - figure.value) <= 2 * reach + allowance * truth))
        fail_msg("estimated %g (%g to %g; %s, doubts %u, %lld samples), but the truth is %g",
                 figure.value, figure.low, figure.high, method_name(figure.method), figure.doubts,
                 (long long)figure.samples, truth);
}
