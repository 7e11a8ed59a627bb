#include "risk/estimate/experiment.h"

#include "risk/tilts/design.h"

#include <stdlib.h>

enum {
    MOST_EXPONENTIAL_TILTS = 96,
    MOST_PRIMING_TILTS = 48,
    MOST_SET_TILTS = 96,
    MOST_SCHEDULE_TILTS = 160
};

/* A finite buffer is taken to forget its start in this many of its time scales. Samples check it.
 */
static const double FORGETTING_SCALES = 16;

/* In capacities. Feeders may hold back most of a larger load, and the buffer then fills slowly. */
static const double FASTEST_FILLING = 10;

/* The real periods that a sample may hold of a dominant pool, times the tolerance. */
static const double REAL_PERIODS = 20;

/* Queues that a schedule overloads before throttling are replayed, however unlikely that looks. */
static int schedule_queues(const struct network *network, const struct schedule *schedule,
                           int *queues, int count) {
    for (int i = 0; i < schedule->count; i++)
        for (int s = network->flows[schedule->items[i].flow].last_stage;
             s != NONE && count < MOST_REPLAYED; s = network->stages[s].parent) {
            int q = network->stages[s].queue;
            double input = network->queues[q].load;
            bool known = false;
            for (int k = 0; k < schedule->count; k++)
                input += flow_stage_at(network, schedule->items[k].flow, q) != NONE
                             ? timed_rate(network, schedule->items[k])
                             : 0;
            for (int k = 0; k < count; k++)
                known = known || queues[k] == q;
            if (!known && overloads(input, network->queues[q].capacity))
                queues[count++] = q;
        }
    return count;
}

bool experiment_choose_queues(buftail_context *ctx, struct quick_workspace *workspace,
                              const struct experiment_request *request,
                              struct experiment *experiment) {
    int required[MOST_REPLAYED];
    struct upstream_request choice = {request->loads,         request->scales,   required, 0,
                                      request->log_reference, request->tolerance};
    for (int i = 0; i < MOST_SCHEDULES; i++)
        choice.required_count = schedule_queues(request->loads->network, &request->schedules[i],
                                                required, choice.required_count);
    experiment->event = request->scales->event;
    return choose_upstream(ctx, workspace, &choice, &experiment->upstream);
}

static double choose_horizon(buftail_context *ctx, struct quick_workspace *workspace,
                             const struct experiment_request *request,
                             struct experiment *experiment) {
    struct scales *scales = request->scales;
    const struct queue *queue = &request->loads->network->queues[scales->event.queue];
    double log_enough = request->log_reference + log(request->tolerance / 8), memory = 0;
    double drift = fmin(fabs(queue->capacity - queue->load), FASTEST_FILLING * queue->capacity);
    double settling = queue->buffer / fmax(drift, 0.02 * queue->capacity);
    double forgetting = FORGETTING_SCALES * request->horizon_factor *
                        fmax(deciding_scale(scales)->length, settling);
    double own = scales_extend(ctx, workspace, scales, forgetting, log_enough);
    for (int q = 1; q < experiment->upstream.count; q++)
        memory = fmax(memory, experiment->upstream.queues[q].memory);
    experiment->may_remember = scales->event.kind != EVENT_WINDOW && own >= forgetting;
    struct exceedance beyond = {.log_probability = -INFINITY};
    if (own == scales->items[MOST_SCALES - 1].length && !experiment->may_remember &&
        !quick_window(ctx, workspace, &scales->mux, own, scales->event.level, &beyond))
        return NAN;
    experiment->log_beyond_horizon = beyond.log_probability + 2;
    if (scales->event.kind == EVENT_WINDOW)
        return own + memory;
    return isnan(scales_extend(ctx, workspace, scales, fmin(memory, 1e6 * own), -INFINITY))
               ? NAN
               : fmax(own, memory);
}

/* Guesses of different families cannot be compared closely, so a family loses its equal share only
 * if it is far behind, and never wholly. Flattened guesses divide that share. */
struct family {
    int first, end;
};

enum { EXPONENTIAL, SETS, OVERLOADING_SETS, PRIMING, SCHEDULES, FAMILIES };

static double best_guess(const struct tilt *tilts, struct family family) {
    return family.end > family.first ? tilts[family.first].log_guess : -INFINITY;
}

/* A priming tilt's guess is of the backlog upstream, which need not bring the event. */
static double family_share(const struct tilt *tilts, const struct family *families, int family) {
    double best = -INFINITY;
    for (int other = 0; other < FAMILIES; other++)
        if (other != PRIMING)
            best = fmax(best, best_guess(tilts, families[other]));
    double share = fmax(0.05, exp(fmin(0, best_guess(tilts, families[family]) - best + 5) / 3));
    return family == PRIMING ? share / 3 : share;
}

static struct family close_family(struct tilt_list *tilts, int first, int most, double log_least) {
    double best = -INFINITY;
    for (int j = first; j < tilts->count; j++)
        best = fmax(best, tilts->items[j].log_guess);
    keep_likeliest(tilts, first, most, fmax(log_least, best - 8));
    return (struct family){first, tilts->count};
}

