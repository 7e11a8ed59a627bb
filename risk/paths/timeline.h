/* How finely the past is drawn at each age (docs/overflow.md, "Resolution").
 *
 * Sessions start and end at any instant. Those too slight to matter one by one are replaced by
 * their mean, which is constant over each step, and by fewer and larger ones of random sign, which
 * have their covariance. A zone says how large those may be. */
#ifndef RISK_PATHS_TIMELINE_H
#define RISK_PATHS_TIMELINE_H

#include "risk/paths/subnetwork.h"

struct zone {
    int first, end;    /* its steps */
    double work, rate; /* a stand-in may have this much work, or else this rate */
    double theta;      /* the event's sensitivity to work at this age */
};

struct timeline {
    double *ages; /* step k lies from ages[k] to ages[k + 1]; step 0 is the instant itself */
    struct zone *zones;
    int step_count, zone_count;
    int window_end; /* the steps of a window event lie below this */
    int *step_zones;
    double deciding_length, largest_level;
};

/* `tolerance` is the share of the probability that an approximation may cost. */
bool timeline_build(buftail_context *ctx, struct arena *arena, struct quick_workspace *workspace,
                    const struct scales *scales, const struct subnetwork *subnetwork,
                    double horizon, double tolerance, struct timeline *timeline);

static inline double horizon_of(const struct timeline *timeline) {
    return timeline->ages[timeline->step_count];
}

static inline double step_length(const struct timeline *timeline, int step) {
    return timeline->ages[step + 1] - timeline->ages[step];
}

/* The step that holds an age; the last one beyond the horizon. */
static inline int step_at(const struct timeline *timeline, double age) {
    int step = 0;
    for (int left = timeline->step_count; left > 1; left -= left / 2)
        step += timeline->ages[step + left / 2] <= age ? left / 2 : 0;
    return step;
}

/* The edge nearest to an age. */
static inline int edge_near(const struct timeline *timeline, double age) {
    int step = step_at(timeline, age);
    return step + (age - timeline->ages[step] > timeline->ages[step + 1] - age);
}

#endif
