/* Light-tailed classes as one reversible Markov chain with a drift in each state.
 *
 * A state holds the number of active sources or sessions of each class. A burst is a side phase of
 * the state that it arrives in: the clock stops while the burst flows in at the capacity's rate. */
#ifndef FORMULAS_LIGHT_CHAIN_H
#define FORMULAS_LIGHT_CHAIN_H

#include "formulas/multiplexer.h"

struct chain {
    size_t size;
    size_t real_states; /* these come first, then the side phases */
    double *generator;  /* size x size, symmetrised: S_ij = sqrt(Q_ij Q_ji), S_ii = Q_ii */
    double *drift;      /* input less capacity */
    double *root_law;   /* square roots of the stationary law; that of the real states sums to 1 */
};

/* Sessions are cut off where they are negligible, even on the way to an overflow. */
double chain_size(const struct multiplexer *mux, double decay_rate);
bool chain_build(buftail_context *ctx, struct arena *arena, const struct multiplexer *mux,
                 double decay_rate, struct chain *chain);

#endif
