/* Sessions that fill a queue exactly to capacity leave it no spare rate for the ordinary
 * fluctuations, so a tie may build a backlog too. The theory does not say, and a gate must assume
 * that it does. See docs/method.md, "Ties and unstable queues". */
#ifndef EVALUATE_EXPONENTS_TIES_H
#define EVALUATE_EXPONENTS_TIES_H

#include "evaluate/exponents/analysis.h"

/* The least cost of sessions whose unscaled rates fill some queue to capacity or beyond. Were ties
 * overloads, this would be the network's weakest exponent. */
bool least_tie_cost(buftail_context *ctx, const struct search_index *index, double *cost);

/* A lower bound on the exponents of the analysis's queues, were ties overloads there and upstream.
 * It need not be the best bound once it reaches `enough`. */
bool floor_with_ties(buftail_context *ctx, const struct analysis *analysis, double enough,
                     double *floor);

#endif
