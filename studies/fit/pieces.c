/* The pieces into which an exporter's active timeout cuts a flow. */
#include "studies/fit/repairs.h"

#include <math.h>
#include <stdlib.h>

/* Past the usual inactive timeouts, a silence is the end of a flow. */
#define LONGEST_PAUSE 30.0

static double pause_between(const struct observed_flow *earlier,
                            const struct observed_flow *later) {
    return later->start - earlier->start - earlier->duration;
}

/* Records that overlap are not of one flow: their key, such as that of a tunnel, is shared. */
static bool overlap(const struct observed_flow *flows, struct keyed_flows run) {
    size_t overlaps = 0;
    for (size_t i = 1; i < run.count; i++)
        overlaps +=
            pause_between(&flows[run.items[i - 1].flow], &flows[run.items[i].flow]) < -CLOCK_SLACK;
    return overlaps > run.count / 20;
}

/* No exporter cuts more often than each second. The pause is at most that between two packets. */
bool is_next_piece(const struct observed_flow *earlier, const struct observed_flow *later) {
    double pause = pause_between(earlier, later);
    return earlier->duration >= 1 && later->start > earlier->start && pause >= -CLOCK_SLACK &&
           pause <= fmin(LONGEST_PAUSE, fmax(CLOCK_SLACK, earlier->duration / 4));
}

static void join_run(struct flow_list *flows, struct keyed_flows run, struct joining *joining) {
    size_t whole = run.items[0].flow;
    struct observed_flow last = flows->items[whole];
    for (size_t i = 1; i < run.count; i++) {
        size_t next = run.items[i].flow;
        bool joins = is_next_piece(&last, &flows->items[next]);
        joining->pieces += joins;
        joining->seconds += joins ? last.duration : 0;
        last = flows->items[next];
        if (joins)
            absorb_flow(flows, whole, next);
        else
            whole = next;
    }
}

static void by_exporter(const struct observed_flow *flow, const struct flow_detail *detail,
                        struct keyed_flow *keyed) {
    (void)flow;
    keyed->section = detail->exporter;
    keyed->key = connection_key(detail);
}

bool join_pieces(buftail_context *ctx, struct flow_list *flows, struct joining *joining) {
    if (!flows->details)
        return true;
    struct keyed_flows order = order_flows(ctx, flows, by_exporter);
    for (struct keyed_flows left = order; left.count;) {
        struct keyed_flows run = take_run(&left);
        if (run.count > 1 && !overlap(flows->items, run))
            join_run(flows, run, joining);
    }
    free(order.items);
    remove_struck_out(flows);
    return keep_going(ctx);
}
