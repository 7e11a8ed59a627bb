/* The likeliest states of a network. They are never stored, but met afresh by a depth-first search
 * that goes no further than a least probability, so memory does not grow with their number. */
#ifndef TOPOLOGY_STATES_LIKELY_H
#define TOPOLOGY_STATES_LIKELY_H

#include "topology/states/faults.h"

/* The intact state, every other whose log probability reaches `sure`, and the first `quota` of
 * those that only reach `least`. */
struct likely_states {
    const struct faults *faults;
    double sure, least;
    int quota, count;
    double unexplored; /* the probability of all the others */
};

/* Enough states to leave at most `unexplored`, and no fewer than `fewest` that could matter at all,
 * but never more than `most`. */
struct likely_states choose_states(const struct faults *faults, double unexplored, int fewest,
                                   int most);

/* States are numbered from 0, which is the intact one. Returns false to stop. */
typedef bool fault_set_visitor(const struct fault_set *set, int number, void *user);

/* Threads share out the states in this many stripes, whatever their own number, and sums are added
 * up by stripe. */
enum { STRIPES = 8 };

/* Visits the states whose number leaves this remainder. */
void visit_stripe(const struct likely_states *states, int stripe, fault_set_visitor *visitor,
                  void *user);

#endif
