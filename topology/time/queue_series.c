#include "topology/time/queue_series.h"

#include "topology/time/history.h"

#include <math.h>
#include <stdlib.h>

static const double MOST_FILLED_SHARE = 0.1;

/* The classes of one demand lie together, so only the last term can be theirs. */
static bool add_term(buftail_context *ctx, struct queue_series *queue,
                     const struct load_series *series, double load) {
    if (queue->term_count == 0 || queue->terms[queue->term_count - 1].series != series) {
        if (!RESERVE(ctx, queue->terms, queue->term_room, queue->term_count + 1))
            return false;
        queue->terms[queue->term_count++] = (struct series_term){series, 0};
    }
    queue->terms[queue->term_count - 1].factor += load / series->busy;
    return true;
}

static struct queue_profile *profile_at(buftail_context *ctx, struct queue_series *queue,
                                        int profile, bool varies) {
    for (int i = 0; i < queue->profile_count; i++)
        if (queue->profiles[i].profile == profile && queue->profiles[i].varies == varies)
            return &queue->profiles[i];
    if (!RESERVE(ctx, queue->profiles, queue->profile_room, queue->profile_count + 1))
        return NULL;
    queue->profiles[queue->profile_count] =
        (struct queue_profile){.profile = profile, .varies = varies};
    return &queue->profiles[queue->profile_count++];
}

static bool add_flow(buftail_context *ctx, struct network_series *all, const struct flow *flow) {
    const struct network *network = all->network;
    const struct traffic_class *traffic = &network->model->classes[flow->traffic];
    for (int s = flow->last_stage; s != NONE; s = network->stages[s].parent) {
        struct queue_series *queue = &all->queues[network->stages[s].queue];
        struct queue_profile *profile =
            profile_at(ctx, queue, all->profiles.of_class[flow->traffic], traffic->series != NULL);
        if (!profile || (traffic->series && !add_term(ctx, queue, traffic->series, flow->load)))
            return false;
        profile->load += flow->load;
        profile->class_count += profile->class_count == 0 || profile->traffic != flow->traffic;
        if (flow->load > profile->most_load) {
            profile->most_load = flow->load;
            profile->traffic = flow->traffic;
        }
        *(traffic->series ? &queue->busy : &queue->steady) += flow->load;
        if (traffic->series) {
            double before = queue->last_class == flow->traffic ? queue->last_load : 0;
            queue->hashed_share += flow->load * (2 * before + flow->load) / traffic->load;
            queue->last_class = flow->traffic;
            queue->last_load = before + flow->load;
        }
        queue->is_fed |= network->stages[s].parent != NONE;
        queue->lacks_sessions |= isnan(traffic->beta);
    }
    return true;
}

bool network_series_find(buftail_context *ctx, const struct network *network,
                         struct network_series *series) {
    *series = (struct network_series){.network = network};
    bool found = class_profiles_build(ctx, &series->arena, network->model, PROFILES_BY_LAW,
                                      &series->profiles) &&
                 ARENA_ARRAY(ctx, &series->arena, series->queues, network->queue_count);
    for (int f = 0; found && f < network->flow_count; f++)
        found = !(network->flows[f].load > 0) || add_flow(ctx, series, &network->flows[f]);
    for (int q = 0; found && q < network->queue_count; q++)
        series->queues[q].hashed_share =
            fmin(1, series->queues[q].hashed_share / series->queues[q].busy);
    return found;
}

void network_series_free(struct network_series *series) {
    for (int q = 0; series->queues && q < series->network->queue_count; q++) {
        free(series->queues[q].terms);
        free(series->queues[q].profiles);
    }
    arena_free(&series->arena);
}

static float fill_gap(const struct queue_series *series, int slot) {
    double load = 0, filled = 0, mean = 0;
    for (const struct series_term *term = series->terms; term < series->terms + series->term_count;
         term++) {
        double rate = term->series->rates[slot], usual = term->factor * term->series->mean;
        mean += usual;
        *(isnan(rate) ? &filled : &load) += isnan(rate) ? usual : term->factor * rate;
    }
    return filled > MOST_FILLED_SHARE * mean ? NAN : (float)(load + filled);
}

void sum_queue_series(const struct network *network, const struct queue_series *series,
                      float *loads) {
    const struct traffic_history *history = network->model->history;
    int count = history->period.slot_count;
    for (int t = 0; t < count; t++)
        loads[t] = history->is_chosen[t] ? 0 : NAN;
    for (const struct series_term *term = series->terms; term < series->terms + series->term_count;
         term++) {
        const float *rates = term->series->rates, factor = (float)term->factor;
        for (int t = 0; t < count; t++)
            loads[t] += factor * rates[t];
    }
    for (int t = 0; t < count && series->term_count > 1; t++)
        if (isnan(loads[t]) && history->is_chosen[t])
            loads[t] = fill_gap(series, t);
}

double class_mean_load(const struct traffic_class *traffic) {
    return traffic->series ? traffic->load * traffic->series->mean / traffic->series->busy
                           : traffic->load;
}

double class_load_in_slot(const struct traffic_class *traffic, int slot) {
    if (!traffic->series || isnan(traffic->series->rates[slot]))
        return class_mean_load(traffic);
    return traffic->load * traffic->series->rates[slot] / traffic->series->busy;
}

double queue_mean_load(const struct network *network, int queue) {
    if (!network->model->history)
        return network->queues[queue].load;
    double load = 0;
    for (int f = 0; f < network->flow_count; f++)
        for (int s = network->flows[f].last_stage; s != NONE && network->flows[f].load > 0;
             s = network->stages[s].parent)
            if (network->stages[s].queue == queue)
                load += network->flows[f].load * class_mean_load(flow_class(network, f)) /
                        flow_class(network, f)->load;
    return load;
}