static bool weigh_families(buftail_context *ctx, const struct family *families,
                           struct experiment *experiment) {
    const struct tilt *tilts = experiment->tilts.items;
    double *weights, total = 0;
    if (!ARENA_ARRAY(ctx, &experiment->arena, weights, experiment->tilts.count))
        return false;
    for (const struct family *family = families; family < families + FAMILIES; family++) {
        double sum = 0;
        for (int j = family->first; j < family->end; j++)
            sum += weights[j] = exp(0.7 * (tilts[j].log_guess - tilts[family->first].log_guess));
        for (int j = family->first; j < family->end; j++)
            total += weights[j] *= family_share(tilts, families, (int)(family - families)) / sum;
    }
    weights[0] = total > 0 ? total * fmax(0.05, 2 * exp(experiment->log_guess)) : 1;
    for (int j = experiment->tilts.count - 1; j >= 0; j--)
        weights[j] /= total + weights[0];
    experiment->first_weights = weights;
    return true;
}

/* Only the guesses of sets that overload unaided allow fully for throttling. The others can be far
 * too high, and would crowd them out of a common family. */
static bool add_set_families(const struct tilt_design *design, struct family *families) {
    struct tilt_list overloading = {0};
    bool added = add_set_tilts(design, &overloading);
    families[SETS] =
        close_family(design->list, families[EXPONENTIAL].end, MOST_SET_TILTS, -INFINITY);
    for (int j = 0; added && j < overloading.count; j++)
        added = add_tilt(design->ctx, design->subnetwork, design->list, overloading.items[j]);
    families[OVERLOADING_SETS] =
        close_family(design->list, families[SETS].end, MOST_SET_TILTS, -INFINITY);
    tilt_list_free(&overloading);
    return added;
}

static bool choose_tilts(struct tilt_design *design, const struct experiment_request *request,
                         struct experiment *experiment) {
    struct tilt_list *tilts = &experiment->tilts;
    struct family families[FAMILIES];
    if (!add_tilt(design->ctx, design->subnetwork, tilts, (struct tilt){0}) ||
        !add_exponential_tilts(design))
        return false;
    families[EXPONENTIAL] = close_family(tilts, 1, MOST_EXPONENTIAL_TILTS, -INFINITY);
    experiment->log_guess = tilts->count > 1 ? tilts->items[1].log_guess : -INFINITY;
    design->log_reference =
        fmin(design->log_reference, tilts->count > 1 ? experiment->log_guess : INFINITY);
    double log_least = design->log_reference - 12;
    if (!add_set_families(design, families) || !add_priming_tilts(design))
        return false;
    families[PRIMING] =
        close_family(tilts, families[OVERLOADING_SETS].end, MOST_PRIMING_TILTS, log_least);
    for (int i = 0; i < MOST_SCHEDULES; i++)
        if (!add_schedule_tilts(design, request->loads, &request->schedules[i]))
            return false;
    families[SCHEDULES] =
        close_family(tilts, families[PRIMING].end, MOST_SCHEDULE_TILTS, log_least);
    return weigh_families(design->ctx, families, experiment);
}

bool experiment_prepare(buftail_context *ctx, struct quick_workspace *workspace,
                        const struct experiment_request *request, struct experiment *experiment) {
    struct subnetwork *subnetwork = &experiment->subnetwork;
    struct traffic_class *classes;
    double horizon = choose_horizon(ctx, workspace, request, experiment);
    if (isnan(horizon) ||
        !subnetwork_build(ctx, &experiment->arena, request->loads, &experiment->upstream,
                          request->regulated_window, subnetwork) ||
        !timeline_build(ctx, &experiment->arena, workspace, request->scales, subnetwork, horizon,
                        request->tolerance, &experiment->timeline) ||
        !ARENA_ARRAY(ctx, &experiment->arena, classes, subnetwork->pool_count))
        return false;
    for (int p = 0; p < subnetwork->pool_count; p++)
        classes[p] = subnetwork->pools[p].traffic;
    struct arena scratch = {0};
    struct tilt_design design = {ctx,
                                 &scratch,
                                 workspace,
                                 request->scales,
                                 subnetwork,
                                 &experiment->timeline,
                                 {classes, subnetwork->pool_count, subnetwork->queues[0].capacity},
                                 request->log_reference,
                                 &experiment->tilts,
                                 &experiment->seldom_drawn};
    experiment->seldom_drawn = 0;
    bool chosen = choose_tilts(&design, request, experiment);
    arena_free(&scratch);
    return chosen && sampler_build(ctx, subnetwork, &experiment->timeline, &experiment->tilts,
                                   REAL_PERIODS / request->tolerance, &experiment->sampler);
}

void experiment_free(struct experiment *experiment) {
    sampler_free(&experiment->sampler);
    tilt_list_free(&experiment->tilts);
    arena_free(&experiment->arena);
}
