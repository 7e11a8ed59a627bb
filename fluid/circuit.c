#include "fluid/circuit.h"

#include <stdlib.h>

bool circuit_init(buftail_context *ctx, struct circuit *circuit, const struct network *network,
                  const struct schedule *schedule, int most_items) {
    *circuit = (struct circuit){.network = network, .schedule = schedule};
    struct arena *arena = &circuit->arena;
    if (!ARENA_ARRAY(ctx, arena, circuit->queues, network->queue_count) ||
        !ARENA_ARRAY(ctx, arena, circuit->slot_of, network->queue_count) ||
        !ARENA_ARRAY(ctx, arena, circuit->entry_aggregate, network->queue_count) ||
        !ARENA_ARRAY(ctx, arena, circuit->peak_input, network->queue_count) ||
        !ARENA_ARRAY(ctx, arena, circuit->aggregate_after, network->stage_count) ||
        !ARENA_ARRAY(ctx, arena, circuit->sessions_aggregate, most_items))
        return false;
    for (int q = 0; q < network->queue_count; q++)
        circuit->slot_of[q] = NONE;
    return true;
}

void circuit_free(struct circuit *circuit) {
    free(circuit->aggregates);
    arena_free(&circuit->arena);
}

void circuit_keep(struct circuit *circuit, int queue) {
    if (circuit->slot_of[queue] != NONE)
        return;
    circuit->slot_of[queue] = circuit->slot_count;
    circuit->queues[circuit->slot_count++] = queue;
}

void circuit_reset(struct circuit *circuit) {
    while (circuit->slot_count > 0)
        circuit->slot_of[circuit->queues[--circuit->slot_count]] = NONE;
}

static bool keep_overloaded(struct circuit *circuit) {
    int kept_before = circuit->slot_count;
    for (int q = 0; q < circuit->network->queue_count; q++)
        if (overloads(circuit->peak_input[q], circuit->network->queues[q].capacity))
            circuit_keep(circuit, q);
    return circuit->slot_count > kept_before;
}

void circuit_keep_loaded(struct circuit *circuit) {
    const struct network *network = circuit->network;
    for (int q = 0; q < network->queue_count; q++)
        circuit->peak_input[q] = network->queues[q].load;
    for (int i = 0; i < circuit->schedule->count; i++) {
        struct timed_sessions timed = circuit->schedule->items[i];
        for (int s = network->flows[timed.flow].last_stage; s != NONE;
             s = network->stages[s].parent)
            circuit->peak_input[network->stages[s].queue] += timed_rate(network, timed);
    }
    keep_overloaded(circuit);
}

static bool add_aggregate(buftail_context *ctx, struct circuit *circuit, int parent, int slot,
                          int sessions) {
    if (!RESERVE(ctx, circuit->aggregates, circuit->aggregate_room, circuit->aggregate_count + 1))
        return false;
    circuit->aggregates[circuit->aggregate_count++] = (struct aggregate){
        .parent = parent, .slot = slot, .sessions = sessions, .child = NONE, .sibling = NONE};
    return true;
}

/* The aggregate of mean traffic from `parent` into a slot, made if need be; NONE on failure. */
static int mean_aggregate(buftail_context *ctx, struct circuit *circuit, int parent, int slot) {
    int first = parent == NONE ? circuit->entry_aggregate[slot] : circuit->aggregates[parent].child;
    for (int aggregate = first; aggregate != NONE;
         aggregate = circuit->aggregates[aggregate].sibling)
        if (circuit->aggregates[aggregate].slot == slot)
            return aggregate;
    int added = circuit->aggregate_count;
    if (!add_aggregate(ctx, circuit, parent, slot, NONE))
        return NONE;
    circuit->aggregates[added].sibling = first;
    *(parent == NONE ? &circuit->entry_aggregate[slot] : &circuit->aggregates[parent].child) =
        added;
    return added;
}

