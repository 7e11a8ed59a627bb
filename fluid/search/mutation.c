/* Any change is valid, since only a replay accepts a schedule. The odds were tuned on random
 * networks. See docs/release.md, "Local search". */
#include "fluid/search/mutation.h"

#include "knapsack/costs.h"
#include "knapsack/extent.h"

enum { DRAWS = 6 };

/* ---- Drawing ---- */

/* Knuth's 64-bit linear congruence; only its high bits are used. */
double draw_fraction(struct mutator *mutator) {
    mutator->random = mutator->random * 6364136223846793005U + 1442695040888963407U;
    return (double)(mutator->random >> 32U) * 0x1p-32;
}

static int draw_below(struct mutator *mutator, int count) {
    return (int)(draw_fraction(mutator) * count);
}

static bool chance(struct mutator *mutator, double probability) {
    return draw_fraction(mutator) < probability;
}

/* Rates depend on the order of the events, and not on their times. So each gap between two events
 * deserves the same odds, however short it is; the early ones have most effect. */
static double draw_between_events(struct mutator *mutator, const struct event_times *events) {
    int gap = (int)(events->count * draw_fraction(mutator) * sqrt(draw_fraction(mutator)));
    double from = gap == 0 ? 0 : events->at[gap - 1], to = events->at[gap];
    return to - (to - from) * (chance(mutator, 0.3) ? 0.02 : draw_fraction(mutator));
}

/* A small overload drains quickly and a large one slowly, so distances from time 1 take all scales.
 */
static double draw_time(struct mutator *mutator, const struct draft *draft) {
    if (draft->count > 0 && chance(mutator, 0.25)) {
        struct timed_sessions other = draft->items[draw_below(mutator, draft->count)];
        return isfinite(other.end) && chance(mutator, 0.7) ? other.end : other.start;
    }
    if (draft->events.count > 0 && chance(mutator, 0.7))
        return draw_between_events(mutator, &draft->events);
    double kind = draw_fraction(mutator);
    if (kind < 0.4)
        return (1 + draw_below(mutator, 19)) / 20.0;
    if (kind < 0.65)
        return 1 - ldexp(1, -2 - draw_below(mutator, 7));
    return 1 + ldexp(1 + draw_below(mutator, 2) / 2.0, 2 - draw_below(mutator, 9));
}

static void draw_timing(struct mutator *mutator, const struct draft *draft,
                        struct timed_sessions *timed) {
    double kind = draw_fraction(mutator), one = draw_time(mutator, draft),
           other = draw_time(mutator, draft);
    struct extent on = {lesser(one, other), one == other ? INFINITY : greater(one, other)};
    if (kind < 0.27)
        on = (struct extent){0, 1};
    else if (kind < 0.45)
        on = (struct extent){0, INFINITY};
    else if (kind < 0.6)
        on = (struct extent){1, INFINITY};
    else if (kind < 0.75)
        on = (struct extent){one, one < 1 && chance(mutator, 0.5) ? 1 : INFINITY};
    else if (kind < 0.85 && one > 0)
        on = (struct extent){0, one};
    timed->start = on.least;
    timed->end = on.most;
}

/* The skew favours the first of the queue's flows, which bring most rate for their cost. */
static const struct listed_flow *draw_flow(struct mutator *mutator, int queue, int skew) {
    const int *first = mutator->catalogue->first + queue;
    double place = 1;
    for (int i = 0; i < skew; i++)
        place *= draw_fraction(mutator);
    return first[0] == first[1]
               ? NULL
               : &mutator->catalogue->flows[first[0] + (int)(place * (first[1] - first[0]))];
}

static const struct listed_flow *draw_affordable(struct mutator *mutator, int queue,
                                                 double budget) {
    for (int i = 0; i < DRAWS; i++) {
        const struct listed_flow *listed = draw_flow(mutator, queue, 1 + draw_below(mutator, 3));
        if (listed && cheaper(listed->item.cost, budget))
            return listed;
    }
    return NULL;
}

/* One of the queues from this stage back that the budget might overload; or NONE. */
static int draw_on_route(struct mutator *mutator, int stage) {
    const struct stage *stages = mutator->network->stages;
    int drawn = NONE;
    for (int seen = 0; stage != NONE; stage = stages[stage].parent)
        if (cheaper(mutator->floors[stages[stage].queue], mutator->below) &&
            draw_below(mutator, ++seen) == 0)
            drawn = stages[stage].queue;
    return drawn;
}

/* A queue on the way to this one, for the heavier of two flows; itself if none is found. */
static int draw_upstream(struct mutator *mutator, int queue) {
    const struct network *network = mutator->network;
    for (int i = 0; i < DRAWS; i++) {
        const struct listed_flow *one = draw_flow(mutator, queue, 1),
                                 *other = draw_flow(mutator, queue, 1);
        if (!one)
            break;
        if (overloads(network->flows[other->flow].load, network->flows[one->flow].load))
            one = other;
        int drawn = draw_on_route(mutator,
                                  network->stages[flow_stage_at(network, one->flow, queue)].parent);
        if (drawn != NONE)
            return drawn;
    }
    return queue;
}

