#include "risk/quick/overload.h"

#include "sources/law_tails.h"
#include "sources/pattern.h"

#include <stdlib.h>

enum { WEAKEST_TILT = -8, STRONGEST_TILT = 64 }; /* as powers of 2, over the amount */

static const double UNCERTAINTY = 1e-12;

/* In capacities. Faster sessions can lose much in a negligible share of the time. */
static const double FAST_SESSION = 1e3;

/* log E exp(-theta X) for the rate X of a class. A source that also sends below its peak has less,
 * by convexity. */
static double rate_transform(const struct traffic_class *traffic, double theta) {
    double step = expm1(-theta * traffic->rate);
    if (!has_sources(traffic))
        return traffic->load / traffic->rate * step;
    return fmax(-theta * traffic->load,
                (double)traffic->sources * log1p(fmin(1, class_activity(traffic)) * step));
}

/* Likewise for the work that bursts bring in this time, counting those that reach their mean. */
static double burst_transform(const struct traffic_class *traffic, double length, double theta) {
    struct law size = law_random(traffic->burst, traffic->beta);
    return traffic->load / size.mean * length * law_tail(&size, size.mean) *
           expm1(-theta * size.mean);
}

/* Chernoff's bound, in logs, on the chance that the fluid's rate is at most `amount`; or with a
 * length, that the bursts in that time bring no more. */
static double log_shortfall(const struct multiplexer *own, double amount, double length) {
    double best = 0;
    for (int power = WEAKEST_TILT; power <= STRONGEST_TILT; power++) {
        double theta = ldexp(1 / amount, power), bound = theta * amount;
        for (int i = 0; i < own->class_count; i++) {
            const struct traffic_class *traffic = &own->classes[i];
            if (traffic->load > 0 && (traffic->model == TRAFFIC_BURSTS) == (length > 0))
                bound += length > 0 ? burst_transform(traffic, length, theta)
                                    : rate_transform(traffic, theta);
        }
        best = fmin(best, bound);
    }
    return best;
}

/* With a rate above 2 C the backlog rises faster than it can ever fall. So the buffer is short of
 * full, or a window short of C T, at most twice as often as the rate is at most 2 C. */
static bool fluid_makes_certain(const struct multiplexer *own) {
    return log_shortfall(own, 2 * own->capacity, 0) < log(UNCERTAINTY / 2);
}

/* Bursts lose at least C on average while the backlog is within this of the top; or 0. */
static double overflowing_depth(const struct multiplexer *own) {
    double smallest = INFINITY, lost = 0;
    for (int i = 0; i < own->class_count; i++)
        if (own->classes[i].model == TRAFFIC_BURSTS && own->classes[i].load > 0)
            smallest = fmin(smallest, own->classes[i].burst);
    for (int i = 0; i < own->class_count && isfinite(smallest); i++) {
        const struct traffic_class *traffic = &own->classes[i];
        struct law size = law_random(traffic->burst, traffic->beta);
        if (traffic->model == TRAFFIC_BURSTS)
            lost += traffic->load / size.mean * law_tail_integral(&size, smallest);
    }
    return lost >= own->capacity ? smallest : 0;
}

/* If z + C t arrives in the last t, and C t < B - z, the backlog is above z. */
static bool bursts_make_certain(const struct multiplexer *own, struct rare_event event,
                                double buffer) {
    double level = event.level, sent = own->capacity * event.length;
    if (event.kind == EVENT_OVERFLOW)
        sent = overflowing_depth(own);
    else if (event.kind == EVENT_BACKLOG)
        sent = fmin((buffer - level) / 2, level + overflowing_depth(own));
    return sent > 0 && log_shortfall(own, level + sent, sent / own->capacity) < log(UNCERTAINTY);
}

/* A period of length x loses at least (r - C) x - B, even alone. */
static double loss_of_fast_sessions(const struct multiplexer *own, double buffer) {
    double lost = 0;
    for (int i = 0; i < own->class_count; i++) {
        const struct traffic_class *traffic = &own->classes[i];
        double excess = traffic->rate - own->capacity;
        if ((traffic->model != TRAFFIC_SESSIONS && traffic->model != TRAFFIC_ONOFF) ||
            !class_varies(traffic) || excess < FAST_SESSION * own->capacity)
            continue;
        struct law length = law_random(traffic->duration, traffic->beta);
        lost += traffic->load * excess / traffic->rate *
                law_tail_integral(&length, buffer / excess) / length.mean;
    }
    return lost;
}

/* Fills `own`, and returns the most that the other queues can add to its mean. */
static double split_traffic(const struct network_loads *loads, int queue, struct multiplexer *own,
                            struct traffic_class *classes) {
    const struct network *network = loads->network;
    double fed = 0;
    for (int k = network->queue_first[queue]; k < network->queue_first[queue + 1]; k++) {
        int s = network->queue_stages[k], parent = network->stages[s].parent;
        if (parent != NONE) {
            fed += fmin(network->stages[s].load,
                        network->queues[network->stages[parent].queue].capacity);
            continue;
        }
        for (size_t i = loads->stages.first[s]; i < loads->stages.first[s + 1]; i++)
            classes[own->class_count++] =
                profile_with_load(&loads->profiles.items[loads->stages.items[i].profile],
                                  loads->stages.items[i].load);
    }
    return fed;
}

bool find_overload_bounds(buftail_context *ctx, const struct network_loads *loads,
                          struct rare_event event, struct overload_bounds *bounds) {
    const struct network *network = loads->network;
    const struct queue *queue = &network->queues[event.queue];
    *bounds = (struct overload_bounds){.most_loss = queue->load};
    size_t room = 0;
    for (int k = network->queue_first[event.queue]; k < network->queue_first[event.queue + 1]; k++)
        room += loads->stages.first[network->queue_stages[k] + 1] -
                loads->stages.first[network->queue_stages[k]];
    struct traffic_class *classes = allocate(ctx, room, sizeof *classes);
    if (!classes)
        return false;
    struct multiplexer own = {classes, 0, queue->capacity};
    double fed = split_traffic(loads, event.queue, &own, classes), load = multiplexer_load(&own);
    double least = loss_of_fast_sessions(&own, queue->buffer);
    if (overloads(queue->load, queue->capacity)) {
        bounds->certain =
            fluid_makes_certain(&own) || bursts_make_certain(&own, event, queue->buffer);
        /* At most C is sent, and exactly C by a queue that always overflows. */
        bounds->most_loss = fmin(queue->load, load + fed) - (bounds->certain ? queue->capacity : 0);
        least = fmax(least, load - queue->capacity);
    }
    bounds->least_loss = fmin(bounds->most_loss, least);
    free(classes);
    return true;
}
