/* The gate of a study that may leave traffic without a path. */
#ifndef STUDIES_GATE_H
#define STUDIES_GATE_H

#include "studies/exponent_range.h"

struct study_gate {
    double min_exponent; /* NAN for no gate */
    bool allows_unroutable;
    struct exponent_range weakest;
    bool strands_traffic; /* some class has no path, although both its ends work */
};

/* A gate from the options that has seen no network yet. */
struct study_gate study_gate_new(const buftail_context *ctx);

/* Whether a class is without a path for another reason than a failed source or target. */
bool strands_traffic(const struct network *network);
double unroutable_load(const struct network *network);

/* Only what is proved passes. Lost traffic fails, since it makes the tails look better. */
bool study_gate_passes(const struct study_gate *gate);

#endif
