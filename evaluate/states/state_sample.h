/* The figures of one state's queues, sampled as they come to be wanted. */
#ifndef BUFTAIL_EVALUATE_STATES_STATE_SAMPLE_H
#define BUFTAIL_EVALUATE_STATES_STATE_SAMPLE_H

#include "evaluate/states/overflow_sweep.h"

struct state_sample {
    const struct overflow_sweep *sweep;
    const struct network *network;
    int threads;
    struct arena arena;
    struct screening *screenings;
    bool *wanted, *known;
    struct judged_queue *judged;
};

/* Fills in the rest after the first three members. Free the arena even if this fails. */
bool state_sample_begin(buftail_context *ctx, struct state_sample *sample);

/* Samples the wanted queues that work and are not yet known. */
bool sample_wanted(buftail_context *ctx, struct state_sample *sample, double min_probability);

/* Among the known queues. */
struct state_overflow summarise_state(const struct state_sample *sample);

/* After screening: samples what is needed to find the state's worst queue, the queue that it harms
 * most, and the verdict of a gate. */
bool find_state_overflow(buftail_context *ctx, struct state_sample *sample,
                         const struct screening *intact, struct state_overflow *found);

#endif
