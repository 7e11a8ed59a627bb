#include "evaluate/states/state_sample.h"

#include "evaluate/utilisation.h"
#include "topology/states/visit.h"

/* The quick estimate is seldom low by more than this factor. The queues that could thus beat the
 * worst sampled one are sampled too, so many at a time. */
static const double QUICK_ERROR = 1.5;
enum { RIVALS_AT_ONCE = 8 };

bool state_sample_begin(buftail_context *ctx, struct state_sample *sample) {
    int count = sample->network->queue_count;
    return ARENA_ARRAY(ctx, &sample->arena, sample->screenings, count) &&
           ARENA_ARRAY(ctx, &sample->arena, sample->wanted, count) &&
           ARENA_ARRAY(ctx, &sample->arena, sample->known, count) &&
           ARENA_ARRAY(ctx, &sample->arena, sample->judged, count);
}

bool sample_wanted(buftail_context *ctx, struct state_sample *sample, double min_probability) {
    const struct network *network = sample->network;
    bool any = false;
    for (int q = 0; q < network->named_count; q++)
        any |= sample->wanted[q] =
            sample->wanted[q] && !sample->known[q] && !network->queues[q].failed;
    struct evaluation_request request = sample->sweep->request;
    struct evaluation evaluation = {.network = network};
    request.measure.measure = BY_OVERFLOW;
    request.measure.min_throughput = 0;
    request.overflow_only = true;
    request.search.wanted = sample->wanted;
    request.search.threads = request.sampling.threads = sample->threads;
    request.sampling.min_probability = min_probability;
    if (any && evaluate(ctx, &request, &evaluation))
        for (int q = 0; q < network->named_count; q++)
            if (sample->wanted[q]) {
                sample->known[q] = true;
                sample->judged[q] = evaluation.judged[q];
            }
    evaluation_free(&evaluation);
    return keep_going(ctx);
}

static double log_estimate(const struct state_sample *sample, int queue) {
    return sample->screenings[queue].in_network.log_overflow;
}

static bool is_busier(const struct state_sample *sample, int queue, int other) {
    return without_noise(utilisation(&sample->network->queues[queue])) >
           without_noise(utilisation(&sample->network->queues[other]));
}

/* The working queue with the highest quick estimate that is not yet chosen, or NONE. */
static int next_likeliest(const struct state_sample *sample) {
    int best = NONE;
    for (int q = 0; q < sample->network->named_count; q++)
        if (!sample->wanted[q] && !sample->known[q] && !sample->network->queues[q].failed &&
            (best == NONE || log_estimate(sample, q) > log_estimate(sample, best) ||
             (log_estimate(sample, q) == log_estimate(sample, best) && is_busier(sample, q, best))))
            best = q;
    return best;
}

struct state_overflow summarise_state(const struct state_sample *sample) {
    const struct evaluation_request *request = &sample->sweep->request;
    struct state_overflow found = {.worst.queue = NONE, .gated.queue = NONE, .harmed.queue = NONE};
    double most_rise = 0;
    for (int q = 0; q < sample->network->named_count; q++) {
        if (!sample->known[q])
            continue;
        struct queue_overflow here = {q, sample->judged[q],
                                      utilisation(&sample->network->queues[q])};
        struct figure before = sample->sweep->intact[q].overflow, after = here.judged.overflow;
        if (found.worst.queue == NONE || after.value > found.worst.judged.overflow.value ||
            (after.value == found.worst.judged.overflow.value &&
             is_busier(sample, q, found.worst.queue)))
            found.worst = here;
        if (found.gated.queue == NONE ||
            is_nearer_to_failing(&here.judged, &found.gated.judged, request->measure.max_overflow))
            found.gated = here;
        if (after.value - before.value > most_rise &&
            probability_trend(figure_range(before), figure_range(after),
                              request->sampling.min_probability) == TREND_WORSE) {
            most_rise = after.value - before.value;
            found.harmed = here;
        }
    }
    return found;
}

/* The largest rise among those that sampling could tell from noise. */
static void want_likeliest_harmed(struct state_sample *sample, const struct screening *intact) {
    double most = sample->sweep->request.sampling.min_probability;
    int harmed = NONE;
    for (int q = 0; q < sample->network->named_count; q++) {
        double before = intact[q].in_network.log_overflow,
               rise = exp(log_estimate(sample, q)) - exp(before);
        if (log_estimate(sample, q) > before + log(QUICK_ERROR) && rise > most) {
            most = rise;
            harmed = q;
        }
    }
    if (harmed != NONE)
        sample->wanted[harmed] = true;
}

static bool sample_worst(buftail_context *ctx, struct state_sample *sample) {
    double floor = sample->sweep->request.sampling.min_probability, least = -INFINITY;
    for (int batch = 1;; batch = RIVALS_AT_ONCE) {
        int count = 0;
        for (int next; count < batch && (next = next_likeliest(sample)) != NONE &&
                       (batch == 1 || log_estimate(sample, next) > least);
             count++)
            sample->wanted[next] = true;
        if (!sample_wanted(ctx, sample, floor) || count == 0)
            return keep_going(ctx);
        struct figure worst = summarise_state(sample).worst.judged.overflow;
        /* After the first rivals, only a clear lead over the worst so far is worth a sample. */
        least =
            batch == 1 ? log(fmax(worst.value, floor) / QUICK_ERROR) : log(fmax(worst.high, floor));
    }
}

bool find_state_overflow(buftail_context *ctx, struct state_sample *sample,
                         const struct screening *intact, struct state_overflow *found) {
    double limit = sample->sweep->request.measure.max_overflow;
    want_likeliest_harmed(sample, intact);
    if (!sample_worst(ctx, sample))
        return false;
    *found = summarise_state(sample);
    if (isnan(limit) || found->gated.judged.is_overloaded ||
        found->gated.judged.overflow.low > limit)
        return true;
    /* The gate needs an upper end for every queue. Those far below the limit need only be shown
     * to be. */
    for (int q = 0; q < sample->network->named_count; q++)
        sample->wanted[q] = true;
    if (!sample_wanted(ctx, sample, limit / 4))
        return false;
    struct state_overflow all = summarise_state(sample);
    if (all.worst.judged.overflow.method != METHOD_NEGLIGIBLE &&
        all.worst.judged.overflow.value > found->worst.judged.overflow.value)
        found->worst = all.worst;
    found->gated = all.gated;
    return true;
}
