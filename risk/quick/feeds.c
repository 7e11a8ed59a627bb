#include "risk/quick/feeds.h"

#include <stdlib.h>

/* The traffic that comes straight from one queue, or from none. */
struct feed {
    int queue;
    double capacity, peak;
    double *loads; /* for each of the fed queue's profiles */
};

struct feeds {
    struct arena arena;
    struct feed *items;
    int count;
    size_t room;
};

static void feeds_free(struct feeds *feeds) {
    free(feeds->items);
    arena_free(&feeds->arena);
}

static struct feed *feed_from(buftail_context *ctx, const struct network *network, int queue,
                              size_t profile_count, struct feeds *feeds) {
    for (int i = 0; i < feeds->count; i++)
        if (feeds->items[i].queue == queue)
            return &feeds->items[i];
    struct feed feed = {queue, queue == NONE ? INFINITY : network->queues[queue].capacity, 0, NULL};
    if (!ARENA_ARRAY(ctx, &feeds->arena, feed.loads, profile_count) ||
        !RESERVE(ctx, feeds->items, feeds->room, feeds->count + 1))
        return NULL;
    feeds->items[feeds->count] = feed;
    return &feeds->items[feeds->count++];
}

static double peak_of(const struct network_loads *loads, struct profile_load item) {
    struct traffic_class traffic =
        profile_with_load(&loads->profiles.items[item.profile], item.load);
    return class_peak(&traffic);
}

static bool gather_feeds(buftail_context *ctx, const struct network_loads *loads, int queue,
                         struct feeds *feeds) {
    const struct network *network = loads->network;
    const struct profile_load *own = loads->queues.items + loads->queues.first[queue];
    size_t count = loads->queues.first[queue + 1] - loads->queues.first[queue];
    for (int k = network->queue_first[queue]; k < network->queue_first[queue + 1]; k++) {
        int s = network->queue_stages[k], parent = network->stages[s].parent;
        struct feed *feed = feed_from(
            ctx, network, parent == NONE ? NONE : network->stages[parent].queue, count, feeds);
        if (!feed)
            return false;
        size_t place = 0;
        for (size_t i = loads->stages.first[s]; i < loads->stages.first[s + 1]; i++) {
            while (own[place].profile != loads->stages.items[i].profile)
                place++;
            feed->loads[place] += loads->stages.items[i].load;
            feed->peak += peak_of(loads, loads->stages.items[i]);
        }
    }
    return true;
}

/* The most that can reach a queue if each feeder sends at its capacity. */
static bool simple_peak(buftail_context *ctx, const struct network_loads *loads, int queue,
                        double *peak) {
    struct feeds feeds = {0};
    bool gathered = gather_feeds(ctx, loads, queue, &feeds);
    *peak = 0;
    for (int i = 0; gathered && i < feeds.count; i++)
        if (feeds.items[i].peak > 0)
            *peak += feeds.items[i].queue == NONE ? feeds.items[i].peak : feeds.items[i].capacity;
    feeds_free(&feeds);
    return gathered;
}

/* A queue that can hold a backlog may release any feed at its full capacity. One that cannot passes
 * on what it gets. This follows the traffic back through the latter, and adds up the peaks. */
struct peak_search {
    const struct network_loads *loads;
    signed char *backlogs; /* for each queue: 1 if it may hold one, -1 if not, 0 if not yet known */
    bool *counted;         /* queues whose capacity is in the sum */
};

static bool may_backlog(buftail_context *ctx, struct peak_search *search, int queue) {
    const struct network_loads *loads = search->loads;
    if (search->backlogs[queue] == 0) {
        double peak = INFINITY;
        simple_peak(ctx, loads, queue, &peak);
        search->backlogs[queue] = overloads(peak, loads->network->queues[queue].capacity) ? 1 : -1;
    }
    return search->backlogs[queue] > 0;
}

static double traced_peak(buftail_context *ctx, struct peak_search *search, int queue) {
    const struct network_loads *loads = search->loads;
    const struct network *network = loads->network;
    double peak = 0;
    for (int k = network->queue_first[queue]; k < network->queue_first[queue + 1] && isfinite(peak);
         k++) {
        int s = network->queue_stages[k], from = network->stages[s].parent;
        if (!(network->stages[s].load > 0))
            continue;
        while (from != NONE && !may_backlog(ctx, search, network->stages[from].queue))
            from = network->stages[from].parent;
        for (size_t i = loads->stages.first[s]; from == NONE && i < loads->stages.first[s + 1]; i++)
            peak += peak_of(loads, loads->stages.items[i]);
        if (from != NONE && !search->counted[network->stages[from].queue]) {
            search->counted[network->stages[from].queue] = true;
            peak += network->queues[network->stages[from].queue].capacity;
        }
    }
    return peak;
}

bool is_shielded(buftail_context *ctx, const struct network_loads *loads, int queue,
                 bool *shielded) {
    const struct network *network = loads->network;
    double peak, capacity = network->queues[queue].capacity;
    if (!simple_peak(ctx, loads, queue, &peak))
        return false;
    *shielded = !overloads(peak, capacity);
    if (*shielded || isinf(peak))
        return true;
    struct peak_search search = {loads, allocate(ctx, (size_t)network->queue_count, 1),
                                 allocate(ctx, (size_t)network->queue_count, sizeof(bool))};
    if (search.backlogs && search.counted)
        *shielded = !overloads(traced_peak(ctx, &search, queue), capacity);
    free(search.backlogs);
    free(search.counted);
    return keep_going(ctx);
}

