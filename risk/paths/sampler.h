/* Draws the past under any of a list of tilts, and gives a sample's density under each. */
#ifndef RISK_PATHS_SAMPLER_H
#define RISK_PATHS_SAMPLER_H

#include "risk/paths/fluctuations.h"
#include "risk/paths/markov.h"

/* One way in which a tilt adds periods to a source: by its boost, or as added sessions. */
struct addition {
    int source;
    const struct added_sessions *added; /* NULL for the boost */
};

/* A tilt, made ready for drawing. */
struct tilted_law {
    struct tilt tilt;
    double *thetas;              /* the tilt's, held to what stand-ins allow; or NULL */
    const struct boost **boosts; /* for each source; or NULL */
    double *log_added_boosts;    /* for each kind of added sessions */
    struct addition *additions;  /* by source */
    double *counts;              /* the mean number of each, for one unit if the source has units */
    double *sums;                /* of those of sessions and bursts, which are Poisson */
    int addition_count;
    double log_normaliser;
    const double *step_rates, *rates_now;
};

/* It borrows the subnetwork, the timeline and the tilts, and never changes. */
struct sampler {
    struct arena arena;
    const struct subnetwork *subnetwork;
    const struct timeline *timeline;
    struct strata *strata; /* for each pool; those of sessions and bursts are used */
    struct cycles *cycles; /* likewise for the others */
    double *listed_from;   /* for each pool */
    struct fluctuations fluctuations;
    struct tilted_law *laws;
    int law_count;
    bool has_units; /* some sources are drawn unit by unit */
    double periods; /* about how many a sample holds */
};

/* A pool is drawn without stand-ins if that takes fewer periods than `real_periods` times the
 * square of its share of the variance. Free the sampler even after a failure. */
bool sampler_build(buftail_context *ctx, const struct subnetwork *subnetwork,
                   const struct timeline *timeline, const struct tilt_list *tilts,
                   double real_periods, struct sampler *sampler);
void sampler_free(struct sampler *sampler);

/* Leaves the past ready for a replay. Its random numbers must be seeded. */
bool draw_path(const struct sampler *sampler, int law, struct sample_path *path);

/* The log density of the sample under each law, over that without a tilt. */
void log_densities(const struct sampler *sampler, struct sample_path *path, double *logs);

#endif
