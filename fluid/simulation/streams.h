/* A stream is all the fluid at one queue that has the same queues ahead of it. Queues treat such
 * fluid alike from there on, so flows merge into streams and never part again. */
#ifndef FLUID_SIMULATION_STREAMS_H
#define FLUID_SIMULATION_STREAMS_H

#include "topology/network.h"

struct streams {
    int count;
    int *first; /* queue q has the streams first[q] .. first[q + 1] - 1 */
    int *next;  /* what each becomes at its next queue; `count` where it leaves the network */
    int *entry; /* where each flow starts; NONE if it has no load or meets no queue */
};

bool streams_build(buftail_context *ctx, struct arena *arena, const struct network *network,
                   struct streams *streams);

#endif
