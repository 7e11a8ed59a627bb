/* A queue v bears on the event in two ways. It throttles: its influence is the chance that it is
 * overloaded under the event's tilt, times what it then takes from the event. And it releases: the
 * chance that it holds a backlog, times the gain from that volume arriving at once. A queue that
 * feeds v bears on v's overload in the first way. */
#include "risk/estimate/upstream.h"

#include "formulas/logs.h"
#include "risk/quick/feeds.h"

#include <string.h>

enum { RELEASE_STEPS = 8 };

/* A queue's input rate, given the event and its own overload. */
struct overload_state {
    double chance, excess;
    double sensitivity; /* of the event's logarithm to a rate that is taken from this queue */
    double *factors;    /* for each of its profiles, over the mean load */
};

struct candidate {
    double influence, log_release, log_gain;
    struct overload_state state;
    bool decided;
};

struct chooser {
    buftail_context *ctx;
    struct arena arena;
    struct quick_workspace *workspace;
    const struct network_loads *loads;
    const struct scales *scales;
    double log_reference, least_influence;
    struct candidate *candidates; /* for each queue */
    double **through;             /* for each queue: what it sends on to the one in hand, or NULL */
    struct traffic_class *classes;
};

static const struct profile_load *profiles_at(const struct network_loads *loads, int queue,
                                              int *count) {
    *count = (int)(loads->queues.first[queue + 1] - loads->queues.first[queue]);
    return loads->queues.items + loads->queues.first[queue];
}

