/* In a model with few classes, the cheapest schedules can simply all be replayed. */
#ifndef FLUID_SEARCH_CENSUS_H
#define FLUID_SEARCH_CENSUS_H

#include "fluid/search/inflow.h"
#include "fluid/search/trial.h"

/* Tries, in order of cost from `floor` on, every schedule in which each flow's sessions either end
 * with the priming or stay on. It stops at `below`, at the trial's best, or before the first cost
 * that has more schedules than the effort allows. */
bool search_census(buftail_context *ctx, const struct inflow *inflow, double floor, double below,
                   struct schedule_trial *trial);

#endif
