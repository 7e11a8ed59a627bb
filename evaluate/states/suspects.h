/* The states that might be a queue's worst, and the choice of those to sample next. */
#ifndef BUFTAIL_EVALUATE_STATES_SUSPECTS_H
#define BUFTAIL_EVALUATE_STATES_SUSPECTS_H

#include "evaluate/states/overflow_sweep.h"

/* The estimates are logarithms, in units of the limits if the sweep goes by those. */
struct suspect {
    int state, queue;
    double load, in_network, alone;
    bool may_be_flooded; /* by the release of a deep buffer upstream, which no estimate sees */
    bool is_wanted, is_sampled;
};

/* A zeroed list is empty. */
struct suspects {
    struct suspect *items;
    size_t count, room;
};

struct suspect suspect_of(const struct overflow_sweep *sweep, int state, int queue, double load,
                          const struct screening *screening);

/* By queue, and then the likeliest first. */
void sort_suspects(struct suspects *suspects);

/* What has been sampled of one queue so far. */
struct standing {
    const struct suspect *leader; /* NULL until a sample is known */
    struct judged_queue judged;
};

void note_sample(const struct overflow_sweep *sweep, const struct suspect *suspect,
                 const struct judged_queue *judged, struct standing *standing);

/* Wants, for each queue, up to `most` suspects that could still beat its leader. Returns whether
 * there are any, and marks their states in `chosen`. */
bool want_rivals(const struct overflow_sweep *sweep, const struct standing *standings, int most,
                 struct suspects *suspects, bool *chosen);

#endif
