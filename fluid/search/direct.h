/* Releases in which a queue on a route to the victim drains straight into it. */
#ifndef FLUID_SEARCH_DIRECT_H
#define FLUID_SEARCH_DIRECT_H

#include "fluid/search/primers.h"
#include "fluid/search/trial.h"

/* The supply needs its inflow, with the offers and primable branches within the budget. If no
 * feeder of the victim has feeders of its own, `lower` is the cost of the cheapest release, and
 * INFINITY if that is over the budget. Otherwise, or if work ran short, it is 0. */
bool search_direct(buftail_context *ctx, const struct primers *primers, struct supply *supply,
                   double budget, struct schedule_trial *trial, double *lower);

#endif