/* A feed's share of each term of the fed queue's workload. */
struct clipping {
    const struct feeds *feeds;
    const struct multiplexer *mux;
    const struct workload *workload;
};

static struct cumulants feed_cumulants(const struct clipping *clipping, const struct feed *feed,
                                       double theta) {
    struct cumulants sum = {0};
    for (int p = 0; p < clipping->mux->class_count; p++) {
        if (!(feed->loads[p] > 0 && clipping->mux->classes[p].load > 0))
            continue;
        double share = feed->loads[p] / clipping->mux->classes[p].load;
        struct cumulants term = term_cumulants(&clipping->workload->terms[p], theta);
        sum.value += share * term.value;
        sum.mean += share * term.mean;
        sum.variance += share * term.variance;
    }
    return sum;
}

/* log E exp(theta min(A, most)), to first order: beyond the tilt that fills the feeder, a stronger
 * one adds nothing to the feed. Returns it as the value, with the mean that gets through. */
static struct cumulants clipped_cumulants(const struct clipping *clipping, const struct feed *feed,
                                          double theta) {
    double most = feed->capacity * clipping->workload->length, tilt = theta;
    struct cumulants at = feed_cumulants(clipping, feed, theta);
    if (at.mean <= most)
        return at;
    for (int step = 0; step < 30 && tilt > 0 && at.mean > most * 1.001; step++) {
        tilt = fmax(0, tilt - log(at.mean / most) * at.mean / at.variance);
        at = feed_cumulants(clipping, feed, tilt);
    }
    return (struct cumulants){at.value + (theta - tilt) * most, most, 0};
}

/* Chernoff's exponent with clipped feeds. It is convex in theta, and the mean is its slope. */
static double clipped_exponent(const struct clipping *clipping, double amount, double theta) {
    double low = 0, high = INFINITY, exponent = 0;
    for (int step = 0; step < 40 && high - low > 0.01 * low; step++) {
        struct cumulants sum = {0};
        for (int i = 0; i < clipping->feeds->count; i++) {
            struct cumulants feed = clipped_cumulants(clipping, &clipping->feeds->items[i], theta);
            sum.value += feed.value;
            sum.mean += feed.mean;
        }
        exponent = fmin(exponent, sum.value - theta * amount);
        if (step == 0 && sum.mean >= amount * 0.99)
            break;
        *(sum.mean < amount ? &low : &high) = theta;
        theta = isinf(high) ? 1.5 * theta : (low + high) / 2;
    }
    return exponent;
}

/* How much less likely, in logs, clipping makes an overflow. It may then take longer. */
static bool clipping_loss(buftail_context *ctx, struct quick_workspace *workspace,
                          const struct feeds *feeds, const struct multiplexer *mux, double buffer,
                          double shortest, double *loss) {
    struct clipping clipping = {feeds, mux, &workspace->workload};
    double unclipped = 0, best = -INFINITY;
    for (int step = 0; step < 8; step++) {
        double length = shortest * pow(3, step);
        struct saddlepoint saddle;
        if (!quick_saddlepoint(ctx, workspace, mux, length, buffer, &saddle))
            return false;
        if (step == 0)
            unclipped = saddle.log_bound;
        if (isinf(saddle.theta) || (step > 0 && saddle.log_bound < best))
            break;
        double theta = saddle.theta > 0 ? saddle.theta : 1 / (saddle.deviation + buffer);
        best = fmax(best, clipped_exponent(&clipping, mux->capacity * length + buffer, theta));
        if (best > unclipped - 0.05)
            break;
    }
    *loss = isfinite(best) ? fmax(0, unclipped - best) : 0;
    return true;
}

bool quick_estimates_of_queue(buftail_context *ctx, struct quick_workspace *workspace,
                              const struct network_loads *loads, int queue,
                              struct quick_estimate *estimate, struct quick_estimate *alone) {
    struct feeds feeds = {0};
    struct traffic_class *classes;
    double buffer = loads->network->queues[queue].buffer, loss = 0;
    bool shielded = false;
    *estimate = *alone = NO_OVERFLOW;
    if (isinf(buffer) || !is_shielded(ctx, loads, queue, &shielded) || shielded)
        return keep_going(ctx);
    bool done = ARENA_ARRAY(ctx, &feeds.arena, classes,
                            loads->queues.first[queue + 1] - loads->queues.first[queue]);
    if (done) {
        struct multiplexer mux = queue_traffic(loads, queue, classes);
        done = quick_estimate(ctx, workspace, &mux, buffer, estimate) &&
               gather_feeds(ctx, loads, queue, &feeds) &&
               (isinf(estimate->log_overflow) ||
                clipping_loss(ctx, workspace, &feeds, &mux, buffer, estimate->time_scale, &loss));
    }
    *alone = *estimate;
    estimate->log_overflow -= loss;
    estimate->overflow *= exp(-loss);
    estimate->loss_fraction *= exp(-loss);
    feeds_free(&feeds);
    return done;
}

bool quick_estimate_in_network(buftail_context *ctx, struct quick_workspace *workspace,
                               const struct network_loads *loads, int queue,
                               struct quick_estimate *estimate) {
    struct quick_estimate alone;
    return quick_estimates_of_queue(ctx, workspace, loads, queue, estimate, &alone);
}
