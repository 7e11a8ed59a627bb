/* Simulated annealing on the strain of the worst queues (docs/optimize.md, "Annealing"). It starts
 * with the original values and no scenario. A failure is recorded in the context. */
#ifndef STUDIES_OPTIMIZE_ANNEALER_H
#define STUDIES_OPTIMIZE_ANNEALER_H

#include "studies/optimize/search_space.h"
#include "studies/optimize/strain.h"

enum { MOST_SCENARIOS = 40 };

struct annealer;

/* Borrows the gauge and the space. */
struct annealer *annealer_new(struct strain_gauge *gauge, const struct search_space *space);
void annealer_free(struct annealer *annealer);

/* Takes the space's next scenario into account. */
bool annealer_add_scenario(struct annealer *annealer);

/* The worst strain that could be relieved, in a scenario that has not been added. Its table must
 * hold changes to the intact network. INFINITY if it is not allowed. */
double annealer_probe(struct annealer *annealer, int scenario);

/* The same over the scenarios that have been added. */
double annealer_worst(const struct annealer *annealer);

/* How far a run strays from the present values. */
enum anneal_phase {
    PHASE_SHAPE,  /* weighs all busy queues, which settles where traffic goes at large */
    PHASE_SHAKE,  /* hot, so as to leave a poor valley */
    PHASE_POLISH, /* cold, and only the worst queues count */
    ANNEAL_PHASES
};

struct anneal_limits {
    double moves, work; /* a run ends with either */
    double enough;      /* a worst strain that cannot be beaten; or -INFINITY */
};

/* Ends at the best values that it met, with the needless changes taken back. Returns false if the
 * work ran out before the moves. */
bool annealer_run(struct annealer *annealer, enum anneal_phase phase, struct anneal_limits limits);

const double *annealer_values(const struct annealer *annealer);
void annealer_move_to(struct annealer *annealer, const double *values);

#endif
