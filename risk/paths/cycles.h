/* On-Off and regulated sources, which go round their phases (docs/overflow.md, "Sources").
 *
 * Up to some age every phase is drawn. Beyond it a cycle is too short to matter, and a source sends
 * its mean, with normal noise and with its long On periods. */
#ifndef RISK_PATHS_CYCLES_H
#define RISK_PATHS_CYCLES_H

#include "risk/paths/strata.h"

struct cycles {
    int detailed_steps;
    struct step_means means;
    /* For each step beyond those, and one source. */
    double *variances;   /* of the work in a unit of time */
    double *long_from;   /* the length from which an On period is drawn */
    double *hazard_sums; /* the mean number of those that end by the end of the step */
};

bool cycles_build(buftail_context *ctx, struct arena *arena, const struct timeline *timeline,
                  const struct pool *pool, const double *real_from, struct cycles *cycles);

/* Adds the noise of a source's units in the steps that are not detailed. */
void draw_cycle_noise(struct sample_path *path, const struct cycles *cycles, int source);

/* Draws one unit of a source, around one of its On periods if that is given, and lists them all. */
void draw_unit(struct sample_path *path, const struct cycles *cycles, int source, int unit,
               const struct period *given);

#endif
