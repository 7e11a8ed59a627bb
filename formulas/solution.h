/* Chooses the formulas that hold for a queue, and evaluates them for any buffer. */
#ifndef FORMULAS_SOLUTION_H
#define FORMULAS_SOLUTION_H

#include "formulas/heavy/reduced_load.h"
#include "formulas/light/light_queue.h"

enum regime {
    REGIME_UNSTABLE,     /* the mean load reaches the capacity */
    REGIME_NO_QUEUE,     /* all peaks together do not exceed it */
    REGIME_REGULATED,    /* leaky-bucket flows only */
    REGIME_REDUCED_LOAD, /* heavy peaks and the other classes' means overload it */
    REGIME_CRITICAL,     /* likewise, but a cheapest set only just fills it: no formula */
    REGIME_UNCOVERED,    /* regulated flows among others that do not overload it: no formula */
    REGIME_REDUCED_PEAK, /* an overflow needs the heavy peaks and a surge of light traffic */
    REGIME_LIGHT         /* light-tailed classes only */
};

/* A number that the regime does not define is NAN. */
struct mux_solution {
    struct arena arena;
    enum regime regime;
    unsigned wanted;
    double capacity, load, peak;
    struct multiplexer varying; /* the classes that vary, in the capacity that the others leave */
    struct multiplexer heavy;   /* the heavy-tailed ones among them */
    double heavy_input;         /* their peaks and all other loads */
    double exponent;            /* P(W > B) falls as B^-exponent exp(-decay_rate B) */
    double decay_rate;
    double worst_case_backlog;
    struct reduced_load reduced_load; /* also in the critical regime */
    struct light_queue light;         /* in the reduced-peak regime, beside the heavy peaks */
};

/* `wanted` holds a MEASURE_BIT for each measure that will be read. The solution borrows the
 * classes' names. Free it even after a failure. */
bool mux_solve(buftail_context *ctx, const struct multiplexer *mux, unsigned wanted,
               struct mux_solution *solution);
void mux_solution_free(struct mux_solution *solution);

static inline bool has_light_part(const struct mux_solution *solution) {
    return solution->regime == REGIME_LIGHT || solution->regime == REGIME_REDUCED_PEAK;
}

/* The buffer must be finite, and may be 0. */
bool mux_measure(buftail_context *ctx, const struct mux_solution *solution, double buffer,
                 struct measures *found);

/* As in JSON: "reduced-load". */
const char *regime_name(enum regime regime);

#endif
