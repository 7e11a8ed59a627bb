/* Where a sampled figure crosses its target, in few samples. See "By overflow" in docs/size.md.
 *
 * Each trial lies where a quick estimate, scaled to agree with the last sample, meets the target.
 * Only samples move the ends of the bracket, so a poor estimate costs time and no accuracy. */
#ifndef EVALUATE_THRESHOLD_H
#define EVALUATE_THRESHOLD_H

#include "support/context.h"

/* The figure at x in units of its target, so that up to 1 meets it. */
typedef double target_ratio(buftail_context *ctx, void *user, double x);

struct threshold_search {
    target_ratio *estimate, *sample;
    void *user;
    double start;      /* is known to miss the target; above 0 */
    double limit;      /* the furthest to try, on either side of the start */
    double resolution; /* the ratio of the bracket's ends, such as 1.01 */
    int digits;        /* significant ones of each trial, which must resolve that ratio */
    double slack; /* or the bracket may be this share of its distance from the start, in logs */
};

struct threshold {
    double missed, met; /* `met` is NAN if even the limit misses */
};

/* False on an error. */
bool find_threshold(buftail_context *ctx, const struct threshold_search *search,
                    struct threshold *found);

/* Where the estimate alone meets the target, or NAN. */
double estimate_threshold(buftail_context *ctx, const struct threshold_search *search);

#endif
