/* A backlog is a list of segments, each holding the fluid that arrived at one set of rates. The
 * oldest leaves at the capacity C, so an aggregate that arrived with factor f while the queue's
 * input was A leaves with factor f C / A. An empty queue passes its input on at once, scaled by
 * min(1, C / A); those scales depend on each other and are solved together.
 * See docs/release.md, "Schedules and the replay". */
#include "fluid/dynamics.h"

#include "fixedpoint/scale_system.h"
#include "knapsack/extent.h"

#include <stdlib.h>

/* Times, and factors, within this relative distance differ by rounding alone. */
static const double ROUNDING = 1e-12;

struct segment {
    struct segment *next;
    double volume, input;
    double factors[]; /* for each aggregate of the queue, as it arrived */
};

struct fluid_queue {
    struct segment *oldest, *newest; /* NULL when it is empty */
    double capacity, input, backlog;
    int aggregate_count;
};

struct dynamics {
    struct arena arena;
    struct circuit *circuit;
    struct scale_system system; /* its streams are the aggregates, and its queues the slots */
    struct fluid_queue *queues;
    int *places;                /* for each aggregate, its place among the factors of a segment */
    double *arriving, *leaving; /* for each aggregate, its factors now */
    double time;
};

static void link_aggregates(struct dynamics *dynamics) {
    const struct circuit *circuit = dynamics->circuit;
    for (int slot = 0; slot < circuit->slot_count; slot++) {
        dynamics->queues[slot].capacity = circuit->network->queues[circuit->queues[slot]].capacity;
        dynamics->system.queues[slot] = (struct scaled_queue){.scale = 1, .first_stream = NONE};
    }
    for (int aggregate = 0; aggregate < circuit->aggregate_count; aggregate++) {
        int slot = circuit->aggregates[aggregate].slot;
        int *first = &dynamics->system.queues[slot].first_stream;
        dynamics->system.streams[aggregate] =
            (struct stream){.queue = slot, .next_at_queue = *first};
        *first = aggregate;
        dynamics->places[aggregate] = dynamics->queues[slot].aggregate_count++;
    }
}

struct dynamics *dynamics_new(buftail_context *ctx, struct circuit *circuit) {
    struct dynamics *dynamics = allocate(ctx, 1, sizeof *dynamics);
    if (!dynamics)
        return NULL;
    struct arena *arena = &dynamics->arena;
    dynamics->circuit = circuit;
    if (!ARENA_ARRAY(ctx, arena, dynamics->queues, circuit->slot_count) ||
        !ARENA_ARRAY(ctx, arena, dynamics->system.queues, circuit->slot_count) ||
        !ARENA_ARRAY(ctx, arena, dynamics->system.streams, circuit->aggregate_count) ||
        !ARENA_ARRAY(ctx, arena, dynamics->places, circuit->aggregate_count) ||
        !ARENA_ARRAY(ctx, arena, dynamics->arriving, circuit->aggregate_count) ||
        !ARENA_ARRAY(ctx, arena, dynamics->leaving, circuit->aggregate_count)) {
        dynamics_free(dynamics);
        return NULL;
    }
    dynamics->system.queue_count = circuit->slot_count;
    dynamics->system.stream_count = circuit->aggregate_count;
    link_aggregates(dynamics);
    return dynamics;
}

static void drop_oldest(struct fluid_queue *queue) {
    struct segment *oldest = queue->oldest;
    queue->oldest = oldest->next;
    free(oldest);
    if (!queue->oldest) {
        queue->newest = NULL;
        queue->backlog = 0;
    }
}

void dynamics_free(struct dynamics *dynamics) {
    if (!dynamics)
        return;
    for (int slot = 0; slot < dynamics->system.queue_count; slot++)
        while (dynamics->queues[slot].oldest)
            drop_oldest(&dynamics->queues[slot]);
    arena_free(&dynamics->arena);
    free(dynamics);
}

/* ---- Rates ---- */

static double source_factor(const struct dynamics *dynamics, int sessions) {
    if (sessions == NONE)
        return 1;
    struct timed_sessions timed = dynamics->circuit->schedule->items[sessions];
    return timed.start <= dynamics->time && dynamics->time < timed.end;
}

