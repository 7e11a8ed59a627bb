#include "studies/mux/check.h"

#include "studies/mux/buffers.h"

/* Unless a time is asked for, a run lasts for this many sessions, On periods and bursts. */
static const double USUAL_ARRIVALS = 4e6;

struct checker {
    buftail_context *ctx;
    buftail_model *model; /* one node, which every class visits */
    struct simulation_request request;
};

static double usual_time(const struct queue_input *input) {
    double arrivals = 0;
    for (int i = 0; i < input->class_count; i++)
        arrivals += input->classes[i].load / mean_volume(&input->classes[i]);
    return USUAL_ARRIVALS / arrivals;
}

/* Regulated sources follow the profile that the point's estimates assume. */
static struct simulation *simulate(struct checker *checker, const struct mux_point *point,
                                   double buffer, const struct buffer_size *levels,
                                   int level_count) {
    checker->model->nodes[0].capacity = point->solution->capacity;
    checker->model->nodes[0].buffer = buffer;
    struct simulation_request request = checker->request;
    request.levels = levels;
    request.level_count = level_count;
    request.regulated_window = fmax(0, point->measures.window.time_scale);
    struct network *network = network_build(checker->ctx, checker->model, 0);
    struct simulation *run = network ? simulation_run(checker->ctx, network, request) : NULL;
    network_free(network);
    return run;
}

static bool check_tails(struct checker *checker, struct mux_point *points, int count) {
    struct buffer_size levels[MOST_BUFFERS] = {0};
    for (int i = 0; i < count; i++)
        levels[i].amount = points[i].buffer;
    struct simulation *run = simulate(checker, points, INFINITY, levels, count);
    if (!run)
        return false;
    for (int i = 0; i < count; i++)
        points[i].simulated.tail = run->queues[0].tail[i].probability;
    simulation_free(run);
    return true;
}

/* With the same seed, a buffer that the unlimited queue never reached is never full. */
static bool check_loss(struct checker *checker, struct mux_point *point) {
    struct simulated_point *simulated = &point->simulated;
    simulated->full = simulated->tail;
    simulated->loss_rate = simulated->tail;
    simulated->loss_rate.high *= point->solution->capacity;
    if (simulated->tail.events == 0)
        return true;
    struct simulation *run =
        simulate(checker, point, point->buffer, &(struct buffer_size){.amount = point->buffer}, 1);
    if (!run)
        return false;
    simulated->full = run->queues[0].overflow;
    simulated->loss_rate = run->queues[0].loss_rate;
    simulation_free(run);
    return true;
}

static bool check_points(struct checker *checker, struct mux_study *study) {
    bool one_run = study->solution_count == 1 && study->solutions->regime != REGIME_REGULATED;
    if (one_run && !check_tails(checker, study->points, study->point_count))
        return false;
    for (int i = 0; i < study->point_count; i++)
        if ((!one_run && !check_tails(checker, &study->points[i], 1)) ||
            !check_loss(checker, &study->points[i]))
            return false;
    return true;
}

bool check_by_simulation(buftail_context *ctx, struct simulation_request request,
                         struct mux_study *study) {
    struct multiplexer mux = input_multiplexer(&study->input);
    if (multiplexer_load(&mux) == 0)
        return fail(ctx, BUFTAIL_BAD_INPUT, "the queue has no traffic to simulate");
    if (!require_durations(ctx, &mux))
        return false;
    study->simulated_time = request.time =
        request.time > 0 ? request.time : usual_time(&study->input);
    mux.capacity = study->solutions->capacity;
    struct checker checker = {ctx, one_queue_model(ctx, &mux), request};
    bool checked = checker.model && check_points(&checker, study);
    buftail_model_free(checker.model);
    return checked;
}
