/* Looks for a release that is cheaper than a queue's kappa. */
#ifndef FLUID_SEARCH_RELEASE_SEARCH_H
#define FLUID_SEARCH_RELEASE_SEARCH_H

#include "fluid/release.h"
#include "knapsack/overload.h"

/* What the searches in one network share. It borrows the index. */
struct release_finder;

/* `effort` multiplies the work limits. */
struct release_finder *release_finder_new(buftail_context *ctx, const struct search_index *index,
                                          double effort);
void release_finder_free(struct release_finder *finder);

/* Looks for a schedule cheaper than the queue's overload and the cutoff, and gives the queue's
 * floor. The answer depends on the arguments alone, not on earlier searches, and calls may run in
 * parallel, each with its own searcher. The caller frees the release's schedule, even if this
 * fails. */
bool find_release(buftail_context *ctx, const struct release_finder *finder,
                  const struct searcher *searcher, int queue, const struct overload *overload,
                  double cutoff, struct release *release, double *floor);

#endif
