/* One FIFO queue, a step at a time, in bounded memory.
 *
 * The backlog is a ring of parcels: one for each step's input, holding an amount of each stream.
 * When the ring is full, neighbours merge as long as they make at most 4 / room of the backlog,
 * which frees about half of it. That mixes the order within a parcel, and changes no total. */
#ifndef FLUID_SIMULATION_FIFO_H
#define FLUID_SIMULATION_FIFO_H

#include "fluid/simulation/plan.h"

struct fifo {
    double service; /* the most that leaves in a step */
    double buffer, backlog;
    double received, lost; /* running totals */
    int width;             /* the number of streams */
    double *input;         /* of each stream, during this step */
    const int *next;       /* where in `outputs` each stream goes */
    double *outputs;
    double *parcels; /* each has the streams' amounts, and then their sum */
    int oldest, count, room;
};

/* The queue reads its own streams from the network's `inputs`, and adds its output to others. */
bool fifo_start(buftail_context *ctx, struct arena *arena, const struct plan *plan, int port,
                double *inputs, struct fifo *fifo);

/* These move parcels, and leave `backlog` to the caller unless the queue empties. The first takes
 * in and clears the input, of which what exceeds the room is lost; the second adds to the outputs.
 */
void fifo_admit(struct fifo *fifo, double input, double lost, double room);
void fifo_serve(struct fifo *fifo, double amount);

const double *fifo_oldest_parcel(const struct fifo *fifo);

/* The part of fifo_step for a queue that cannot pass all of its input straight on. */
double fifo_step_congested(struct fifo *fifo, double input);

/* Takes in the input, which it clears, and serves for one step. Returns the amount lost. */
static inline double fifo_step(struct fifo *fifo) {
    double input = 0;
    for (int s = 0; s < fifo->width; s++)
        input += fifo->input[s];
    fifo->received += input;
    if (fifo->count > 0 || input > fifo->service)
        return fifo_step_congested(fifo, input);
    for (int s = 0; s < fifo->width; s++) {
        fifo->outputs[fifo->next[s]] += fifo->input[s];
        fifo->input[s] = 0;
    }
    return 0;
}

#endif
