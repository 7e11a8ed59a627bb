/* What an exponential boost exp(c x) adds to the periods of one pool, for one arrival in a unit of
 * time: the Poisson process of intensity (exp(c x) - 1) times that of the overlaps. */
#ifndef RISK_PATHS_BOOST_H
#define RISK_PATHS_BOOST_H

#include "risk/paths/sample_path.h"
#include "risk/paths/tilt.h"

struct boost {
    struct overlaps overlaps;
    double recent, old;
    double exponent; /* c */
    double cap;      /* on x */
    bool spares_capped;
    /* Added periods with a shorter overlap are left to their mean, and to larger stand-ins. */
    double least_drawn;
    double log_normaliser; /* the integral of the added intensity */
    double *edges, *sums; /* panels of overlaps with their running intensity; the last is the cap */
    int panel_count;
    double *step_means; /* the mean number in progress of those that are not drawn; or NULL */
};

/* Completes a boost that is set up to `least_drawn`. `arrivals` is the most that it will serve. */
bool boost_build(buftail_context *ctx, struct arena *arena, const struct timeline *timeline,
                 double arrivals, struct boost *boost);

static inline double boost_drawn_count(const struct boost *boost) {
    return boost->panel_count > 0 ? boost->sums[boost->panel_count - 1] : 0;
}

static inline double log_boost(const struct boost *boost, double overlap) {
    if (overlap < boost->cap)
        return boost->exponent * overlap;
    return boost->spares_capped ? 0 : boost->exponent * boost->cap;
}

/* These give a period's ages and size. */
struct period draw_boosted(const struct boost *boost, struct random *random);
struct period draw_added(const struct pattern *pattern, const struct added_sessions *added,
                         struct random *random);

#endif
