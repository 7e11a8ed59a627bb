/* Flows of one profile that come to a queue the same way lose the same fraction there. Each
 * fraction is of the load that entered the network, so those along a route add up. */
#include "risk/estimate/class_losses.h"

#include "fluid/simulation/gamma_interval.h"
#include "topology/service.h"

#include <stdlib.h>

/* Queues are sampled independently, so their variances add. */
struct loss_sum {
    double value, variance, largest;
    double unsampled_high; /* the upper ends of figures without samples, beyond their values */
    double unsampled_low;  /* the sum of their lower ends */
    unsigned doubts;
    enum figure_method method;
};

static int replayed_before(const struct network *network, const struct event_estimate *estimate,
                           int stage) {
    for (int s = network->stages[stage].parent; s != NONE && estimate->replayed_count > 0;
         s = network->stages[s].parent)
        for (int i = 0; i < estimate->replayed_count; i++)
            if (estimate->replayed[i] == network->stages[s].queue)
                return estimate->replayed[i];
    return NONE;
}

static void add_queue(const struct network *network, const struct event_estimate *estimate,
                      int stage, int from, int profile, struct loss_sum *sum) {
    const struct figure *loss = &estimate->loss_rate;
    double load = network->queues[network->stages[stage].queue].load;
    sum->method = loss->method > sum->method ? loss->method : sum->method;
    if (loss->method != METHOD_SAMPLED) {
        sum->value += loss->value / load;
        sum->unsampled_high += (loss->high - loss->value) / load;
        sum->unsampled_low += loss->low / load;
        sum->doubts |= loss->doubts;
        return;
    }
    for (const struct loss_share *share = estimate->shares;
         share < estimate->shares + estimate->share_count; share++) {
        if (share->profile != profile || share->from != from)
            continue;
        double fraction = fmax(0, share->loss_rate) / share->load;
        sum->doubts |= fraction > 0.1 * sum->value ? loss->doubts : 0;
        sum->value += fraction;
        sum->variance += share->variance / (share->load * share->load);
        sum->largest = fmax(sum->largest, share->largest / share->load);
    }
}

static struct figure figure_of(struct loss_sum sum, struct sampling_request sampling) {
    struct gamma_interval interval = gamma_interval(sum.value, sum.variance, sum.largest, 1.959964);
    struct figure figure = {fmin(1, sum.value),
                            fmin(1, sum.variance > 0 ? interval.low : sum.unsampled_low),
                            fmin(1, interval.high + sum.unsampled_high),
                            sum.method,
                            sum.doubts & ~(unsigned)DOUBT_IMPRECISE,
                            0};
    /* The precision is that of the queues; a class is marked only where it is far from it. */
    if (sum.method == METHOD_SAMPLED &&
        interval.high - interval.low > 4 * sampling.precision * figure.value)
        figure.doubts |= DOUBT_IMPRECISE;
    return figure;
}

/* The paths of one class share queues, so their deviations add. */
static void add_flow(const struct network_loads *loads, const struct event_estimate *overflows,
                     const int *froms, int flow, struct loss_sum *total) {
    const struct network *network = loads->network;
    const struct flow *path = &network->flows[flow];
    struct loss_sum sum = {0};
    double share = path->load / flow_class(network, flow)->load;
    for (int s = path->last_stage; s != NONE; s = network->stages[s].parent)
        add_queue(network, &overflows[network->stages[s].queue], s, froms[s],
                  loads->profiles.of_class[path->traffic], &sum);
    total->value += share * sum.value;
    total->variance = pow(sqrt(total->variance) + share * sqrt(sum.variance), 2);
    total->largest += share * sum.largest;
    total->unsampled_high += share * sum.unsampled_high;
    total->unsampled_low += share * sum.unsampled_low;
    total->doubts |= sum.doubts;
    total->method = sum.method > total->method ? sum.method : total->method;
}

bool sum_class_losses(buftail_context *ctx, const struct network_loads *loads,
                      const struct event_estimate *overflows, struct sampling_request sampling,
                      struct figure *losses) {
    const struct network *network = loads->network;
    int *froms = allocate(ctx, (size_t)network->stage_count, sizeof *froms);
    if (!froms)
        return false;
    for (int s = 0; s < network->stage_count; s++)
        froms[s] = replayed_before(network, &overflows[network->stages[s].queue], s);
    for (int f = 0; f < network->flow_count && keep_going(ctx);) {
        int traffic = network->flows[f].traffic;
        struct loss_sum sum = {0};
        for (; f < network->flow_count && network->flows[f].traffic == traffic; f++)
            if (network->flows[f].load > 0)
                add_flow(loads, overflows, froms, f, &sum);
        losses[traffic] = figure_of(sum, sampling);
    }
    free(froms);
    return keep_going(ctx);
}

static bool is_at_level(const struct network_loads *loads, int profile, int level) {
    return class_level(&loads->profiles.items[profile]) == level;
}

void charge_level(const struct network_loads *loads, int queue, int level, double ahead,
                  struct event_estimate *estimate) {
    struct figure *loss = &estimate->loss_rate;
    double load = 0, fifo_loss = 0, own = fmax(0, loss->value - ahead);
    for (size_t i = loads->queues.first[queue]; i < loads->queues.first[queue + 1]; i++)
        if (is_at_level(loads, loads->queues.items[i].profile, level))
            load += loads->queues.items[i].load;
    struct loss_share *end = estimate->shares + estimate->share_count;
    for (const struct loss_share *share = estimate->shares; share < end; share++)
        fifo_loss += is_at_level(loads, share->profile, level) ? fmax(0, share->loss_rate) : 0;
    for (struct loss_share *share = estimate->shares; fifo_loss > 0 && share < end; share++) {
        double factor = loss->value / fifo_loss, doubt = share->loss_rate * ahead / fifo_loss / 2;
        share->variance = factor * factor * share->variance + doubt * doubt;
        share->largest *= factor;
        share->loss_rate *= own / fifo_loss;
    }
    /* Figures without samples are taken over the queue's whole load. */
    double scale = load > 0 ? loads->network->queues[queue].load / load : 0;
    loss->value = scale * own;
    loss->low = scale * fmax(0, loss->low - ahead);
    loss->high *= scale;
}
