/* The library's analysis of a small network, for comparison with the reference. */
#ifndef TESTS_REFERENCE_SMALL_ANALYSIS_H
#define TESTS_REFERENCE_SMALL_ANALYSIS_H

#include "evaluate/exponents/analysis.h"
#include "tests/reference/reference.h"

/* Settles nearly every small network, and wastes little on the few that no effort would. */
#define QUICK_EFFORT 0.02

struct small_analysis {
    const struct small_network *small;
    struct small_model built;
    struct analysis *analysis;
};

/* `effort` multiplies the work limit. Fails the running test on any error. */
struct small_analysis small_analysis_run(const struct small_network *small, double effort);
void small_analysis_free(struct small_analysis *run);

/* The answer for one of the small network's queues. */
const struct overload *small_overload(const struct small_analysis *run, int queue);

/* Unless the claim holds, prints the network and the queue's answer, and fails the test. */
#define assert_of_queue(run, queue, claim) small_analysis_require(run, queue, claim, #claim)
void small_analysis_require(const struct small_analysis *run, int queue, bool holds,
                            const char *claim);

#endif