/* The victim; a queue to prime; or one further up, whose overload throttles a primed queue's cross
 * traffic or whose drain primes it. */
static int draw_target(struct mutator *mutator, int via) {
    double kind = draw_fraction(mutator);
    if (kind < 0.3)
        return mutator->victim;
    if (kind < 0.65)
        return draw_upstream(mutator, mutator->victim);
    if (via != NONE && kind < 0.75)
        return via;
    return draw_upstream(
        mutator, via != NONE && kind < 0.92 ? via : draw_upstream(mutator, mutator->victim));
}

/* ---- Drafts ---- */

static double cost_of(const struct mutator *mutator, struct draft *draft) {
    return schedule_cost(mutator->network, &(struct schedule){draft->items, draft->count, 0});
}

static double sources_left(const struct mutator *mutator, const struct draft *draft, int flow) {
    double left = lesser(flow_session_limit(mutator->network, flow), MOST_SESSIONS);
    for (int i = 0; i < draft->count; i++)
        left -= draft->items[i].flow == flow ? (double)draft->items[i].count : 0;
    return left;
}

static double most_within(const struct mutator *mutator, int flow, double budget) {
    return floor(budget * (1 - 2 * COST_TOLERANCE) / flow_class(mutator->network, flow)->beta);
}

static void take(struct draft *draft, int item, int64_t count) {
    draft->items[item].count -= count;
    if (draft->items[item].count <= 0)
        draft->items[item] = draft->items[--draft->count];
}

void draft_take_one(struct draft *draft, int item) { take(draft, item, 1); }

void draft_add(struct mutator *mutator, struct draft *draft, struct long_sessions sessions) {
    double count = lesser((double)sessions.count, sources_left(mutator, draft, sessions.flow));
    struct timed_sessions timed = {.flow = sessions.flow, .count = (int64_t)count};
    if (count < 1 || draft->count == MOST_DRAFT_ITEMS)
        return;
    draw_timing(mutator, draft, &timed);
    draft->items[draft->count++] = timed;
}

/* The last item, which is the newest, goes only when it is alone. */
void draft_fit_budget(struct mutator *mutator, struct draft *draft) {
    while (draft->count > 0 && !cheaper(cost_of(mutator, draft), mutator->below)) {
        int item = draw_below(mutator, draft->count - 1);
        struct timed_sessions *timed = &draft->items[item];
        double excess = most_within(mutator, timed->flow, cost_of(mutator, draft) - mutator->below);
        timed->count -= (int64_t)greater(1, excess / 2);
        if (timed->count > 0)
            continue;
        for (draft->count--; item < draft->count; item++)
            draft->items[item] = draft->items[item + 1];
    }
}

/* ---- Changes ---- */

/* Gives some of an item's sessions a timing of their own. */
static void split_item(struct mutator *mutator, struct draft *draft, int item) {
    struct timed_sessions *timed = &draft->items[item];
    struct long_sessions moved = {
        timed->flow, 1 + (int64_t)(draw_fraction(mutator) * (double)(timed->count - 1))};
    timed->count -= moved.count;
    draft_add(mutator, draft, moved);
}

/* Sessions that start or end together go on doing so. */
static void move_switch(struct mutator *mutator, struct draft *draft, double from) {
    double to = chance(mutator, 0.5) ? draw_time(mutator, draft)
                                     : from * exp2(draw_fraction(mutator) * 3 - 2);
    for (int i = 0; i < draft->count; i++) {
        struct timed_sessions *timed = &draft->items[i];
        if (timed->start == from && to < timed->end)
            timed->start = to;
        else if (timed->end == from && to > timed->start)
            timed->end = to;
    }
}

/* One item ends as another starts, so that their fluid follows each other through a shared backlog.
 */
static void hand_over(struct mutator *mutator, struct draft *draft, int first) {
    struct timed_sessions
        *earlier = &draft->items[first],
        *later = &draft->items[(first + 1 + draw_below(mutator, draft->count - 1)) % draft->count];
    if (isinf(earlier->end) || chance(mutator, 0.6))
        earlier->end = earlier->start + lesser(earlier->end - earlier->start, 1) *
                                            (1 + draw_below(mutator, 19)) / 20;
    later->start = earlier->end;
    if (later->end <= later->start || chance(mutator, 0.5))
        later->end = INFINITY;
}

