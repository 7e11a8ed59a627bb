#include "topology/time/busy_hours.h"

#include <math.h>

#include "topology/states/visit.h"
#include "topology/time/history_classes.h"
#include "topology/time/queue_series.h"

struct hour_search {
    int queue_count;
    int *firsts; /* for each state and queue, the first slot of its busiest hour; or NONE */
};

static int busiest_hour_of(const struct period *period, const float *loads) {
    int busiest = NONE;
    double most = 0;
    for (int first = 0, end; first < period->slot_count; first = end) {
        end = hour_end(period, first);
        double mean = mean_rate(loads, first, end);
        busiest = mean > most ? first : busiest;
        most = fmax(most, mean);
    }
    return busiest;
}

static void search_state(buftail_context *ctx, const struct network *network, int state,
                         int threads, void *user) {
    struct hour_search *search = user;
    const struct period *period = &network->model->history->period;
    struct network_series series;
    float *loads;
    (void)threads;
    if (network_series_find(ctx, network, &series) &&
        ARENA_ARRAY(ctx, &series.arena, loads, period->slot_count))
        for (int q = 0; q < search->queue_count; q++) {
            sum_queue_series(network, &series.queues[q], loads);
            search->firsts[(size_t)state * (size_t)search->queue_count + (size_t)q] =
                busiest_hour_of(period, loads);
        }
    network_series_free(&series);
}

static const double *loads_in_hour(buftail_context *ctx, struct arena *arena,
                                   const buftail_model *model, int first) {
    int end = hour_end(&model->history->period, first);
    double *loads;
    if (!ARENA_ARRAY(ctx, arena, loads, model->class_count))
        return NULL;
    for (int c = 0; c < model->class_count; c++) {
        const struct traffic_class *traffic = &model->classes[c];
        double rate = traffic->series ? mean_rate(traffic->series->rates, first, end) : NAN;
        loads[c] = !traffic->series || isnan(rate) ? class_mean_load(traffic)
                                                   : traffic->load * rate / traffic->series->busy;
    }
    return loads;
}

/* What is known of an hour, by its first slot. */
struct hour {
    const double *class_loads;
    int states_seen; /* the last state that has it, plus 1 */
};

bool add_busy_hours(buftail_context *ctx, int threads, struct state_list *states) {
    const buftail_model *model = states->intact->model;
    if (!model->history)
        return true;
    int count = states->count;
    struct arena arena = {0};
    struct hour_search search = {.queue_count = states->intact->queue_count};
    struct hour *hours;
    bool added =
        ARENA_ARRAY(ctx, &arena, search.firsts, (size_t)count * (size_t)search.queue_count) &&
        ARENA_ARRAY(ctx, &arena, hours, model->history->period.slot_count) &&
        visit_networks(ctx,
                       &(struct state_visit){.states = states, .threads = threads, .user = &search},
                       search_state);
    for (size_t i = 0; added && i < (size_t)count * (size_t)search.queue_count; i++) {
        int first = search.firsts[i], state = (int)(i / (size_t)search.queue_count);
        if (first == NONE || first == model->busiest_slot || hours[first].states_seen > state)
            continue;
        hours[first].states_seen = state + 1;
        if (!hours[first].class_loads)
            hours[first].class_loads = loads_in_hour(ctx, &states->outages.arena, model, first);
        added = hours[first].class_loads &&
                add_state(ctx, states,
                          (struct network_state){states->items[state].outage,
                                                 hours[first].class_loads, 0});
    }
    arena_free(&arena);
    return added;
}
