/* The part of a network that a replay has to follow. A queue that is never overloaded passes its
 * input on unchanged, so it can be left out, and the traffic on either side of it merged. */
#ifndef FLUID_CIRCUIT_H
#define FLUID_CIRCUIT_H

#include "fluid/schedule.h"

/* Traffic that reaches a kept queue after the same sequence of kept queues. FIFO speeds all of it
 * up or down alike, so its rate is always `load` times one factor. */
struct aggregate {
    int parent;         /* an earlier aggregate, or NONE */
    int slot;           /* its queue's place among the kept queues */
    int sessions;       /* its item in the schedule; NONE for mean traffic */
    int child, sibling; /* aggregates of mean traffic only */
    double load;
    double peak; /* the largest factor with which it left the queue; set by the replay */
};

struct circuit {
    struct arena arena;
    const struct network *network;
    const struct schedule *schedule;
    int *queues;  /* the kept queues */
    int *slot_of; /* for each queue of the network; NONE if it is left out */
    int slot_count;
    struct aggregate *aggregates;
    int aggregate_count;
    size_t aggregate_room;
    int *aggregate_after;    /* for each stage, the last aggregate up to and including it */
    int *entry_aggregate;    /* for each slot, its aggregate of mean traffic without a parent */
    int *sessions_aggregate; /* for each item of the schedule, the first of its consecutive
                                aggregates */
    /* For each queue, its highest input. The replay sets it for a kept queue, and circuit_widen
     * bounds it for the others. */
    double *peak_input;
};

/* Keeps no queue yet. Free the circuit even if this fails. */
bool circuit_init(buftail_context *ctx, struct circuit *circuit, const struct network *network,
                  const struct schedule *schedule, int most_items);
void circuit_free(struct circuit *circuit);

void circuit_keep(struct circuit *circuit, int queue);

/* Keeps every queue that the schedule's unscaled rates would overload, were all on at once. */
void circuit_keep_loaded(struct circuit *circuit);

/* Keeps no queue again. The schedule may have changed, and grown to `most_items` at most. */
void circuit_reset(struct circuit *circuit);

/* Makes the aggregates for the queues kept so far. One pass over the stages. */
bool circuit_merge(buftail_context *ctx, struct circuit *circuit);

/* Keeps every queue that the aggregates' peaks could overload. False if there is none, which proves
 * that a replay of the circuit is a replay of the whole network. */
bool circuit_widen(struct circuit *circuit);

#endif
