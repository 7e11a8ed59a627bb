/* For each pair of nodes, the named queues on any path of its classes. */
#ifndef TOPOLOGY_PAIR_WAYS_H
#define TOPOLOGY_PAIR_WAYS_H

#include "topology/network.h"

enum { WORD_BITS = 64 };

struct pair_ways {
    const int *pair_of_class;
    int pair_count, words; /* a set has a bit for each queue, in so many words */
    uint64_t *sets;        /* for each pair */
    uint64_t *node_sets;   /* scratch for each node */
    bool *is_cut;          /* for each pair: a class of it has no path */
};

static inline uint64_t *pair_set(const struct pair_ways *ways, int pair) {
    return ways->sets + (size_t)pair * (size_t)ways->words;
}

static inline void add_to_set(uint64_t *set, int queue) {
    set[queue / WORD_BITS] |= (uint64_t)1 << queue % WORD_BITS;
}

#endif
