#include "studies/optimize/assignment.h"

#include "fixedpoint/sessions.h"
#include "support/order.h"

#include <stdlib.h>

/* Work is counted in steps of about the cost of one comparison in a sort. */
static const double DEFAULT_WORK = 1e9;
enum { KNAPSACK_WORK = 20, KNAPSACK_ITEM_WORK = 10, SORT_WORK = 8 };

bool class_has_item(const struct traffic_class *traffic, struct cover_item item) {
    return item.cost == traffic->beta && item.rate == class_excess_rate(traffic) &&
           isinf(item.limit) != (traffic->model == TRAFFIC_ONOFF);
}

/* `sign` is 1 for a visit that arrives and -1 for one that leaves. */
static void count_visit(struct assignment *routing, const struct traffic_class *traffic,
                        struct queue_visit visit, int sign) {
    struct queue_traffic *at = &routing->queues[visit.queue];
    at->load += sign * visit.load;
    at->stale = true;
    if (visit.limit == 0)
        return;
    int i = 0;
    while (i < at->item_count && !class_has_item(traffic, at->items[i]))
        i++;
    if (i == at->item_count) {
        if (!RESERVE(routing->ctx, at->items, at->item_room, i + 1) ||
            !RESERVE(routing->ctx, at->item_visits, at->item_visit_room, i + 1))
            return;
        at->items[i] = (struct cover_item){class_excess_rate(traffic), traffic->beta, 0};
        at->item_visits[at->item_count++] = 0;
    }
    at->items[i].limit += isinf(visit.limit) ? INFINITY : sign * visit.limit;
    at->item_visits[i] += sign;
    if (at->item_visits[i] == 0) {
        at->items[i] = at->items[--at->item_count];
        at->item_visits[i] = at->item_visits[at->item_count];
    }
}

/* The flows of one class come one after another. */
static void note_original(buftail_context *ctx, struct queue_traffic *at, const struct flow *flow) {
    int last = at->original_count - 1;
    if (last >= 0 && at->originals[last].traffic == flow->traffic)
        at->originals[last].load += flow->load;
    else if (RESERVE(ctx, at->originals, at->original_room, at->original_count + 1))
        at->originals[at->original_count++] = (struct class_load){flow->traffic, flow->load};
}

static int heaviest_first(const void *left, const void *right) {
    const struct class_load *a = left, *b = right;
    return a->load != b->load ? order_of(b->load, a->load) : a->traffic - b->traffic;
}

static bool add_present_flows(struct assignment *routing) {
    const struct network *network = routing->network;
    for (int f = 0; f < network->flow_count && keep_going(routing->ctx); f++)
        for (int s = network->flows[f].last_stage; s != NONE; s = network->stages[s].parent) {
            int queue = network->stages[s].queue;
            count_visit(routing, flow_class(network, f), flow_visit(network, f, queue), 1);
            note_original(routing->ctx, &routing->queues[queue], &network->flows[f]);
        }
    for (struct queue_traffic *at = routing->queues; at < routing->queues + network->queue_count;
         at++) {
        at->stale = true;
        if (at->original_count > 1)
            qsort(at->originals, (size_t)at->original_count, sizeof *at->originals, heaviest_first);
    }
    return keep_going(routing->ctx);
}

struct assignment *assignment_new(buftail_context *ctx, const struct network *network,
                                  const struct optimize_request *request) {
    struct assignment *routing = allocate(ctx, 1, sizeof *routing);
    if (!routing)
        return NULL;
    int class_count = network->model->class_count;
    *routing = (struct assignment){.ctx = ctx,
                                   .network = network,
                                   .candidates = candidates_new(ctx, network, request),
                                   .target = request->target,
                                   .work_left = DEFAULT_WORK * request->search.effort,
                                   .most_changes = (int)fmin(request->most_changes, class_count)};
    if (routing->candidates &&
        ARENA_ARRAY(ctx, &routing->arena, routing->queues, network->queue_count) &&
        ARENA_ARRAY(ctx, &routing->arena, routing->choices, class_count) &&
        ARENA_ARRAY(ctx, &routing->arena, routing->changed, class_count) &&
        add_present_flows(routing))
        return routing;
    assignment_free(routing);
    return NULL;
}

void assignment_free(struct assignment *routing) {
    if (!routing)
        return;
    for (int q = 0; routing->queues && q < routing->network->queue_count; q++) {
        free(routing->queues[q].items);
        free(routing->queues[q].item_visits);
        free(routing->queues[q].originals);
    }
    candidates_free(routing->candidates);
    arena_free(&routing->arena);
    free(routing);
}

struct route_list assignment_routes(struct assignment *routing, int traffic) {
    return candidates_of(routing->candidates, traffic, &routing->work_left);
}

static void count_choice(struct assignment *routing, int traffic, int sign) {
    const struct candidate_route *choice =
        &assignment_routes(routing, traffic).choices[routing->choices[traffic]];
    for (int i = 0; i < choice->visit_count; i++)
        count_visit(routing, &routing->network->model->classes[traffic], choice->visits[i], sign);
    routing->work_left -= choice->visit_count;
}

void assignment_move(struct assignment *routing, int traffic, int choice) {
    int old = routing->choices[traffic];
    if (choice == old)
        return;
    count_choice(routing, traffic, -1);
    routing->choices[traffic] = choice;
    count_choice(routing, traffic, 1);
    if (old == 0)
        routing->changed[routing->change_count++] = traffic;
    if (choice == 0) {
        int at = --routing->change_count;
        while (routing->changed[at] != traffic)
            at--;
        routing->changed[at] = routing->changed[routing->change_count];
    }
}

static double solve(struct assignment *routing, int queue, double *counts) {
    const struct queue_traffic *at = &routing->queues[queue];
    double capacity = routing->network->queues[queue].capacity;
    struct cover cover = {0};
    routing->work_left -= KNAPSACK_WORK + KNAPSACK_ITEM_WORK * at->item_count;
    cover_solve(routing->ctx, at->items, at->item_count, overload_threshold(capacity) - at->load,
                counts, &cover);
    return overloads(at->load, capacity) ? 1 - at->load / capacity
                                         : fmin(cover.lower, routing->target);
}

double assignment_score(struct assignment *routing, int queue) {
    struct queue_traffic *at = &routing->queues[queue];
    if (at->stale)
        at->score = solve(routing, queue, NULL);
    at->stale = false;
    return at->score;
}

void assignment_overload(struct assignment *routing, int queue, double *counts) {
    solve(routing, queue, counts);
}

void assignment_sorted_scores(struct assignment *routing, double *scores) {
    int count = routing->network->queue_count;
    for (int q = 0; q < count; q++)
        scores[q] = assignment_score(routing, q);
    qsort(scores, (size_t)count, sizeof *scores, rising_doubles);
    routing->work_left -= SORT_WORK * count;
}
