/* What the formulas give for one buffer. */
#ifndef FORMULAS_MEASURES_H
#define FORMULAS_MEASURES_H

#include <stdbool.h>

enum measure {
    MEASURE_TAIL,          /* P(W > B) in an unlimited buffer */
    MEASURE_TAIL_ALL_SETS, /* the same, summed over every minimal set */
    MEASURE_OVERFLOW,      /* the time that a buffer of size B spends near its top */
    MEASURE_LOSS_RATE,
    MEASURE_LOSS_FRACTION,
    MEASURE_LIGHT_TAIL, /* P(W > B) with the heavy sources always on */
    MEASURE_MANY_SOURCES,
    MEASURE_CHERNOFF,
    MEASURE_POISSON_BOUND,
    MEASURE_SINGLE_SOURCE_BOUND,
    MEASURE_COUNT
};

/* Callers name the measures that they want as a set of bits, which saves the work for the rest. */
#define MEASURE_BIT(measure) (1U << (measure))
#define ALL_MEASURES (MEASURE_BIT(MEASURE_COUNT) - 1)

/* The time scale t on which regulated flows most likely overflow, and the twist that they take. */
struct overflow_window {
    double time_scale, tilt, variance;
};

struct measures {
    double logs[MEASURE_COUNT]; /* natural logarithms; NAN where there is no value */
    bool capped;                /* a formula exceeded 1, and was cut */
    struct overflow_window window;
};

/* As in JSON: "tail_probability". */
const char *measure_name(enum measure measure);

#endif
