/* Parallel streams of one transfer. They come and go together, so a queue sees one fast session.
 * Between busy hosts some flows coincide by chance, and how many shows in the pairs that are as
 * alike but start a little further apart. */
#include "studies/fit/repairs.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_NEIGHBOURS = 256, LAGS = 10 };

#define SHORTEST_STREAM 1.0
#define OVER_CHANCE 4.0

struct coincidences {
    double together, by_chance; /* pairs of flows */
};

/* How far apart the starts may be: a second, but from 2 to 10 % of the duration, and at most 5 s.
 */
static double reach_of(const struct observed_flow *flow) {
    return fmin(5, fmax(flow->duration / 50, fmin(CLOCK_SLACK, flow->duration / 10)));
}

static bool last_alike(const struct flow_list *flows, size_t one, size_t other) {
    const struct observed_flow *first = &flows->items[one], *second = &flows->items[other];
    uint32_t ports = flows->details[one].ports;
    return (!ports || ports != flows->details[other].ports) && !is_struck_out(second) &&
           fabs(first->duration - second->duration) <= fmax(reach_of(first), first->duration / 20);
}

/* `step` is that of the clock. Flows among too many others to compare are passed over. */
static struct coincidences count_coincidences(const struct flow_list *flows, struct keyed_flows run,
                                              double step) {
    struct coincidences found = {0, 0};
    for (size_t i = 0; i < run.count; i++) {
        const struct keyed_flow *first = &run.items[i];
        double reach = reach_of(&flows->items[first->flow]);
        double last = first->start + reach + LAGS * fmax(reach, step);
        if (i + MOST_NEIGHBOURS < run.count && first[MOST_NEIGHBOURS].start <= last)
            continue;
        for (const struct keyed_flow *next = first + 1;
             next < run.items + run.count && next->start <= last; next++) {
            bool is_near = next->start - first->start <= reach;
            bool is_alike = last_alike(flows, first->flow, next->flow);
            found.together += is_alike && is_near;
            found.by_chance += is_alike && !is_near ? 1.0 / LAGS : 0;
        }
    }
    return found;
}

/* The least time between two starts; INFINITY if all are the same. */
static double clock_step(const struct flow_list *flows) {
    double step = INFINITY;
    for (size_t i = 1; i < flows->count; i++) {
        double between = fabs(flows->items[i].start - flows->items[i - 1].start);
        step = between > 0 && between < step ? between : step;
    }
    return step;
}

static void merge_run(struct flow_list *flows, struct keyed_flows run, struct repair_count *streams,
                      size_t *sessions) {
    for (size_t i = 0; i < run.count; i++) {
        size_t whole = run.items[i].flow, merged = 0;
        double last = run.items[i].start + reach_of(&flows->items[whole]);
        for (size_t j = i + 1;
             j < run.count && j <= i + MOST_NEIGHBOURS && run.items[j].start <= last; j++)
            if (!is_struck_out(&flows->items[whole]) &&
                last_alike(flows, whole, run.items[j].flow)) {
                count_repair(streams, flows, run.items[j].flow);
                absorb_flow(flows, whole, run.items[j].flow);
                merged++;
            }
        if (merged)
            count_repair(streams, flows, whole);
        *sessions += merged > 0;
    }
}

static void by_hosts(const struct observed_flow *flow, const struct flow_detail *detail,
                     struct keyed_flow *keyed) {
    keyed->section = flow->group;
    keyed->key = flow->duration >= SHORTEST_STREAM ? detail->hosts : 0;
}

/* A pair of hosts needs only a few coincidences if the whole file has more than chance gives. */
bool merge_streams(buftail_context *ctx, struct flow_list *flows) {
    double step = clock_step(flows);
    if (!flows->details || isinf(step))
        return true;
    struct keyed_flows order = order_flows(ctx, flows, by_hosts);
    struct coincidences all = {0, 0};
    for (struct keyed_flows left = order; left.count;) {
        struct coincidences found = count_coincidences(flows, take_run(&left), step);
        all.together += found.together;
        all.by_chance += found.by_chance;
    }
    double margin = all.together > OVER_CHANCE * all.by_chance + 2 ? 0 : 10;
    struct repair_count streams = {0};
    size_t sessions = 0;
    for (struct keyed_flows left = order; left.count && all.together > margin;) {
        struct keyed_flows run = take_run(&left);
        struct coincidences found = count_coincidences(flows, run, step);
        if (found.together > OVER_CHANCE * found.by_chance + margin)
            merge_run(flows, run, &streams, &sessions);
    }
    free(order.items);
    remove_struck_out(flows);
    if (sessions)
        warn_at(
            ctx, streams.first,
            "%zu flows, as here, start and end together with others between the same two hosts, "
            "so they count as the parallel streams of %zu session%s; " AS_RECORDED,
            streams.records, sessions, sessions == 1 ? "" : "s");
    return keep_going(ctx);
}
