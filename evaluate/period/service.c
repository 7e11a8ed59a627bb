#include "evaluate/period/service.h"

#include "evaluate/period/hidden.h"
#include "support/order.h"
#include "topology/service.h"
#include "topology/time/history.h"

#include <stdlib.h>

/* Slots are ranked by their busiest queue. One stands for a group of at most this part of those
 * before it, so the busiest all count, and a month takes some 70. */
enum { GROUP_DIVISOR = 8 };

struct ranked_slot {
    double utilisation;
    int slot;
};

static int busiest_first(const void *left, const void *right) {
    const struct ranked_slot *a = left, *b = right;
    int sign = order_of(b->utilisation, a->utilisation);
    return sign ? sign : a->slot - b->slot;
}

/* Returns how many slots have a reading, which come first. */
static int rank_slots(const struct network_series *series, float *loads,
                      struct ranked_slot *slots) {
    const struct network *network = series->network;
    int all = network->model->history->period.slot_count, count = 0;
    for (int t = 0; t < all; t++)
        slots[t] = (struct ranked_slot){-1, t};
    for (int q = 0; q < network->queue_count; q++) {
        if (series->queues[q].term_count == 0)
            continue;
        sum_queue_series(network, &series->queues[q], loads);
        for (int t = 0; t < all; t++)
            slots[t].utilisation =
                fmax(slots[t].utilisation,
                     (loads[t] + series->queues[q].steady) / network->queues[q].capacity);
    }
    qsort(slots, (size_t)all, sizeof *slots, busiest_first);
    while (count < all && slots[count].utilisation >= 0)
        count++;
    return count > 0 ? count : 1;
}

/* Over the slots: a class's bits, and its sessions' time by the estimate and by its range. */
struct time_sums {
    double bits, time, least, most;
    double last_time,
        squares; /* the differences between groups show the error of taking one slot */
};

struct slot_sweep {
    const struct network *network;
    struct risk_request request;
    struct time_sums *sums; /* for each class */
    struct throughput *means;
};

static void add_class(struct time_sums *sums, const struct throughput *found, double load,
                      int slots) {
    double bits = load * slots, time = 1 / found->rate;
    double step = sums->bits > 0 ? (time - sums->last_time) * load * (slots - 1) : 0;
    *sums = (struct time_sums){sums->bits + bits,
                               sums->time + bits * time,
                               sums->least + bits / found->high,
                               sums->most + bits / found->low,
                               time,
                               sums->squares + step * step / 2};
}

static bool add_slots(buftail_context *ctx, const struct slot_sweep *sweep, int slot, int slots) {
    const buftail_model *model = sweep->network->model;
    struct slot_choice choice = {slot, 1, {model->history->period.step, 0, 1, 1, 1}};
    struct network_variant variant;
    struct network_risk *risk = NULL;
    if (network_in_slot(ctx, sweep->network, choice, &variant))
        risk = engine_for(&variant.model)->run(ctx, &variant.network, sweep->request);
    for (int c = 0; risk && risk->throughputs && c < model->class_count; c++) {
        const struct throughput *found = &risk->throughputs[c];
        sweep->means[c].is_unstable |= found->is_unstable;
        sweep->means[c].doubts |= found->doubts;
        if (found->rate > 0)
            add_class(&sweep->sums[c], found, class_load_in_slot(&model->classes[c], slot), slots);
    }
    network_risk_free(risk);
    variant_free(&variant);
    return keep_going(ctx);
}

static void finish_mean(const struct time_sums *sums, double rate, struct throughput *mean) {
    double error = 2 * sqrt(sums->squares);
    if (mean->is_unstable || !(sums->bits > 0))
        return;
    mean->rate = sums->bits / sums->time;
    mean->low = sums->bits / (sums->most + error);
    mean->high = sums->bits / fmax(sums->least - error, sums->bits / rate);
}

static bool find_throughputs(buftail_context *ctx, const struct network *network,
                             struct sampling_request sampling, struct network_risk *risk) {
    const buftail_model *model = network->model;
    struct network_series series;
    struct slot_sweep sweep = {.network = network};
    struct ranked_slot *slots;
    float *loads;
    bool *none;
    int all = model->history->period.slot_count;
    bool done = network_series_find(ctx, network, &series) &&
                ARENA_ARRAY(ctx, &series.arena, slots, all) &&
                ARENA_ARRAY(ctx, &series.arena, loads, all) &&
                ARENA_ARRAY(ctx, &series.arena, none, network->queue_count) &&
                ARENA_ARRAY(ctx, &series.arena, sweep.sums, model->class_count) &&
                ARENA_ARRAY(ctx, &risk->arena, risk->throughputs, model->class_count);
    int count = done ? rank_slots(&series, loads, slots) : 0;
    /* The errors of the slots' samples average out, as each has its own seed. */
    sampling.effort /= GROUP_DIVISOR;
    sweep.means = risk->throughputs;
    for (int first = 0, size; done && first < count; first += size, sampling.seed++) {
        size = (int)fmin(count - first, 1 + floor((double)first / GROUP_DIVISOR));
        sweep.request =
            (struct risk_request){.sampling = sampling, .wanted = none, .throughputs = true};
        done = add_slots(ctx, &sweep, slots[first + size / 2].slot, size);
    }
    for (int c = 0; done && c < model->class_count; c++)
        finish_mean(&sweep.sums[c], model->classes[c].rate, &risk->throughputs[c]);
    network_series_free(&series);
    return done;
}