static int place_of(const struct profile_load *items, int count, int profile) {
    int low = 0;
    for (int high = count - 1; low < high;) {
        int middle = (low + high) / 2;
        if (items[middle].profile < profile)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* For each queue upstream, its load that goes on to `queue`, by the latter's profiles. */
static bool trace_loads(struct chooser *chooser, struct arena *arena, int queue) {
    const struct network_loads *loads = chooser->loads;
    const struct network *network = loads->network;
    int count;
    const struct profile_load *own = profiles_at(loads, queue, &count);
    memset(chooser->through, 0, (size_t)network->queue_count * sizeof *chooser->through);
    for (int k = network->queue_first[queue]; k < network->queue_first[queue + 1]; k++) {
        int stage = network->queue_stages[k];
        for (size_t i = loads->stages.first[stage]; i < loads->stages.first[stage + 1]; i++) {
            int place = place_of(own, count, loads->stages.items[i].profile);
            for (int s = network->stages[stage].parent; s != NONE; s = network->stages[s].parent) {
                double **through = &chooser->through[network->stages[s].queue];
                if (!*through && !ARENA_ARRAY(chooser->ctx, arena, *through, count))
                    return false;
                (*through)[place] += loads->stages.items[i].load;
            }
        }
    }
    return true;
}

static double burst_load(const struct multiplexer *mux) {
    double load = 0;
    for (int i = 0; i < mux->class_count; i++)
        load += mux->classes[i].model == TRAFFIC_BURSTS ? mux->classes[i].load : 0;
    return load;
}

/* The chance that the input rate exceeds the capacity, and by how much. */
static bool instant_overload(struct chooser *chooser, const struct multiplexer *mux,
                             struct overload_state *state, double *theta) {
    struct saddlepoint saddle;
    double instant = instant_length(mux), bursts = burst_load(mux);
    if (!quick_saddlepoint(chooser->ctx, chooser->workspace, mux, instant, 0, &saddle))
        return false;
    *theta = isinf(saddle.theta) || bursts > 0 ? 0 : saddle.theta;
    state->chance = exp(saddle.log_estimate);
    state->excess = saddle.deviation / (1 + *theta * saddle.deviation) / instant +
                    fmax(0, multiplexer_load(mux) - mux->capacity);
    state->sensitivity = *theta * instant;
    if (bursts > 0) {
        state->chance = fmin(1, multiplexer_load(mux) / mux->capacity);
        state->excess = mux->capacity;
    }
    return true;
}

/* The factors by which a tilt raises the loads in the workspace's workload. */
static double *tilted_factors(struct chooser *chooser, const struct multiplexer *untilted,
                              double theta) {
    const struct workload *workload = &chooser->workspace->workload;
    double *factors;
    if (!ARENA_ARRAY(chooser->ctx, &chooser->arena, factors, untilted->class_count))
        return NULL;
    for (int p = 0; p < untilted->class_count; p++) {
        double work = untilted->classes[p].load * workload->length;
        factors[p] = work > 0 ? fmax(1, term_cumulants(&workload->terms[p], theta).mean / work) : 1;
    }
    return factors;
}

/* The traffic of `feeder` when that which goes on to `fed` is raised by the latter's factors. */
static struct multiplexer raised_traffic(struct chooser *chooser, int feeder, int fed,
                                         double *through, bool *bursts) {
    struct multiplexer mux = queue_traffic(chooser->loads, feeder, chooser->classes);
    int count, feeder_count;
    const struct profile_load *own = profiles_at(chooser->loads, fed, &count);
    const struct profile_load *theirs = profiles_at(chooser->loads, feeder, &feeder_count);
    *through = 0;
    for (int p = 0; p < count; p++) {
        double load = chooser->through[feeder][p],
               factor = chooser->candidates[fed].state.factors[p];
        if (load == 0)
            continue;
        struct traffic_class *traffic =
            &chooser->classes[place_of(theirs, feeder_count, own[p].profile)];
        traffic->load = fmin(traffic->load + load * (factor - 1), class_peak(traffic));
        *through += load * factor;
        *bursts = *bursts || traffic->model == TRAFFIC_BURSTS;
    }
    return mux;
}

static bool weigh_throttling(struct chooser *chooser, int feeder, int fed, double weight) {
    struct candidate *candidate = &chooser->candidates[feeder];
    struct overload_state state;
    double through, theta, sensitivity = chooser->candidates[fed].state.sensitivity;
    bool bursts = false;
    struct multiplexer mux = raised_traffic(chooser, feeder, fed, &through, &bursts);
    if (!instant_overload(chooser, &mux, &state, &theta))
        return false;
    double share = fmin(1, through / fmax(mux.capacity, multiplexer_load(&mux)));
    double influence =
        weight * (bursts ? 1 : state.chance * fmin(20, sensitivity * state.excess * share));
    if (influence <= candidate->influence)
        return true;
    candidate->influence = influence;
    if (influence < chooser->least_influence)
        return true;
    mux = queue_traffic(chooser->loads, feeder, chooser->classes);
    state.sensitivity = fmax(state.sensitivity, sensitivity * share);
    state.factors = tilted_factors(chooser, &mux, theta);
    candidate->state = state;
    return state.factors != NULL;
}

/* How the held traffic can leave: `boost` times as fast as it came, on top of its own rate. */
struct release_shape {
    double through, boost;
};

/* The most by which the event's chance rises if this volume comes early, in logs. */
static double log_release_gain(const struct chooser *chooser, struct release_shape shape,
                               double volume) {
    double best = -INFINITY;
    for (int i = 0; i < chooser->scales->count && i <= chooser->scales->deciding + 1; i++) {
        const struct time_scale *scale = &chooser->scales->items[i];
        double added = fmin(volume, scale->length * shape.through * shape.boost);
        double gain = scale_sensitivity(scale) * added;
        double spare = (chooser->scales->mux.capacity - multiplexer_load(&chooser->scales->mux)) *
                       scale->length;
        if (isinf(scale->saddle.theta))
            best = added > spare + chooser->scales->event.level ? 0 : best;
        else
            best = fmax(best, scale->saddle.log_estimate + (gain < 30 ? log(expm1(gain)) : gain));
    }
    return fmin(0, best) - chooser->log_reference;
}

/* While a short backlog drains, the input can fall by only a session or two. */
static double release_boost(const struct multiplexer *mux, double through, double delay) {
    double fall = 0;
    for (int i = 0; i < mux->class_count; i++) {
        const struct traffic_class *traffic = &mux->classes[i];
        if (traffic->model == TRAFFIC_BURSTS)
            fall = INFINITY;
        else if (class_varies(traffic))
            fall = fmax(fall, 2 * traffic->rate +
                                  mux->capacity * delay * traffic->rate / mean_volume(traffic));
    }
    return fmax(0, mux->capacity / fmax(mux->capacity - fall, through) - 1);
}

static bool weigh_release(struct chooser *chooser, int feeder, int fed) {
    struct candidate *candidate = &chooser->candidates[feeder];
    const struct queue *queue = &chooser->loads->network->queues[feeder];
    double delay = queue->buffer / queue->capacity, mean_through = 0, theta;
    struct release_shape shape;
    struct overload_state busy;
    bool bursts = false;
    int count;
    profiles_at(chooser->loads, fed, &count);
    for (int p = 0; p < count; p++)
        mean_through += chooser->through[feeder][p];
    raised_traffic(chooser, feeder, fed, &shape.through, &bursts);
    struct multiplexer mux = queue_traffic(chooser->loads, feeder, chooser->classes);
    shape.through = fmin(shape.through, queue->capacity);
    shape.boost = release_boost(&mux, mean_through, delay);
    candidate->log_gain = log_release_gain(chooser, shape, shape.through * delay);
    if (candidate->log_gain < log(chooser->least_influence))
        return true;
    if (!instant_overload(chooser, &mux, &busy, &theta))
        return false;
    double log_held = log(busy.chance),
           least_volume = 0.25 / scale_sensitivity(deciding_scale(chooser->scales));
    for (int step = 0; log_held + candidate->log_gain > log(chooser->least_influence); step++) {
        double volume = ldexp(least_volume, 2 * step);
        bool last = step == RELEASE_STEPS || !(volume > 0) || 4 * volume > shape.through * delay;
        double gain = last ? candidate->log_gain : log_release_gain(chooser, shape, volume);
        struct likeliest_window held;
        candidate->log_release = log_add(candidate->log_release, log_held + gain);
        if (gain >= candidate->log_gain)
            break;
        if (!find_likeliest_window(chooser->ctx, chooser->workspace, &mux,
                                   volume / shape.through * queue->capacity, &held))
            return false;
        log_held = held.exceedance.log_probability;
    }
    return true;
}

static bool weigh_feeders(struct chooser *chooser, int fed, double weight) {
    struct arena arena = {0};
    bool own = fed == chooser->scales->event.queue, done = trace_loads(chooser, &arena, fed);
    for (int v = 0; done && v < chooser->loads->network->queue_count; v++)
        if (chooser->through[v] && !chooser->candidates[v].decided)
            done = (20 * weight < chooser->least_influence ||
                    weigh_throttling(chooser, v, fed, weight)) &&
                   (!own || weigh_release(chooser, v, fed));
    arena_free(&arena);
    return done && keep_going(chooser->ctx);
}

static double total_influence(const struct candidate *candidate) {
    return candidate->influence + exp(fmin(candidate->log_release, 200));
}

/* A finite buffer forgets once it has had time to fill or drain, an unlimited one once no busy
 * period that matters can be so old. */
static bool measure_queue(struct chooser *chooser, struct replayed_queue *kept) {
    const struct queue *queue = &chooser->loads->network->queues[kept->queue];
    struct multiplexer mux = queue_traffic(chooser->loads, kept->queue, chooser->classes);
    double variance = 0, log_enough = log(chooser->least_influence) -
                                      fmax(0, chooser->candidates[kept->queue].log_gain);
    for (int i = 0; i < mux.class_count; i++)
        variance += mux.classes[i].load *
                    (mux.classes[i].model == TRAFFIC_BURSTS
                         ? mux.capacity
                         : mux.classes[i].rate * (1 - class_activity(&mux.classes[i])));
    kept->deviation = fmax(sqrt(variance), 1e-6 * queue->capacity);
    kept->takes_bursts = burst_load(&mux) > 0;
    double longest =
        32 * queue->buffer /
        fmin(kept->deviation, fmax(fabs(queue->capacity - queue->load), 0.01 * queue->capacity));
    kept->memory = fmin(longest, 1e4 * instant_length(&mux));
    for (int step = 0; step < 45 && kept->memory < longest; step++) {
        struct saddlepoint saddle;
        if (!quick_saddlepoint(chooser->ctx, chooser->workspace, &mux, kept->memory, 0, &saddle))
            return false;
        /* An unstable queue never forgets, but what it sends soon settles. */
        if (saddle.log_bound < log_enough || (queue->load >= queue->capacity && step == 6))
            break;
        kept->memory = fmin(longest, 4 * kept->memory);
    }
    return true;
}

static int most_influential(const struct chooser *chooser, double *total) {
    int best = NONE;
    *total = 0;
    for (int v = 0; v < chooser->loads->network->queue_count; v++) {
        const struct candidate *candidate = &chooser->candidates[v];
        if (candidate->decided)
            continue;
        *total += total_influence(candidate);
        if (best == NONE ||
            total_influence(candidate) > total_influence(&chooser->candidates[best]))
            best = v;
    }
    return best;
}

static bool keep_queues(struct chooser *chooser, double tolerance, struct upstream *upstream) {
    for (int v; (v = most_influential(chooser, &upstream->left_out)) != NONE;) {
        struct candidate *candidate = &chooser->candidates[v];
        bool shielded;
        if (upstream->left_out <= tolerance || upstream->count == MOST_REPLAYED)
            break;
        candidate->decided = true;
        if (!is_shielded(chooser->ctx, chooser->loads, v, &shielded))
            return false;
        if (shielded)
            continue;
        struct replayed_queue *kept = &upstream->queues[upstream->count++];
        *kept = (struct replayed_queue){
            .queue = v, .influence = candidate->influence, .log_release = candidate->log_release};
        upstream->log_release =
            log_add(upstream->log_release, candidate->log_release + chooser->log_reference);
        if (!measure_queue(chooser, kept) ||
            (candidate->state.factors && !weigh_feeders(chooser, v, fmin(1, candidate->influence))))
            return false;
    }
    return true;
}

static bool start_at_event(struct chooser *chooser) {
    const struct scales *scales = chooser->scales;
    const struct time_scale *scale = deciding_scale(scales);
    struct saddlepoint saddle;
    for (int v = 0; v < chooser->loads->network->queue_count; v++)
        chooser->candidates[v].log_release = -INFINITY;
    struct candidate *own = &chooser->candidates[scales->event.queue];
    if (!quick_saddlepoint(chooser->ctx, chooser->workspace, &scales->mux, scale->length,
                           scales->event.level, &saddle))
        return false;
    own->decided = true;
    own->state.sensitivity = scale_sensitivity(scale) * scale->length;
    own->state.factors =
        tilted_factors(chooser, &scales->mux, isinf(saddle.theta) ? 0 : saddle.theta);
    /* Where a few sessions decide, the tilt makes the likeliest sets rarer than they are, by as
     * much as its estimate is too high. */
    double too_high =
        one_can_overload(&scales->mux) ? 0 : fmax(0, saddle.log_estimate - scales->log_estimate);
    double log_weight = (isinf(too_high) ? saddle.log_estimate : scales->log_estimate + too_high) -
                        chooser->log_reference;
    return own->state.factors &&
           weigh_feeders(chooser, scales->event.queue, exp(fmin(log_weight, 200)));
}

bool choose_upstream(buftail_context *ctx, struct quick_workspace *workspace,
                     const struct upstream_request *request, struct upstream *upstream) {
    struct chooser chooser = {.ctx = ctx,
                              .workspace = workspace,
                              .loads = request->loads,
                              .scales = request->scales,
                              .log_reference = request->log_reference,
                              .least_influence = request->tolerance / 10};
    int queues = request->loads->network->queue_count;
    *upstream = (struct upstream){
        .queues = {{.queue = request->scales->event.queue}}, .count = 1, .log_release = -INFINITY};
    bool done = ARENA_ARRAY(ctx, &chooser.arena, chooser.candidates, queues) &&
                ARENA_ARRAY(ctx, &chooser.arena, chooser.through, queues) &&
                ARENA_ARRAY(ctx, &chooser.arena, chooser.classes, request->loads->profiles.count) &&
                start_at_event(&chooser);
    for (int i = 0; done && i < request->required_count; i++) {
        struct candidate *candidate = &chooser.candidates[request->required[i]];
        candidate->influence = fmax(candidate->influence, 2 * request->tolerance);
        candidate->log_gain = -request->log_reference;
    }
    done = done && keep_queues(&chooser, request->tolerance, upstream);
    arena_free(&chooser.arena);
    return done;
}
