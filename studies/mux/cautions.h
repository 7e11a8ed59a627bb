/* Reasons to distrust a value, from comparisons with simulation and from limits of the search. */
#ifndef STUDIES_MUX_CAUTIONS_H
#define STUDIES_MUX_CAUTIONS_H

#include "formulas/solution.h"

enum caution {
    CAUTION_TRANSIT,
    CAUTION_SMALL_DRIFT,
    CAUTION_NEAR_MISS,
    CAUTION_SEVERAL_PERIODS,
    CAUTION_MANY_PERIODS,
    CAUTION_SHORT_BUFFER,
    CAUTION_FLUCTUATIONS,
    CAUTION_COSTLIER_SETS,
    CAUTION_CAPPED,
    CAUTION_SETS_LEFT_OUT,
    CAUTION_DOMINANT_LEFT_OUT,
    CAUTION_LIGHT_BOUND,
    CAUTION_STAND_IN,
    CAUTION_NOT_A_BOUND,
    CAUTION_UNEVEN_BOUNDARY,
    CAUTION_UNCONFIRMED,
    CAUTION_COUNT
};

/* A set of cautions has one bit for each. */
static inline unsigned caution_if(bool applies, enum caution caution) {
    return (unsigned)applies << caution;
}

static inline bool has_caution(unsigned cautions, enum caution caution) {
    return cautions >> caution & 1U;
}

unsigned find_cautions(const struct mux_solution *solution, double buffer,
                       const struct measures *found);

/* A MEASURE_BIT for each value that these cautions discredit. */
unsigned doubtful_measures(unsigned cautions, enum regime regime, const struct measures *found);

/* As in JSON, such as "small-drift"; and a sentence without its capital and full stop. */
const char *caution_name(enum caution caution);
const char *caution_text(enum caution caution);

/* Warns once of each caution, and says at how many of the points it applies unless at all. */
void warn_of_cautions(buftail_context *ctx, const int *counts, int point_count);
void count_cautions(unsigned cautions, int *counts);

#endif
