#include "fluid/replay.h"

#include "fluid/dynamics.h"

#include <stdlib.h>

/* Steps for one circuit. A segment takes less memory than two words for each step. */
static const double DEFAULT_WORK = 2e6;
static const double MOST_WORK = 2e8;

/* Even the largest circuit gets this far. */
enum { LEAST_EVENTS = 32 };

/* The slot of the queue asked about, which is kept first. */
enum { WATCHED = 0 };

static struct queue_state state_of(const struct dynamics *dynamics, int slot) {
    return (struct queue_state){dynamics_backlog(dynamics, slot), dynamics_input(dynamics, slot)};
}

static bool bends(struct queue_state before, struct queue_state now) {
    return fabs(now.input - before.input) > TIE_TOLERANCE * now.input ||
           (before.backlog > 0 && now.backlog == 0);
}

static bool record(buftail_context *ctx, struct replay *replay, struct moment now, bool always) {
    if (replay->moment_count > 0 && !always) {
        struct moment before = replay->moments[replay->moment_count - 1];
        if (!bends(before.queue, now.queue) && !bends(before.via, now.via))
            return true;
    }
    if (!RESERVE(ctx, replay->moments, replay->moment_room, replay->moment_count + 1))
        return false;
    replay->moments[replay->moment_count++] = now;
    return true;
}

/* Two events that coincide in theory may be a rounding error apart, and the rates between them
 * mean nothing. So an overload counts only once it has lasted. */
static void watch_input(struct replay *replay, const struct circuit *circuit,
                        const struct dynamics *dynamics, struct moment now, double until) {
    double capacity = circuit->network->queues[circuit->queues[WATCHED]].capacity;
    if (until <= now.time * (1 + TIE_TOLERANCE))
        return;
    if (!replay->overloaded &&
        (overloads(now.queue.input, replay->peak_input) || overloads(now.queue.input, capacity))) {
        int via = dynamics_main_backlog(dynamics, WATCHED);
        replay->peak_via = via == NONE ? NONE : circuit->queues[via];
    }

    replay->peak_input = fmax(replay->peak_input, now.queue.input);
    if (!overloads(now.queue.input, capacity))
        return;
    if (!replay->overloaded) {
        replay->overloaded = true;
        replay->overload_start = replay->overload_end = now.time;
    }
    if (now.time <= replay->overload_end * (1 + TIE_TOLERANCE))
        replay->overload_end = until;
}

static bool replay_circuit(buftail_context *ctx, struct circuit *circuit,
                           struct replay_request request, struct replay *replay) {
    double capacity = circuit->network->queues[request.queue].capacity;
    double work = fmin(request.effort * DEFAULT_WORK, MOST_WORK);
    struct dynamics *dynamics = dynamics_new(ctx, circuit);
    *replay = (struct replay){
        .moments = replay->moments, .moment_room = replay->moment_room, .peak_via = NONE};
    double time = 0, next;
    for (int events = 1; dynamics && keep_going(ctx) && dynamics_settle(ctx, dynamics, &next);
         events++) {
        struct moment now = {time, state_of(dynamics, circuit->slot_of[request.queue]),
                             state_of(dynamics, circuit->slot_of[request.via])};
        watch_input(replay, circuit, dynamics, now, next);
        replay->complete =
            isinf(next) || (request.until_overload && replay->overloaded &&
                            time > replay->overload_start && !overloads(now.queue.input, capacity));
        bool last =
            replay->complete || (events >= LEAST_EVENTS && (double)dynamics_work(dynamics) > work);
        if (!record(ctx, replay, now, last && !replay->complete) || last)
            break;
        dynamics_advance(dynamics, next);
        time = next;
    }
    dynamics_free(dynamics);
    return keep_going(ctx);
}

bool replay_run(buftail_context *ctx, const struct network *network, struct replay_request request,
                struct replay *replay) {
    *replay = (struct replay){0};
    struct circuit circuit;
    bool going = circuit_init(ctx, &circuit, network, request.schedule, request.schedule->count);
    if (going) {
        circuit_keep(&circuit, request.queue);
        circuit_keep(&circuit, request.via);
        circuit_keep_loaded(&circuit);
    }
    do
        going =
            going && circuit_merge(ctx, &circuit) && replay_circuit(ctx, &circuit, request, replay);
    while (going && circuit_widen(&circuit));
    for (int q = 0; going && request.peak_inputs && q < network->queue_count; q++)
        request.peak_inputs[q] = circuit.peak_input[q];
    circuit_free(&circuit);
    return going;
}

static bool run_briefly(buftail_context *ctx, struct circuit *circuit, struct replay *replay,
                        struct event_times *events) {
    struct dynamics *dynamics = dynamics_new(ctx, circuit);
    *replay = (struct replay){.peak_via = NONE, .work = replay->work};
    double time = 0, next;
    for (events->count = 0; dynamics && dynamics_settle(ctx, dynamics, &next);) {
        watch_input(replay, circuit, dynamics,
                    (struct moment){.time = time, .queue = state_of(dynamics, WATCHED)}, next);
        replay->work += 3 * circuit->aggregate_count + circuit->slot_count;
        if (replay->overloaded || isinf(next) || events->count == MOST_BRIEF_EVENTS)
            break;
        dynamics_advance(dynamics, next);
        events->at[events->count++] = time = next;
    }
    replay->work += circuit->network->stage_count / 2 + 50;
    dynamics_free(dynamics);
    return keep_going(ctx);
}

bool replay_briefly(buftail_context *ctx, struct circuit *circuit, int queue, struct replay *replay,
                    struct event_times *events) {
    circuit_reset(circuit);
    circuit_keep(circuit, queue);
    circuit_keep_loaded(circuit);
    replay->work = 0;
    do {
        if (!circuit_merge(ctx, circuit) || !run_briefly(ctx, circuit, replay, events))
            return false;
    } while (circuit_widen(circuit));
    return true;
}

void replay_free(struct replay *replay) {
    free(replay->moments);
    *replay = (struct replay){0};
}
