#include "evaluate/period/period_engine.h"

#include "evaluate/period/burstiness.h"
#include "evaluate/period/class_shares.h"
#include "evaluate/period/pattern.h"
#include "evaluate/period/readings.h"
#include "evaluate/period/service.h"
#include "risk/network_loads.h"
#include "support/parallel.h"

#include <stdlib.h>

/* A figure is in doubt if this share of it lies in slots in which the link was full. */
static const double SATURATED_SHARE = 0.25;

struct period_run {
    struct period_survey survey;
    struct network_risk *risk;
    struct calibration *calibrations;
};

static bool covers_history(const buftail_model *model) { return model->history != NULL; }

static bool check_durations(buftail_context *ctx, const buftail_model *model) {
    for (int c = 0; c < model->class_count; c++)
        if (!check_duration(ctx, &model->classes[c]))
            return false;
    return true;
}

/* Figure 0 is the overflow, and then come the levels and the windows. */
static struct rare_event event_of(const struct period_survey *survey, int queue, int figure) {
    return figure_event(survey->request, survey->series.network, queue, figure);
}

/* The readings themselves show the intervals that last a slot or more. */
static bool is_read_off(const struct period_survey *survey, struct rare_event event) {
    return event.kind == EVENT_WINDOW && event.length >= survey->period->step;
}

/* Elastic sessions congest a queue whatever its buffer. */
static bool can_fill(const struct network_series *series, int q) {
    const struct queue_series *queue = &series->queues[q];
    for (int i = 0; i < queue->profile_count; i++)
        if (series->profiles.samples[queue->profiles[i].profile]->service.is_elastic)
            return true;
    return isfinite(series->network->queues[q].buffer);
}

static bool can_happen(const struct network_series *series, struct rare_event event) {
    const struct queue *queue = &series->network->queues[event.queue];
    return queue->load > 0 && (event.kind == EVENT_OVERFLOW
                                   ? can_fill(series, event.queue)
                                   : event.kind == EVENT_WINDOW || event.level < queue->buffer);
}

static void read_off_windows(buftail_context *ctx, void *user, int q, int worker) {
    struct period_run *run = user;
    const struct period_survey *survey = &run->survey;
    const struct risk_request *request = survey->request;
    (void)ctx;
    if (!run->risk->queues[q].studied || !(survey->periods[q].readings.overloaded > 0))
        return;
    const float *loads = surveyed_loads(survey, q, worker);
    for (int i = 0; i < request->window_count; i++) {
        if (request->windows[i] < survey->period->step)
            continue;
        double slots =
            fmin(round(request->windows[i] / survey->period->step), survey->period->slot_count);
        double share =
            fmax(0, share_of_overloaded_intervals(survey->period, loads, (int)slots,
                                                  survey->series.network->queues[q].capacity));
        run->risk->queues[q].windows[i] =
            (struct figure){share, share, share, share > 0 ? METHOD_CERTAIN : METHOD_EXACT, 0, 0};
    }
}

static void take_readings_figures(const struct period_survey *survey, int q,
                                  struct calibration *found) {
    const struct queue_survey *queue = &survey->queues[q];
    found->chance = figure_from_readings(survey->period, queue->chance,
                                         window_of(survey->series.network, queue->event),
                                         survey->request->sampling.min_probability);
    double mean = survey->periods[q].readings.mean,
           excess = queue->chance > 0 ? queue->loss_rate / queue->chance : mean;
    found->loss_rate = found->chance;
    found->loss_rate.value = queue->loss_rate;
    found->loss_rate.low *= excess;
    found->loss_rate.high = fmin(mean, found->chance.high * excess);
}

static void keep_overflow(struct period_run *run, int q) {
    const struct queue_survey *queue = &run->survey.queues[q];
    struct queue_risk *risk = &run->risk->queues[q];
    struct queue_period *period = &run->survey.periods[q];
    risk->loss_rate = run->calibrations[q].loss_rate;
    if (queue->saturated > SATURATED_SHARE * queue->chance) {
        risk->overflow.high = fmin(1, risk->overflow.high + queue->in_full - queue->saturated);
        risk->overflow.doubts |= DOUBT_SATURATED;
        risk->loss_rate.doubts |= DOUBT_SATURATED;
    }
    scale_pattern(run->survey.period, queue->chance > 0 ? risk->overflow.value / queue->chance : 0,
                  period);
    period->peak_hours = find_peak_hours(period, risk->overflow.value * period->readings.count *
                                                     run->survey.period->step);
}

