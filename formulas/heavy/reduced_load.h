/* Queues that heavy-tailed traffic overflows while the rest sends at its mean: the finite buffer of
 * Jelenkovic and Momcilovic, and the unlimited one of Zwart, Borst and Mandjes. */
#ifndef FORMULAS_HEAVY_REDUCED_LOAD_H
#define FORMULAS_HEAVY_REDUCED_LOAD_H

#include "formulas/heavy/overflow_sets.h"
#include "formulas/measures.h"

struct reduced_load {
    struct set_problem problem;
    struct multiplexer bursts; /* the classes of Pareto bursts */
    struct overflow_sets sets; /* by rising cost */
    double exponent;           /* the least cost found of a set or a burst */
    double exponent_lower;     /* proved, and counting sets of zero drift */
    bool critical;             /* a set of zero drift is among the cheapest */
};

/* The queue must be stable, and its classes must all vary. Free the sets afterwards. */
bool reduced_load_solve(buftail_context *ctx, struct arena *arena, const struct multiplexer *mux,
                        struct reduced_load *solved);

/* The two tails have no value until this has run. */
bool reduced_load_add_prefactors(buftail_context *ctx, struct reduced_load *solved);

/* Sets the tails, the overflow probability and the loss rate. */
void reduced_load_measure(const struct reduced_load *solved, double buffer, struct measures *found);

/* log P_m: the chance that the set's periods are on, and have been for long enough to fill the
 * buffer. */
double set_log_probability(const struct reduced_load *solved, const struct overflow_set *set,
                           double buffer);

bool set_is_dominant(const struct reduced_load *solved, const struct overflow_set *set);

/* The set with the largest P_m among those within a cost; NULL if there is none. */
const struct overflow_set *likeliest_set(const struct reduced_load *solved, double buffer,
                                         double budget);

#endif
