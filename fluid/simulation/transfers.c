#include "fluid/simulation/transfers.h"

#include <stdlib.h>

static const struct flow *flow_of(const struct transfers *transfers, int claim) {
    return &transfers->sharing.network->flows[transfers->sharing.claims[claim].flow];
}

static const struct pattern *pattern_of_claim(const struct transfers *transfers, int claim) {
    return flow_pattern(transfers->sources->plan, transfers->sharing.claims[claim].flow);
}

static void catch_up(struct transfers *transfers, int claim) {
    struct transfer_flow *flow = &transfers->flows[claim];
    struct transfer_totals *totals = &transfers->totals[flow_of(transfers, claim)->traffic];
    double time = transfers->now - flow->since;
    flow->sent_by_each = flow->count > 0 ? flow->sent_by_each + flow->share * time : 0;
    flow->since = transfers->now;
    totals->sent += flow->count * flow->share * time;
    totals->session_time += flow->count * time;
}

static void change_use(struct transfer_use *use, double now, double by) {
    use->sent += use->rate * (now - use->since);
    use->since = now;
    use->rate += by;
}

static void schedule(struct transfers *transfers, int claim) {
    const struct transfer_flow *flow = &transfers->flows[claim];
    struct node_distance *events = transfers->events;
    double next = flow->next_arrival;
    if (flow->count > 0 && flow->share > 0)
        next = fmin(next, flow->since + fmax(0, flow->ends.items[0].distance - flow->sent_by_each) /
                                            flow->share);
    size_t place = (size_t)transfers->sharing.claim_count + (size_t)claim;
    events[place] = (struct node_distance){next, claim};
    for (place /= 2; place > 0; place /= 2)
        events[place] =
            events[2 * place + (events[2 * place + 1].distance < events[2 * place].distance)];
}

/* Takes over the claim's count and share. */
static void follow_claim(void *user, int claim) {
    struct transfers *transfers = user;
    const struct network *network = transfers->sharing.network;
    const struct claim *given = &transfers->sharing.claims[claim];
    struct transfer_flow *flow = &transfers->flows[claim];
    if (flow->count == given->count && flow->share == given->share)
        return;
    catch_up(transfers, claim);
    double change = given->count * given->share - flow->count * flow->share;
    for (int s = flow_of(transfers, claim)->last_stage; s != NONE; s = network->stages[s].parent)
        change_use(&transfers->uses[network->stages[s].queue], transfers->now, change);
    flow->count = given->count;
    flow->share = given->share;
    schedule(transfers, claim);
}

static bool add_session(struct transfers *transfers, int claim, double length) {
    struct transfer_flow *flow = &transfers->flows[claim];
    if (!RESERVE(transfers->sources->ctx, flow->ends.items, flow->room, flow->ends.count + 1))
        return false;
    double size = length * pattern_of_claim(transfers, claim)->phases[0].rate;
    node_heap_push(&flow->ends, claim, flow->sent_by_each + size);
    return sources_count_draws(transfers->sources, 2);
}

static double draw_gap(struct transfers *transfers, int claim) {
    return gsl_ran_exponential(&transfers->sources->rng,
                               pattern_of_claim(transfers, claim)->volume /
                                   flow_of(transfers, claim)->load);
}

static bool start_claim(struct transfers *transfers, int claim) {
    const gsl_rng *rng = &transfers->sources->rng;
    const struct law *length = &pattern_of_claim(transfers, claim)->phases[0].length;
    int count = (int)gsl_ran_poisson(rng, flow_of(transfers, claim)->load /
                                              transfers->sharing.claims[claim].rate);
    for (int i = 0; i < count; i++)
        if (!add_session(transfers, claim, law_draw_residual(length, rng)))
            return false;
    transfers->flows[claim].next_arrival = draw_gap(transfers, claim);
    max_min_change(&transfers->sharing, claim, count);
    follow_claim(transfers, claim);
    return true;
}

bool transfers_start(struct arena *arena, struct sources *sources, int level,
                     struct transfer_totals *totals, struct transfers *transfers) {
    buftail_context *ctx = sources->ctx;
    const struct network *network = sources->plan->network;
    *transfers = (struct transfers){.sources = sources, .totals = totals};
    if (!max_min_start(ctx, arena, network, level, &transfers->sharing))
        return false;
    int count = transfers->sharing.claim_count;
    bool ready = ARENA_ARRAY(ctx, arena, transfers->flows, count) &&
                 ARENA_ARRAY(ctx, arena, transfers->uses, network->queue_count) &&
                 ARENA_ARRAY(ctx, arena, transfers->events, 2 * (size_t)count + 2);
    if (ready)
        transfers->events[1].distance = INFINITY;
    for (int claim = 0; ready && claim < count; claim++)
        ready = start_claim(transfers, claim);
    return ready;
}

void transfers_free(struct transfers *transfers) {
    for (int claim = 0; transfers->flows && claim < transfers->sharing.claim_count; claim++)
        free(transfers->flows[claim].ends.items);
}

static void pass_time(struct transfers *transfers, double until) {
    const struct max_min *sharing = &transfers->sharing;
    for (int i = 0; i < sharing->overloaded_count; i++)
        if (sharing->queues[sharing->overloaded[i]].is_congested)
            transfers->uses[sharing->overloaded[i]].congested_time += until - transfers->now;
    transfers->now = until;
}

static bool handle_event(struct transfers *transfers, int claim) {
    struct transfer_flow *flow = &transfers->flows[claim];
    bool arrives = flow->next_arrival <= transfers->now;
    catch_up(transfers, claim);
    if (arrives) {
        const struct law *length = &pattern_of_claim(transfers, claim)->phases[0].length;
        flow->next_arrival += draw_gap(transfers, claim);
        if (!add_session(transfers, claim, law_draw(length, &transfers->sources->rng)))
            return false;
    } else {
        node_heap_pop(&flow->ends);
    }
    if (max_min_change(&transfers->sharing, claim, arrives ? 1 : -1))
        max_min_share(&transfers->sharing, follow_claim, transfers);
    follow_claim(transfers, claim);
    return true;
}

bool transfers_step(struct transfers *transfers, const double *services) {
    struct max_min *sharing = &transfers->sharing;
    int queues = sharing->network->queue_count;
    double step = transfers->sources->plan->step, end = transfers->now + step;
    bool changed = false;
    for (int q = 0; q < queues; q++) {
        transfers->uses[q].sent = transfers->uses[q].congested_time = 0;
        changed |= sharing->queues[q].capacity != services[q] / step || transfers->now == 0;
        sharing->queues[q].capacity = services[q] / step;
    }
    if (changed)
        max_min_share(sharing, follow_claim, transfers);
    while (transfers->events[1].distance < end) {
        pass_time(transfers, fmax(transfers->now, transfers->events[1].distance));
        if (!handle_event(transfers, transfers->events[1].node))
            return false;
    }
    pass_time(transfers, end);
    for (int q = 0; q < queues; q++) {
        change_use(&transfers->uses[q], end, 0);
        if (sharing->queues[q].sessions == 0)
            transfers->uses[q].rate = 0; /* so that rounding does not pile up */
    }
    return true;
}

void transfers_count(struct transfers *transfers) {
    for (int claim = 0; claim < transfers->sharing.claim_count; claim++)
        catch_up(transfers, claim);
}
