/* Asks for one figure of a small model. Any error fails the running test. */
#ifndef TESTS_RISK_PROBE_H
#define TESTS_RISK_PROBE_H

#include "evaluate/overflow/network_risk.h"
#include "tests/fluid/simulation/rig.h"

/* A member left at 0 takes the command's default, but no probability is negligible. */
struct probe {
    int queue;            /* NONE studies all, and gives the figures of the first */
    double level, window; /* a backlog or a window to ask for, if above 0 */
    double precision, effort, min_probability;
    uint64_t seed;
    int threads;
    bool analyzed; /* with the releases and witnesses of an analysis */
};

enum { MOST_PROBED_CLASSES = 8 };

struct probed {
    struct figure overflow, loss_rate, tail, window;
    struct figure class_losses[MOST_PROBED_CLASSES];
};

struct probed probe_risk(struct rig *rig, struct probe probe);

/* Gives every queue this buffer. */
void set_buffers(struct rig *rig, double buffer);

/* The figure must be sampled, in no doubt, and within four standard errors of the true value,
 * beyond a share `allowance` for the truth's own error. */
void assert_figure(struct figure figure, double truth, double allowance);

#endif