/* Carries the factors along the aggregates, with the empty queues scaling or not. */
static void propagate(struct dynamics *dynamics, bool scaled) {
    const struct circuit *circuit = dynamics->circuit;
    for (int l = 0; l < circuit->aggregate_count; l++) {
        struct aggregate aggregate = circuit->aggregates[l];
        const struct fluid_queue *queue = &dynamics->queues[aggregate.slot];
        double factor = aggregate.parent == NONE ? source_factor(dynamics, aggregate.sessions)
                                                 : dynamics->leaving[aggregate.parent];
        dynamics->arriving[l] = factor;
        if (queue->oldest)
            factor = queue->oldest->factors[dynamics->places[l]] * queue->capacity /
                     queue->oldest->input;
        else if (scaled)
            factor *= dynamics->system.queues[aggregate.slot].scale;
        dynamics->leaving[l] = factor;
    }
    dynamics->system.work += circuit->aggregate_count;
}

static double input_of(const struct dynamics *dynamics, int slot) {
    const struct scale_system *system = &dynamics->system;
    double input = 0;
    for (int l = system->queues[slot].first_stream; l != NONE; l = system->streams[l].next_at_queue)
        input += dynamics->circuit->aggregates[l].load * dynamics->arriving[l];
    return input;
}

/* Finds the inputs, and says whether an empty queue has to scale its own. */
static bool add_up_inputs(struct dynamics *dynamics) {
    bool scaling = false;
    for (int slot = 0; slot < dynamics->system.queue_count; slot++) {
        struct fluid_queue *queue = &dynamics->queues[slot];
        queue->input = input_of(dynamics, slot);
        scaling |= !queue->oldest && queue->input > queue->capacity;
    }
    return scaling;
}

/* A backlog cuts the dependence between a queue's input and its output. */
static bool solve_scales(buftail_context *ctx, struct dynamics *dynamics) {
    const struct aggregate *aggregates = dynamics->circuit->aggregates;
    struct scale_system *system = &dynamics->system;
    for (int slot = 0; slot < system->queue_count; slot++) {
        const struct fluid_queue *queue = &dynamics->queues[slot];
        system->queues[slot].capacity = queue->oldest ? INFINITY : queue->capacity;
        system->queues[slot].scale = 1;
    }
    for (int l = 0; l < system->stream_count; l++) {
        int parent = aggregates[l].parent;
        bool cut = parent == NONE || dynamics->queues[aggregates[parent].slot].oldest;
        system->streams[l].parent = cut ? NONE : parent;
        system->streams[l].offered = aggregates[l].load * dynamics->arriving[l];
    }
    return scale_system_solve(ctx, system);
}

static bool arrives_as_before(const struct dynamics *dynamics, int slot) {
    const struct scale_system *system = &dynamics->system;
    const struct segment *newest = dynamics->queues[slot].newest;
    for (int l = system->queues[slot].first_stream; l != NONE; l = system->streams[l].next_at_queue)
        if (fabs(newest->factors[dynamics->places[l]] - dynamics->arriving[l]) >
            ROUNDING * dynamics->arriving[l])
            return false;
    return true;
}

static bool open_segment(buftail_context *ctx, struct dynamics *dynamics, int slot) {
    const struct scale_system *system = &dynamics->system;
    struct fluid_queue *queue = &dynamics->queues[slot];
    struct segment *added =
        allocate(ctx, 1, sizeof *added + (size_t)queue->aggregate_count * sizeof *added->factors);
    if (!added)
        return false;
    added->input = queue->input;
    for (int l = system->queues[slot].first_stream; l != NONE; l = system->streams[l].next_at_queue)
        added->factors[dynamics->places[l]] = dynamics->arriving[l];
    *(queue->newest ? &queue->newest->next : &queue->oldest) = added;
    queue->newest = added;
    return true;
}

static bool admit_input(buftail_context *ctx, struct dynamics *dynamics, int slot) {
    const struct fluid_queue *queue = &dynamics->queues[slot];
    bool opens = queue->newest ? !arrives_as_before(dynamics, slot)
                               : overloads(queue->input, queue->capacity);
    return !opens || open_segment(ctx, dynamics, slot);
}

/* ---- Events ---- */