static bool estimate_figure(buftail_context *ctx, struct period_run *run, int figure) {
    struct period_survey *survey = &run->survey;
    const struct network *network = survey->series.network;
    for (int q = 0; q < network->queue_count; q++) {
        struct rare_event event = survey->queues[q].event = event_of(survey, q, figure);
        survey->queues[q].is_wanted = run->risk->queues[q].studied &&
                                      can_happen(&survey->series, event) &&
                                      !is_read_off(survey, event);
    }
    struct anchors anchors = {.survey = survey};
    bool done = survey_event(ctx, survey) && calibrate(ctx, &anchors, run->calibrations);
    for (int q = 0; done && q < network->queue_count; q++) {
        if (!survey->queues[q].is_wanted)
            continue;
        if (!survey->queues[q].curve)
            take_readings_figures(survey, q, &run->calibrations[q]);
        *figure_place(survey->request, &run->risk->queues[q], figure) = run->calibrations[q].chance;
        if (figure == 0)
            keep_overflow(run, q);
    }
    done = done && (figure > 0 || !survey->request->class_losses ||
                    share_among_classes(ctx, &anchors, run->calibrations, run->risk));
    anchors_free(&anchors);
    return done;
}

static struct network_risk *run_period(buftail_context *ctx, const struct network *network,
                                       struct risk_request request) {
    struct period_run run = {.survey.request = &request,
                             .risk = network_risk_new(ctx, network, &request)};
    bool done = run.risk && check_durations(ctx, network->model) &&
                survey_begin(ctx, network, &run.risk->arena, &run.survey) &&
                ARENA_ARRAY(ctx, &run.survey.arena, run.calibrations, network->queue_count);
    for (int q = 0; done && q < network->queue_count; q++)
        run.risk->queues[q].period = run.risk->queues[q].studied ? &run.survey.periods[q] : NULL;
    for (int figure = 0; done && figure <= request.level_count + request.window_count; figure++)
        done = estimate_figure(ctx, &run, figure);
    done = done && parallel_for(ctx, (struct parallel_loop){.end = network->queue_count,
                                                            .threads = request.sampling.threads,
                                                            .run = read_off_windows,
                                                            .user = &run});
    survey_free(&run.survey);
    if (done && mark_elastic_queues(ctx, network, run.risk) &&
        add_period_service(ctx, network, request, run.risk))
        return run.risk;
    network_risk_free(run.risk);
    return NULL;
}

/* What the queues upstream hold back is taken from the busiest hour. */
static bool allow_for_feeders(buftail_context *ctx, const struct period_survey *survey,
                              struct screening *found) {
    const struct network *network = survey->series.network;
    struct arena arena = {0};
    struct screening *busy;
    bool *fed, any = false;
    bool done = ARENA_ARRAY(ctx, &arena, busy, network->queue_count) &&
                ARENA_ARRAY(ctx, &arena, fed, network->queue_count);
    for (int q = 0; done && q < network->queue_count; q++)
        any |= fed[q] = survey->queues[q].curve && survey->series.queues[q].is_fed &&
                        survey->queues[q].chance > 0;
    done = done && (!any || !model_has_sessions(network->model) ||
                    steady_engine_for(network->model)->screen(ctx, network, fed, busy));
    for (int q = 0; done && q < network->queue_count; q++) {
        if (!fed[q])
            continue;
        double loss = isinf(busy[q].alone.log_overflow)
                          ? INFINITY
                          : busy[q].alone.log_overflow - busy[q].in_network.log_overflow;
        found[q].in_network.log_overflow -= loss;
        found[q].in_network.overflow *= exp(-loss);
        found[q].in_network.loss_fraction *= exp(-loss);
    }
    arena_free(&arena);
    return done;
}

static bool screen_period(buftail_context *ctx, const struct network *network, const bool *wanted,
                          struct screening *found) {
    struct risk_request request = {.wanted = wanted};
    struct period_survey survey = {.request = &request, .is_rough = true};
    bool done =
        check_durations(ctx, network->model) && survey_begin(ctx, network, &survey.arena, &survey);
    for (int q = 0; done && q < network->queue_count; q++) {
        survey.queues[q].event = event_of(&survey, q, 0);
        survey.queues[q].is_wanted &= can_happen(&survey.series, survey.queues[q].event);
    }
    done = done && survey_event(ctx, &survey);
    for (int q = 0; done && q < network->queue_count; q++) {
        const struct queue_survey *queue = &survey.queues[q];
        struct quick_estimate quick = {
            log(queue->chance), queue->chance,
            queue->chance > 0 ? queue->loss_rate / survey.periods[q].readings.mean : 0, 0};
        double overloaded = survey.periods[q].readings.overloaded;
        if (!can_fill(&survey.series, q))
            quick = (struct quick_estimate){log(overloaded), overloaded, 0, 0};
        if (wanted[q])
            found[q] = (struct screening){quick, quick};
    }
    done = done && allow_for_feeders(ctx, &survey, found);
    survey_free(&survey);
    return done;
}

const struct overflow_engine period_engine = {covers_history, run_period, screen_period, NULL};
