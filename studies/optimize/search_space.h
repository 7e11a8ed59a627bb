/* What the annealer may change: some variables, which decide the loads in one or more scenarios.
 * Scenario 0 is the intact network. A failure is recorded in the context. */
#ifndef STUDIES_OPTIMIZE_SEARCH_SPACE_H
#define STUDIES_OPTIMIZE_SEARCH_SPACE_H

#include "topology/loads/load_table.h"

struct variable_value {
    int variable;
    double value;
};

enum { MOST_SUGGESTED = 4 };

/* splitmix64. */
struct dice {
    uint64_t state;
};

/* From 0 up to, but not including, 1. */
static inline double dice_share(struct dice *dice) {
    uint64_t bits = dice->state += 0x9E3779B97F4A7C15U;
    bits = (bits ^ bits >> 30U) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ bits >> 27U) * 0x94D049BB133111EBU;
    return (double)((bits ^ bits >> 31U) >> 11U) * 0x1p-53;
}

static inline int dice_below(struct dice *dice, int count) {
    return (int)(dice_share(dice) * count);
}

struct search_space {
    void *self;
    int variable_count;
    const double *originals;
    /* Writes new values, for different variables, that may relieve the queue. Returns how many. */
    int (*suggest)(void *self, int scenario, int queue, const double *values, struct dice *dice,
                   struct variable_value *suggested);
    /* The loads with these changes to the values; NULL if they are not allowed. Always followed by
     * `finish`. */
    const struct load_table *(*apply)(void *self, int scenario, const double *values,
                                      const struct variable_value *changes, int count);
    void (*finish)(void *self, int scenario, bool keep);
    /* Whether no values could take any of this load off the queue. */
    bool (*is_stuck)(void *self, int scenario, int queue, double load);
    int64_t (*work)(const void *self);
};

#endif
