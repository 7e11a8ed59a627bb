/* A schedule gives each long session a start and an end. */
#ifndef FLUID_SCHEDULE_H
#define FLUID_SCHEDULE_H

#include "fixedpoint/sessions.h"

/* `count` sessions of one flow, on during [start, end). The fluid network has no time scale of its
 * own, so the unit of time is arbitrary. */
struct timed_sessions {
    int flow;
    int64_t count;
    double start, end;
};

/* A zeroed schedule is empty. Its owner frees `items`. */
struct schedule {
    struct timed_sessions *items;
    int count;
    size_t room;
};

static inline bool schedule_append(buftail_context *ctx, struct schedule *schedule,
                                   const struct timed_sessions *items, int count) {
    if (!RESERVE(ctx, schedule->items, schedule->room, schedule->count + count))
        return false;
    for (int i = 0; i < count; i++)
        schedule->items[schedule->count++] = items[i];
    return true;
}

/* The sum of the sessions' betas, whatever their timing. */
static inline double schedule_cost(const struct network *network, const struct schedule *schedule) {
    double cost = 0;
    for (int i = 0; i < schedule->count; i++)
        cost +=
            (double)schedule->items[i].count * flow_class(network, schedule->items[i].flow)->beta;
    return cost;
}

/* No flow has more long sessions than On-Off sources. */
static inline bool schedule_within_limits(const struct network *network,
                                          const struct schedule *schedule) {
    for (int i = 0; i < schedule->count; i++) {
        double count = 0;
        for (int k = 0; k < schedule->count; k++)
            if (schedule->items[k].flow == schedule->items[i].flow)
                count += (double)schedule->items[k].count;
        if (count > flow_session_limit(network, schedule->items[i].flow))
            return false;
    }
    return true;
}

/* What these sessions add to the mean while they are on. */
static inline double timed_rate(const struct network *network, struct timed_sessions sessions) {
    return (double)sessions.count * class_excess_rate(flow_class(network, sessions.flow));
}

#endif
