#include "fluid/search/census.h"

#include "fluid/replay.h"
#include "knapsack/costs.h"

/* A replay takes time in proportion to the stages; this many are spent on one victim. */
static const double DEFAULT_STAGES = 8000;
static const double REPLAY_EFFORT = 0.002;
static const double VISITS_PER_REPLAY = 500;

enum { MOST_FLOWS = 8 };

struct census {
    buftail_context *ctx;
    const struct inflow *inflow;
    struct schedule_trial *trial;
    struct timed_sessions chosen[MOST_FLOWS];
    double cost, next_cost; /* of the schedules in hand, and the least above that */
    double room;            /* for more schedules, in the counting pass */
    double visits_left;     /* each new cost passes all cheaper schedules again */
    bool counting;
};

/* Whether the queue is stable, and was overloaded more than the best so far. */
static bool primed_more(const struct census *census, int queue, int best) {
    const struct search_index *index = census->inflow->index;
    const struct queue *queues = index->network->queues;
    const double *peaks = census->trial->peak_inputs;
    if (queue == census->trial->queue || reaches(index->mean_input[queue], queues[queue].capacity))
        return false;
    return overloads(peaks[queue] / queues[queue].capacity,
                     best == NONE ? 1 : peaks[best] / queues[best].capacity);
}

/* The most overloaded queue on a route to the victim; NONE if there is none. */
static int primed_queue(const struct census *census) {
    int best = NONE;
    for (int b = 1; b < census->inflow->branch_count; b++)
        if (primed_more(census, census->inflow->branches[b].queue, best))
            best = census->inflow->branches[b].queue;
    return best;
}

/* A short replay finds the primed queue, which the trial has to be told. */
static bool replay_chosen(struct census *census, int count) {
    struct schedule_trial *trial = census->trial;
    trial->schedule.count = 0;
    if (!schedule_append(census->ctx, &trial->schedule, census->chosen, count))
        return false;
    struct replay_request request = {.schedule = &trial->schedule,
                                     .queue = trial->queue,
                                     .via = trial->queue,
                                     .until_overload = true,
                                     .effort = REPLAY_EFFORT,
                                     .peak_inputs = trial->peak_inputs};
    struct replay replay;
    bool replayed = replay_run(census->ctx, trial->network, request, &replay);
    int via = replayed && replay.overloaded ? primed_queue(census) : NONE;
    replay_free(&replay);
    return replayed && (via == NONE || trial_run(census->ctx, trial, via));
}

static bool primes(const struct census *census, int count) {
    for (int i = 0; i < count; i++)
        if (isfinite(census->chosen[i].end))
            return true;
    return false;
}

/* Visits the chosen sessions, and all that add flows from `first` on. False ends the pass. */
static bool visit(struct census *census, int count, int first, double cost) {
    const struct search_index *index = census->inflow->index;
    if (--census->visits_left < 0)
        return false;
    if (cheaper(census->cost, cost)) {
        census->next_cost = fmin(census->next_cost, cost);
        return true;
    }
    if (census->counting && --census->room < 0)
        return false;
    if (!census->counting && !cheaper(cost, census->cost) && primes(census, count) &&
        (!replay_chosen(census, count) || census->trial->passed))
        return false;
    for (int i = first; count < MOST_FLOWS && i < index->heavy_count; i++) {
        struct heavy_flow heavy = index->heavy[i];
        double spent = cost;
        for (int64_t n = 1; (double)n <= heavy.limit && !cheaper(census->cost, spent); n++) {
            spent = cost + (double)n * index->profiles[heavy.profile].cost;
            census->chosen[count] = (struct timed_sessions){heavy.flow, n, 0, PRIMING_END};
            if (!visit(census, count + 1, i + 1, spent))
                return false;
            census->chosen[count].end = INFINITY;
            if (!visit(census, count + 1, i + 1, spent))
                return false;
        }
    }
    return true;
}

bool search_census(buftail_context *ctx, const struct inflow *inflow, double floor, double below,
                   struct schedule_trial *trial) {
    double most = trial->effort * DEFAULT_STAGES / trial->network->stage_count;
    if (most < inflow->index->heavy_count)
        return true;
    struct census census = {.ctx = ctx,
                            .inflow = inflow,
                            .trial = trial,
                            .next_cost = floor,
                            .visits_left = VISITS_PER_REPLAY * most};
    trial->passed = false;
    bool going = true;
    while (going && cheaper(census.next_cost, fmin(below, trial->best.kappa))) {
        census.cost = census.next_cost;
        census.next_cost = INFINITY;
        census.room = most;
        census.counting = true;
        going = visit(&census, 0, 0, 0);
        census.counting = false;
        going = going && visit(&census, 0, 0, 0);
    }
    return keep_going(ctx);
}
