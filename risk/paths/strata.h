/* The sessions or bursts of one pool without any tilt, divided by the zone in which they end and by
 * their length. Each stratum is drawn as it is, or as its mean with stand-ins (timeline.h). */
#ifndef RISK_PATHS_STRATA_H
#define RISK_PATHS_STRATA_H

#include "risk/paths/boost.h"

struct stratum {
    bool still_on;        /* then the ages are those of the start */
    bool spread;          /* its stand-ins are spread over their steps */
    double recent, old;   /* the ages of the end */
    double shortest;      /* length */
    double too_long;      /* the share of those beyond `shortest`, or `recent`, that fall outside */
    double magnification; /* of a stand-in; 0 for real ones */
};

/* What the steps hold of a pool in place of real periods, for each unit of its load. */
struct step_means {
    double *rates;
    double *hidden;         /* the share of the load in periods that are shorter than the step */
    double *hidden_lengths; /* what typically remains of one of those */
};

struct strata {
    struct stratum *items;
    double *sums; /* of the numbers to draw */
    int count;
    size_t room, sum_room;
    double lifelong; /* the share of the load that is on throughout, if it is drawn as a count */
    double
        *longest_thin; /* for each zone: the longest period that a stand-in replaces up to there */
    struct step_means means;
};

/* `real_from` gives, for each zone, a length from which periods must be real. Free the strata even
 * after a failure. */
bool strata_build(buftail_context *ctx, struct arena *arena, const struct timeline *timeline,
                  const struct pool *pool, const double *real_from, struct strata *strata);
void strata_free(struct strata *strata);

bool step_means_start(buftail_context *ctx, struct arena *arena, const struct timeline *timeline,
                      struct step_means *means);

/* Adds a real session or burst, and lists it if it is at least `listed_from` long. */
void add_real_period(struct sample_path *path, struct period period, double listed_from);

/* `boosts` holds one for each source, or NULL where there is none; it may itself be NULL. */
void draw_strata(struct sample_path *path, const struct pool *pool, const struct strata *strata,
                 const struct boost *const *boosts, double listed_from);

#endif