static bool merge_mean_traffic(buftail_context *ctx, struct circuit *circuit) {
    const struct network *network = circuit->network;
    for (int s = 0; s < network->stage_count; s++) {
        struct stage stage = network->stages[s];
        int aggregate = stage.parent == NONE ? NONE : circuit->aggregate_after[stage.parent];
        if (circuit->slot_of[stage.queue] != NONE) {
            aggregate = mean_aggregate(ctx, circuit, aggregate, circuit->slot_of[stage.queue]);
            if (aggregate == NONE)
                return false;
            circuit->aggregates[aggregate].load += stage.load;
        }
        circuit->aggregate_after[s] = aggregate;
    }
    return true;
}

static int last_stage(const struct circuit *circuit, int sessions) {
    return circuit->network->flows[circuit->schedule->items[sessions].flow].last_stage;
}

static int kept_queues_up_to(const struct circuit *circuit, int stage) {
    int count = 0;
    for (int s = stage; s != NONE; s = circuit->network->stages[s].parent)
        count += circuit->slot_of[circuit->network->stages[s].queue] != NONE;
    return count;
}

/* Routes are stored backwards, so the aggregates are made first and given their slots from the end.
 */
static bool add_session_aggregates(buftail_context *ctx, struct circuit *circuit, int sessions) {
    const struct network *network = circuit->network;
    int first = circuit->sessions_aggregate[sessions] = circuit->aggregate_count;
    int count = kept_queues_up_to(circuit, last_stage(circuit, sessions));
    for (int i = 0; i < count; i++)
        if (!add_aggregate(ctx, circuit, i == 0 ? NONE : first + i - 1, NONE, sessions))
            return false;
    for (int s = last_stage(circuit, sessions); s != NONE; s = network->stages[s].parent) {
        int slot = circuit->slot_of[network->stages[s].queue];
        if (slot == NONE)
            continue;
        struct aggregate *aggregate = &circuit->aggregates[first + --count];
        aggregate->slot = slot;
        aggregate->load = timed_rate(network, circuit->schedule->items[sessions]);
    }
    return true;
}

bool circuit_merge(buftail_context *ctx, struct circuit *circuit) {
    circuit->aggregate_count = 0;
    for (int slot = 0; slot < circuit->slot_count; slot++) {
        circuit->entry_aggregate[slot] = NONE;
        circuit->peak_input[circuit->queues[slot]] = 0;
    }
    bool merged = merge_mean_traffic(ctx, circuit);
    for (int i = 0; merged && i < circuit->schedule->count; i++)
        merged = add_session_aggregates(ctx, circuit, i);
    return merged;
}

static void add_session_peaks(struct circuit *circuit, int sessions) {
    const struct network *network = circuit->network;
    double rate = timed_rate(network, circuit->schedule->items[sessions]);
    int first = circuit->sessions_aggregate[sessions];
    int passed = kept_queues_up_to(circuit, last_stage(circuit, sessions));
    for (int s = last_stage(circuit, sessions); s != NONE; s = network->stages[s].parent) {
        int queue = network->stages[s].queue;
        if (circuit->slot_of[queue] != NONE)
            passed--;
        else
            circuit->peak_input[queue] +=
                passed > 0 ? rate * circuit->aggregates[first + passed - 1].peak : rate;
    }
}

bool circuit_widen(struct circuit *circuit) {
    const struct network *network = circuit->network;
    for (int q = 0; q < network->queue_count; q++)
        if (circuit->slot_of[q] == NONE)
            circuit->peak_input[q] = network->queues[q].load;
    for (int s = 0; s < network->stage_count; s++)
        if (circuit->aggregate_after[s] != NONE &&
            circuit->slot_of[network->stages[s].queue] == NONE)
            circuit->peak_input[network->stages[s].queue] +=
                network->stages[s].load *
                (circuit->aggregates[circuit->aggregate_after[s]].peak - 1);
    for (int i = 0; i < circuit->schedule->count; i++)
        add_session_peaks(circuit, i);
    return keep_overloaded(circuit);
}