void change_timing(struct mutator *mutator, struct draft *draft) {
    if (draft->count == 0)
        return;
    int item = draw_below(mutator, draft->count);
    struct timed_sessions timed = draft->items[item];
    double kind = draw_fraction(mutator);
    double *time = isfinite(timed.end) && chance(mutator, 0.5) ? &timed.end : &timed.start;
    if (kind < 0.15 && timed.count > 1 && draft->count < MOST_DRAFT_ITEMS) {
        split_item(mutator, draft, item);
        return;
    }
    if (draft->count > 1 && chance(mutator, 0.2)) {
        hand_over(mutator, draft, item);
        return;
    }
    if (*time > 0 && chance(mutator, 0.2)) {
        move_switch(mutator, draft, *time);
        return;
    }
    if (kind < 0.5)
        draw_timing(mutator, draft, &timed);
    else if (kind < 0.75 || *time == 0)
        *(chance(mutator, 0.5) ? &timed.start : &timed.end) = draw_time(mutator, draft);
    else
        *time *= 1 + (chance(mutator, 0.5) ? 1 : -1) * ldexp(1, -1 - draw_below(mutator, 6));
    if (timed.start >= timed.end)
        draw_timing(mutator, draft, &timed);
    draft->items[item] = timed;
}

/* One session, or enough to overload the queue. */
static void add_at(struct mutator *mutator, struct draft *draft, int queue) {
    const struct listed_flow *listed = draw_affordable(mutator, queue, mutator->below);
    if (!listed)
        return;
    const struct queue *target = &mutator->network->queues[queue];
    double enough =
        floor((overload_threshold(target->capacity) - target->load) / listed->item.rate) + 1;
    double most = most_within(mutator, listed->flow, mutator->below);
    double count = chance(mutator, 0.4) ? 1
                   : enough <= most     ? enough
                                        : ceil(most * draw_fraction(mutator));
    draft_add(mutator, draft, (struct long_sessions){listed->flow, (int64_t)greater(1, count)});
}

/* Other sessions of about the same cost, through one of the same queues and with the same timing.
 */
static void replace_flow(struct mutator *mutator, struct draft *draft, int item) {
    struct timed_sessions old = draft->items[item];
    int queue = draw_on_route(mutator, mutator->network->flows[old.flow].last_stage);
    const struct listed_flow *listed =
        queue == NONE ? NULL : draw_affordable(mutator, queue, mutator->below);
    if (!listed)
        return;
    take(draft, item, old.count);
    double count =
        greater(1, most_within(mutator, listed->flow, mutator->below - cost_of(mutator, draft)));
    old.flow = listed->flow;
    old.count = (int64_t)lesser(count, sources_left(mutator, draft, old.flow));
    if (old.count > 0)
        draft->items[draft->count++] = old;
}

/* Leaves the item last, where the budget spares it. */
static void add_to_item(struct mutator *mutator, struct draft *draft, int item, double count) {
    struct timed_sessions timed = draft->items[item];
    timed.count +=
        (int64_t)clamp(count, (struct extent){0, sources_left(mutator, draft, timed.flow)});
    draft->items[item] = draft->items[draft->count - 1];
    draft->items[draft->count - 1] = timed;
}

/* On more of the same, or on sessions at the victim while the backlogs drain. */
static void spend_the_rest(struct mutator *mutator, struct draft *draft) {
    double rest = mutator->below - cost_of(mutator, draft);
    if (draft->count > 0 && chance(mutator, 0.5)) {
        int item = draw_below(mutator, draft->count);
        add_to_item(mutator, draft, item, most_within(mutator, draft->items[item].flow, rest));
        rest = mutator->below - cost_of(mutator, draft);
    }
    const struct listed_flow *listed = draw_affordable(mutator, mutator->victim, rest);
    int added = draft->count;
    if (listed)
        draft_add(mutator, draft,
                  (struct long_sessions){
                      listed->flow,
                      (int64_t)lesser(most_within(mutator, listed->flow, rest), MOST_SESSIONS)});
    if (draft->count > added && chance(mutator, 0.6)) {
        draft->items[added].start = draw_below(mutator, 2);
        draft->items[added].end = INFINITY;
    }
}

void change_sessions(struct mutator *mutator, struct draft *draft, int via) {
    double kind = draw_fraction(mutator);
    int item = draw_below(mutator, draft->count);
    if (draft->count == 0 || kind < 0.5)
        add_at(mutator, draft, draw_target(mutator, via));
    else if (kind < 0.72)
        replace_flow(mutator, draft, item);
    else if (kind < 0.88)
        add_to_item(mutator, draft, item,
                    ceil(draw_fraction(mutator) * (double)draft->items[item].count / 3));
    else
        take(draft, item, chance(mutator, 0.5) ? 1 : draft->items[item].count);
    draft_fit_budget(mutator, draft);
    if (chance(mutator, 0.8))
        spend_the_rest(mutator, draft);
    draft_fit_budget(mutator, draft);
}
