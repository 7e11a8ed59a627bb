#include "risk/paths/timeline.h"

enum { MOST_ZONES = 200, MOST_ZONE_STEPS = 32, MOST_WINDOW_STEPS = 2048 };

/* A stand-in moves the event's logarithm by at most this many tolerances. The error is a small
 * part of that move, since stand-ins have the right mean and covariance. */
static const double MOVE_IN_TOLERANCES = 7.5;

/* And it is at most this share of a standard deviation, so that their sum is nearly normal. */
static const double SHARE_OF_DEVIATION = 0.125;

static const double INSTANT = 1e-6;

struct draft {
    buftail_context *ctx;
    struct quick_workspace *workspace;
    const struct scales *scales;
    const struct subnetwork *subnetwork;
    double move, tolerance;
    struct zone zones[MOST_ZONES];
    double edges[MOST_ZONES + 1];
    int count;
};

static void add_zone(struct draft *draft, double old, int steps, struct zone zone) {
    zone.first = draft->count > 0 ? draft->zones[draft->count - 1].end : 0;
    zone.end = zone.first + steps + (draft->count == 0);
    draft->zones[draft->count++] = zone;
    draft->edges[draft->count] = old;
}

static double shortest_period(const struct subnetwork *subnetwork) {
    double shortest = INFINITY;
    for (int p = 0; p < subnetwork->pool_count; p++) {
        const struct pool *pool = &subnetwork->pools[p];
        if (pool->arrivals > 0)
            shortest = fmin(
                shortest,
                pool->pattern.phases[0].length.mean /
                    (pool->pattern.model == TRAFFIC_BURSTS ? subnetwork->queues[0].capacity : 1));
    }
    return shortest;
}

/* The influence of the queues upstream that lose in spells much shorter than this length. */
static double brief_loss_influence(const struct subnetwork *subnetwork, double length) {
    double influence = 0;
    for (int q = 1; q < subnetwork->queue_count; q++) {
        const struct replayed_queue *queue = &subnetwork->upstream->queues[q];
        if (subnetwork->queues[q].buffer < queue->deviation * length / 8)
            influence += queue->influence;
    }
    return length > 8 * shortest_period(subnetwork) ? fmin(1, influence) : 0;
}

/* The tilted mean of thin sessions bends within a window, and steps must follow the bend. */
static int steps_for_means(const struct draft *draft, const struct time_scale *scale) {
    double bend = 0, t = scale->length, theta = scale->saddle.theta;
    for (int p = 0; p < draft->subnetwork->pool_count; p++) {
        const struct pool *pool = &draft->subnetwork->pools[p];
        double d = pool->pattern.phases[0].length.mean, effect = theta * pool->rate * fmin(t, d);
        if (pool->pattern.model == TRAFFIC_SESSIONS && effect < 0.5)
            bend += effect * effect * pool->arrivals * fmin(t, d);
    }
    return (int)fmin(MOST_ZONE_STEPS, 2 * ceil(0.35 * sqrt(bend / draft->move)));
}

static int steps_in_octave(const struct draft *draft, const struct time_scale *scale,
                           double slack) {
    double steps = draft->subnetwork->queue_count > 1 ? 4 : 2;
    if (slack < 3) {
        steps = fmax(steps, steps_for_means(draft, scale));
        steps = fmax(steps, 2 * ceil(sqrt(brief_loss_influence(draft->subnetwork, scale->length)) *
                                     0.3 / draft->tolerance / slack));
    }
    return (int)fmin(steps, MOST_ZONE_STEPS);
}

/* Overflow depends on the rate at the very instant, and on the dips just before it. */
static bool add_young_zones(struct draft *draft) {
    const struct time_scale *scale = deciding_scale(draft->scales);
    bool overflow = draft->scales->event.kind == EVENT_OVERFLOW;
    double theta = scale_sensitivity(scale), drift = draft->scales->event.level / scale->length;
    double youngest = overflow ? fmin(scale->length / 8, shortest_period(draft->subnetwork) / 4)
                               : scale->length / 4;
    for (int octave = (int)fmin(MOST_ZONES / 4.0, ceil(log2(scale->length / youngest))); octave > 0;
         octave--) {
        double age = ldexp(scale->length, -octave), deviation = scale->saddle.deviation;
        if (overflow) {
            const struct multiplexer *mux = &draft->scales->mux;
            if (!workload_build(draft->ctx, mux, age, mux->capacity * age,
                                &draft->workspace->workload))
                return false;
            deviation = fmax(sqrt(workload_cumulants(&draft->workspace->workload, 0).variance),
                             drift * age / 2);
        }
        double work = fmin(draft->move / theta, SHARE_OF_DEVIATION * deviation);
        double rate = fmin(4 * draft->move / theta, SHARE_OF_DEVIATION * deviation) / age;
        int steps = octave <= 2 ? steps_in_octave(draft, scale, 1) : 2;
        add_zone(draft, age, octave <= 3 ? (steps + octave - 1) / octave : 1,
                 (struct zone){.work = work, .rate = rate, .theta = theta});
    }
    return true;
}

