/* A flow that several routers or interfaces on its path have reported. They need not cut it into
 * the same pieces, nor sample the same packets. */
#include "studies/fit/repairs.h"

#include <math.h>
#include <stdlib.h>

/* No path has more points, so a key that has is shared. */
enum { MOST_POINTS = 32 };

#define CLOCKS_DIFFER 2.0

/* An exporter's interface, and what it has seen of one flow. */
struct point {
    uint64_t name;
    double bits, first, last;
};

struct sightings {
    struct flow_list *flows;
    struct repair_count repeated;
};

static uint64_t point_of(const struct flow_detail *detail) {
    return (uint64_t)detail->exporter << 32 | detail->interface;
}

/* The records up to the first silence. */
static struct keyed_flows take_burst(const struct flow_list *flows, struct keyed_flows *run) {
    struct keyed_flows burst = {run->items, 0};
    double end = run->items->start;
    while (burst.count < run->count && burst.items[burst.count].start <= end + CLOCKS_DIFFER)
        end = fmax(end, flow_end(&flows->items[burst.items[burst.count++].flow]));
    *run = (struct keyed_flows){run->items + burst.count, run->count - burst.count};
    return burst;
}

/* The point that saw most. False if it is the only one, or if there are too many. */
static bool find_best_point(const struct flow_list *flows, struct keyed_flows burst,
                            struct point *best) {
    struct point points[MOST_POINTS];
    size_t count = 0;
    for (size_t i = 0; i < burst.count; i++) {
        const struct observed_flow *flow = &flows->items[burst.items[i].flow];
        uint64_t name = point_of(&flows->details[burst.items[i].flow]);
        size_t p = 0;
        while (p < count && points[p].name != name)
            p++;
        if (p == MOST_POINTS)
            return false;
        if (p == count)
            points[count++] = (struct point){name, 0, flow->start, flow->start};
        points[p].bits += flow->bits;
        points[p].last = fmax(points[p].last, flow_end(flow));
        if (i == 0 || points[p].bits > best->bits || name == best->name)
            *best = points[p];
    }
    return count > 1;
}

/* Keeps the best point's records and strikes out those of the same time. What remains, as of a flow
 * that changed its path, is left in the burst. */
static void keep_point(struct sightings *sightings, struct keyed_flows *burst, struct point best) {
    struct flow_list *flows = sightings->flows;
    size_t left = 0, ahead = 0;
    double covered = -INFINITY;
    for (size_t i = 0; i < burst->count; i++) {
        size_t index = burst->items[i].flow;
        struct observed_flow *flow = &flows->items[index];
        double middle = flow->start + flow->duration / 2;
        for (; ahead < burst->count &&
               (ahead <= i || burst->items[ahead].start <= middle + CLOCK_SLACK);
             ahead++)
            if (point_of(&flows->details[burst->items[ahead].flow]) == best.name)
                covered = fmax(covered, flow_end(&flows->items[burst->items[ahead].flow]));
        if (point_of(&flows->details[index]) == best.name)
            continue;
        double until = flow->duration > 0 ? covered : best.last;
        if (middle >= best.first - CLOCK_SLACK && middle <= until + CLOCK_SLACK) {
            count_repair(&sightings->repeated, flows, index);
            strike_out(flow);
        } else {
            burst->items[left++] = burst->items[i];
        }
    }
    burst->count = left;
}

static void thin_connection(struct sightings *sightings, struct keyed_flows run) {
    while (run.count) {
        struct keyed_flows burst = take_burst(sightings->flows, &run);
        struct point best = {0};
        while (find_best_point(sightings->flows, burst, &best))
            keep_point(sightings, &burst, best);
    }
}

/* Without ports, only the same times and size show that two records are of one flow. */
static void thin_host_pair(struct sightings *sightings, struct keyed_flows run) {
    struct flow_list *flows = sightings->flows;
    for (size_t i = 1; i < run.count; i++) {
        size_t later = run.items[i].flow;
        struct observed_flow *copy = &flows->items[later];
        for (size_t back = 1; back <= i && back <= MOST_POINTS && copy->duration > 0; back++) {
            size_t earlier = run.items[i - back].flow;
            const struct observed_flow *first = &flows->items[earlier];
            double slack = fmin(CLOCK_SLACK, copy->duration / 10);
            if (point_of(&flows->details[earlier]) != point_of(&flows->details[later]) &&
                !is_struck_out(first) && copy->start - first->start <= slack &&
                fabs(copy->duration - first->duration) <= slack / 10 &&
                fabs(copy->bits - first->bits) <= 1e-3 * copy->bits) {
                count_repair(&sightings->repeated, flows, later);
                strike_out(copy);
            }
        }
    }
}

/* Classes stay apart, since they may be the exporters themselves. */
static void by_class(const struct observed_flow *flow, const struct flow_detail *detail,
                     struct keyed_flow *keyed) {
    keyed->section = flow->group;
    keyed->key = detail->ports ? connection_key(detail) : detail->hosts;
}

bool drop_second_sightings(buftail_context *ctx, struct flow_list *flows) {
    size_t alike = 0;
    while (flows->details && alike < flows->count &&
           point_of(&flows->details[alike]) == point_of(flows->details))
        alike++;
    if (!flows->details || alike == flows->count)
        return true;
    struct sightings sightings = {.flows = flows};
    struct keyed_flows order = order_flows(ctx, flows, by_class);
    for (struct keyed_flows left = order; left.count;) {
        struct keyed_flows run = take_run(&left);
        if (flows->details[run.items->flow].ports)
            thin_connection(&sightings, run);
        else
            thin_host_pair(&sightings, run);
    }
    free(order.items);
    remove_struck_out(flows);
    if (sightings.repeated.records)
        warn_at(ctx, sightings.repeated.first,
                "in %zu record%s, as here, the flow is one that another exporter or interface also "
                "reports, so it counts once; " AS_RECORDED,
                sightings.repeated.records, sightings.repeated.records == 1 ? "" : "s");
    return keep_going(ctx);
}
