/* The state of sizing by overflow, and the sampling of a network against the target. */
#ifndef BUFTAIL_STUDIES_SIZE_ASSESSMENT_H
#define BUFTAIL_STUDIES_SIZE_ASSESSMENT_H

#include "evaluate/states/overflow_sweep.h"
#include "studies/size/sizing.h"

/* What a queue was offered, in its worst state, when it last missed the target. */
struct missed_queue {
    struct traffic_class *classes;
    struct multiplexer traffic;
    double capacity;
    bool is_foreseen; /* by the quick estimate, and not yet by a sample */
    bool was_retried; /* a doubtful figure gets one more chance, once its feeders are upgraded */
};

struct overflow_sizing {
    struct sizing *sizing;
    const struct evaluation_request *target;
    int queue_count;
    struct state_list states;        /* of the present network, and then of the resized one */
    const struct state_cases *cases; /* NULL unless the target is a mean over all states */
    struct judged_queue *intact;
    struct worst_state *worst;
    struct missed_queue *missed;
    bool *missing; /* for each queue, in the last assessment */
    int missing_count;
};

/* Lists the states of this network in place of those of the last. */
bool enter_network(buftail_context *ctx, struct overflow_sizing *run,
                   const struct network *network);

/* Enters the network, and finds each queue's figures and whether they miss the target. */
bool assess(buftail_context *ctx, struct overflow_sizing *run, const struct network *network);

#endif
