/* A stream is all the fluid at one queue that has the same queues ahead of it. Queues treat such
 * fluid alike from there on, so flows merge into streams and never part again. Each level of
 * priority has streams of its own, and a port at each queue: level number p has p * queue_count +
 * queue. */
#ifndef FLUID_SIMULATION_STREAMS_H
#define FLUID_SIMULATION_STREAMS_H

#include "topology/network.h"
#include "topology/service.h"

struct streams {
    int count;
    int *first; /* port p has the streams first[p] .. first[p + 1] - 1 */
    int *next;  /* what each becomes at its next queue; `count` where it leaves the network */
    int *entry; /* where each flow starts; NONE if it is elastic, has no load or meets no queue */
};

bool streams_build(buftail_context *ctx, struct arena *arena, const struct network *network,
                   const struct level_list *priorities, struct streams *streams);

#endif