/* The mean loads of one level at a queue. */
struct level_load {
    double fixed, elastic;
};

static void sum_level_loads(const struct network *network,
                            struct level_load (*loads)[LAST_LEVEL + 1]) {
    for (int f = 0; f < network->flow_count; f++) {
        const struct traffic_class *traffic = flow_class(network, f);
        for (int s = network->flows[f].last_stage; network->flows[f].load > 0 && s != NONE;
             s = network->stages[s].parent) {
            struct level_load *own = &loads[network->stages[s].queue][class_level(traffic)];
            *(traffic->service.is_elastic ? &own->elastic : &own->fixed) +=
                network->flows[f].load * class_mean_load(traffic) / traffic->load;
        }
    }
}

static enum elastic_load kind_of(struct level_load load) {
    if (!(load.elastic > 0))
        return NONE_ELASTIC;
    return load.fixed > 0 ? PARTLY_ELASTIC : ALL_ELASTIC;
}

/* The last level meets all traffic, so its figures follow from those of the whole. */
static bool add_level(buftail_context *ctx, const struct network *network,
                      struct risk_request request, int level,
                      struct level_load (*loads)[LAST_LEVEL + 1], struct levels_ahead *ahead,
                      struct network_risk *risk) {
    struct level_list list = model_levels(network->model);
    struct network_variant variant = {0};
    struct network_risk *part = NULL;
    bool is_last = level == list.levels[list.count - 1];
    if (!is_last && variant_up_to_level(ctx, network, level, &variant))
        part = period_engine.run(
            ctx, &variant.network,
            (struct risk_request){.sampling = request.sampling,
                                  .wanted = request.wanted,
                                  .overflow_to_settle = request.overflow_to_settle,
                                  .behind.level = level});
    for (int q = 0; keep_going(ctx) && q < network->queue_count; q++) {
        struct queue_risk *whole = &risk->queues[q], together = part ? part->queues[q] : *whole;
        double load = loads[q][level].fixed + loads[q][level].elastic;
        if (!whole->studied ||
            (!whole->priorities &&
             !ARENA_ARRAY(ctx, &risk->arena, whole->priorities, list.count)) ||
            !(load > 0))
            continue;
        together.elastic = kind_of(loads[q][level]);
        whole->priorities[whole->priority_count++] =
            next_level(&network->queues[q], level, load, &together, &ahead[q]);
    }
    network_risk_free(part);
    variant_free(&variant);
    return keep_going(ctx);
}

bool mark_elastic_queues(buftail_context *ctx, const struct network *network,
                         struct network_risk *risk) {
    if (!first_elastic_class(network->model))
        return true;
    struct level_load(*loads)[LAST_LEVEL + 1] =
        allocate(ctx, (size_t)network->queue_count, sizeof *loads);
    if (!loads)
        return false;
    sum_level_loads(network, loads);
    for (int q = 0; q < network->queue_count; q++) {
        struct level_load all = {0};
        for (int level = 1; level <= LAST_LEVEL; level++)
            all = (struct level_load){all.fixed + loads[q][level].fixed,
                                      all.elastic + loads[q][level].elastic};
        risk->queues[q].elastic = kind_of(all);
    }
    free(loads);
    return true;
}

bool add_period_service(buftail_context *ctx, const struct network *network,
                        struct risk_request request, struct network_risk *risk) {
    struct level_list list = model_levels(network->model);
    struct arena arena = {0};
    struct level_load(*loads)[LAST_LEVEL + 1];
    struct levels_ahead *ahead;
    bool by_level = list.count > 1 && !request.behind.level;
    bool done = !by_level || (ARENA_ARRAY(ctx, &arena, loads, network->queue_count) &&
                              ARENA_ARRAY(ctx, &arena, ahead, network->queue_count));
    if (done && by_level)
        sum_level_loads(network, loads);
    for (int place = 0; done && by_level && place < list.count; place++)
        done = add_level(ctx, network, request, list.levels[place], loads, ahead, risk);
    arena_free(&arena);
    return done && (!request.throughputs || !first_elastic_class(network->model) ||
                    find_throughputs(ctx, network, request.sampling, risk));
}