/* How long the oldest segment lasts. If it is also the newest, it is still being filled. */
static double time_to_exhaust(const struct fluid_queue *queue) {
    if (!queue->oldest)
        return INFINITY;
    if (queue->oldest->next)
        return queue->oldest->volume / queue->capacity;
    return reaches(queue->input, queue->capacity)
               ? INFINITY
               : queue->oldest->volume / (queue->capacity - queue->input);
}

static double next_switch(const struct dynamics *dynamics) {
    const struct schedule *schedule = dynamics->circuit->schedule;
    double next = INFINITY;
    for (int i = 0; i < schedule->count; i++) {
        struct timed_sessions timed = schedule->items[i];
        double time = timed.start > dynamics->time ? timed.start : timed.end;
        if (time > dynamics->time)
            next = lesser(next, time);
    }
    return next;
}

bool dynamics_settle(buftail_context *ctx, struct dynamics *dynamics, double *next_event) {
    struct circuit *circuit = dynamics->circuit;
    propagate(dynamics, false);
    if (add_up_inputs(dynamics)) {
        if (!solve_scales(ctx, dynamics))
            return false;
        propagate(dynamics, true);
        add_up_inputs(dynamics);
    }
    for (int l = 0; l < circuit->aggregate_count; l++)
        circuit->aggregates[l].peak = greater(circuit->aggregates[l].peak, dynamics->leaving[l]);
    double soonest = INFINITY;
    for (int slot = 0; slot < circuit->slot_count; slot++) {
        if (!admit_input(ctx, dynamics, slot))
            return false;
        double *peak = &circuit->peak_input[circuit->queues[slot]];
        *peak = greater(*peak, dynamics->queues[slot].input);
        soonest = lesser(soonest, dynamics->time + time_to_exhaust(&dynamics->queues[slot]));
    }
    double switching = next_switch(dynamics);
    *next_event = switching <= soonest * (1 + ROUNDING) ? switching : soonest;
    return true;
}

void dynamics_advance(struct dynamics *dynamics, double next_event) {
    double span = next_event - dynamics->time;
    for (int slot = 0; slot < dynamics->system.queue_count; slot++) {
        struct fluid_queue *queue = &dynamics->queues[slot];
        if (!queue->oldest)
            continue;
        bool exhausted = time_to_exhaust(queue) <= span + ROUNDING * next_event;
        queue->newest->volume += queue->input * span;
        queue->oldest->volume = greater(0, queue->oldest->volume - queue->capacity * span);
        queue->backlog = greater(0, queue->backlog + (queue->input - queue->capacity) * span);
        if (exhausted)
            drop_oldest(queue);
    }
    dynamics->time = next_event;
}

double dynamics_input(const struct dynamics *dynamics, int slot) {
    return dynamics->queues[slot].input;
}

double dynamics_backlog(const struct dynamics *dynamics, int slot) {
    return dynamics->queues[slot].backlog;
}

/* The rate that comes to one queue through another. */
static double rate_from_backlog(const struct dynamics *dynamics, int from, int slot) {
    const struct scale_system *system = &dynamics->system;
    const struct aggregate *aggregates = dynamics->circuit->aggregates;
    double rate = 0;
    for (int l = system->queues[slot].first_stream; l != NONE; l = system->streams[l].next_at_queue)
        for (int up = aggregates[l].parent; up != NONE; up = aggregates[up].parent)
            rate += aggregates[up].slot == from ? aggregates[l].load * dynamics->arriving[l] : 0;
    return rate;
}

int dynamics_main_backlog(const struct dynamics *dynamics, int slot) {
    int best = NONE;
    double best_gain = 0, best_rate = 0;
    for (int from = 0; from < dynamics->system.queue_count; from++) {
        const struct fluid_queue *queue = &dynamics->queues[from];
        if (from == slot || queue->backlog <= 0)
            continue;
        double rate = rate_from_backlog(dynamics, from, slot);
        double gain = rate * greater(0, 1 - queue->oldest->input / queue->capacity);
        if (best == NONE || overloads(gain, best_gain) ||
            (best_gain == 0 && overloads(rate, best_rate))) {
            best = from;
            best_gain = gain;
            best_rate = rate;
        }
    }
    return best;
}

int64_t dynamics_work(const struct dynamics *dynamics) { return dynamics->system.work; }