/* Windows that add little to the probability may be drawn more coarsely. */
static void add_old_zones(struct draft *draft, double horizon) {
    const struct scales *scales = draft->scales;
    const struct time_scale *deciding = deciding_scale(scales), *scale = deciding;
    for (int octave = 0; draft->edges[draft->count] < horizon && draft->count < MOST_ZONES;
         octave++) {
        double age = ldexp(deciding->length, octave);
        if (scale + 1 < scales->items + scales->count && scale[1].length <= age &&
            isfinite(scale[1].saddle.theta))
            scale++;
        double older = age / scale->length, theta = scale_sensitivity(scale) / older;
        double slack =
            exp(fmax(0, deciding->saddle.log_bound - scale->saddle.log_bound - 2) / 4) * older;
        if (scales->event.kind == EVENT_OVERFLOW)
            slack = fmax(slack, sqrt(age / deciding->length / 2));
        double normal = SHARE_OF_DEVIATION * fmin(slack, 2) * scale->saddle.deviation * older;
        add_zone(draft, age, steps_in_octave(draft, scale, slack),
                 (struct zone){.work = fmin(slack * draft->move / theta, normal),
                               .rate = fmin(4 * slack * draft->move / theta, normal) / age,
                               .theta = theta / slack});
    }
}

/* Only the sum over the window counts, so it can take stand-ins twice as large. */
static void add_window_zones(struct draft *draft, double horizon) {
    const struct time_scale *scale = deciding_scale(draft->scales);
    double length = scale->length, theta = scale_sensitivity(scale), steps = 1;
    double work = fmin(2 * draft->move / theta, SHARE_OF_DEVIATION * scale->saddle.deviation);
    if (draft->subnetwork->queue_count > 1) {
        double wanted =
            sqrt(brief_loss_influence(draft->subnetwork, length)) * 3 / draft->tolerance;
        steps = fmax(16, fmin(fmin(wanted, MOST_WINDOW_STEPS),
                              ceil(length / shortest_period(draft->subnetwork))));
    }
    add_zone(draft, length, (int)steps,
             (struct zone){.work = work, .rate = work / length, .theta = theta});
    for (int octave = 0; draft->edges[draft->count] < horizon && draft->count < MOST_ZONES;
         octave++) {
        double extra = ldexp(fmin(length / 8, horizon - length), octave);
        double slack = 2 * (1 + extra / length);
        add_zone(
            draft, length + extra, 4,
            (struct zone){.work = slack * work, .rate = 2 * work / length, .theta = theta / slack});
    }
}

static bool lay_steps(struct arena *arena, const struct draft *draft, struct timeline *timeline) {
    timeline->deciding_length = deciding_scale(draft->scales)->length;
    timeline->largest_level =
        draft->scales->event.level + draft->scales->mux.capacity * timeline->deciding_length;
    timeline->zone_count = draft->count;
    timeline->step_count = draft->zones[draft->count - 1].end;
    timeline->window_end = draft->scales->event.kind == EVENT_WINDOW ? draft->zones[0].end : 0;
    timeline->zones =
        arena_copy(draft->ctx, arena, draft->zones, (size_t)draft->count, sizeof *draft->zones);
    if (!timeline->zones ||
        !ARENA_ARRAY(draft->ctx, arena, timeline->ages, timeline->step_count + 1) ||
        !ARENA_ARRAY(draft->ctx, arena, timeline->step_zones, timeline->step_count))
        return false;
    for (int z = 0; z < draft->count; z++) {
        int first = draft->zones[z].first + (z == 0), steps = draft->zones[z].end - first;
        for (int k = 1; k <= steps; k++) {
            timeline->ages[first + k] =
                k == steps ? draft->edges[z + 1]
                           : draft->edges[z] + (draft->edges[z + 1] - draft->edges[z]) * k / steps;
            timeline->step_zones[first + k - 1] = z;
        }
    }
    timeline->ages[1] = fmin(INSTANT * timeline->ages[2], shortest_period(draft->subnetwork));
    return true;
}

bool timeline_build(buftail_context *ctx, struct arena *arena, struct quick_workspace *workspace,
                    const struct scales *scales, const struct subnetwork *subnetwork,
                    double horizon, double tolerance, struct timeline *timeline) {
    struct draft draft = {.ctx = ctx,
                          .workspace = workspace,
                          .scales = scales,
                          .subnetwork = subnetwork,
                          .move = MOVE_IN_TOLERANCES * tolerance,
                          .tolerance = tolerance};
    if (scales->event.kind == EVENT_WINDOW) {
        add_window_zones(&draft, horizon);
    } else {
        if (!add_young_zones(&draft))
            return false;
        add_old_zones(&draft, horizon);
    }
    return lay_steps(arena, &draft, timeline);
}
