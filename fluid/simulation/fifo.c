#include "fluid/simulation/fifo.h"

#include "fixedpoint/sessions.h"

#include <string.h>

/* A smaller share of the input would be lost in the rounding of input - lost. */
static const double LEAST_SHARE_BY_DIFFERENCE = 1e-6;

bool fifo_start(buftail_context *ctx, struct arena *arena, const struct plan *plan, int port,
                double *inputs, struct fifo *fifo) {
    int first = plan->streams.first[port], queue = port % plan->network->queue_count;
    *fifo = (struct fifo){.service = plan->network->queues[queue].capacity * plan->step,
                          .buffer = plan->network->queues[queue].buffer,
                          .width = plan->streams.first[port + 1] - first,
                          .next = plan->streams.next + first};
    fifo->input = inputs + first;
    fifo->outputs = inputs;
    fifo->room = fifo->width > 1 ? plan->parcels : 1;
    return ARENA_ARRAY(ctx, arena, fifo->parcels, (size_t)fifo->room * (size_t)(fifo->width + 1));
}

static double *parcel_at(const struct fifo *fifo, int age_rank) {
    int place = (fifo->oldest + age_rank) & (fifo->room - 1);
    return fifo->parcels + (size_t)place * (size_t)(fifo->width + 1);
}

const double *fifo_oldest_parcel(const struct fifo *fifo) { return parcel_at(fifo, 0); }

static void merge_parcels(struct fifo *fifo) {
    double most = 4 * fifo->backlog / fifo->room;
    int kept = 1, width = fifo->width;
    for (int i = 1; i < fifo->count; i++) {
        double *last = parcel_at(fifo, kept - 1);
        const double *parcel = parcel_at(fifo, i);
        if (last[width] + parcel[width] > most)
            memmove(parcel_at(fifo, kept++), parcel, (size_t)(width + 1) * sizeof *parcel);
        else
            for (int s = 0; s <= width; s++)
                last[s] += parcel[s];
    }
    fifo->count = kept;
}

/* A full buffer drops the same share of every stream. A lone stream has no order to keep. */
void fifo_admit(struct fifo *fifo, double input, double lost, double room) {
    if (fifo->count == fifo->room && fifo->width > 1)
        merge_parcels(fifo);
    bool joins_last = fifo->count == fifo->room;
    double *parcel = parcel_at(fifo, joins_last ? fifo->count - 1 : fifo->count++);
    bool swamped = lost > 0 && room < LEAST_SHARE_BY_DIFFERENCE * input;
    double share = swamped ? room / input : lost > 0 ? 1 - lost / input : 1;
    for (int s = 0; s < fifo->width; s++) {
        parcel[s] = (joins_last ? parcel[s] : 0) + share * fifo->input[s];
        fifo->input[s] = 0;
    }
    parcel[fifo->width] = (joins_last ? parcel[fifo->width] : 0) + (swamped ? room : input - lost);
}

void fifo_serve(struct fifo *fifo, double amount) {
    while (fifo->count > 0) {
        double *parcel = parcel_at(fifo, 0), size = parcel[fifo->width];
        double share = size > amount ? amount / size : 1;
        for (int s = 0; s < fifo->width; s++) {
            double sent = share * parcel[s];
            fifo->outputs[fifo->next[s]] += sent;
            parcel[s] -= sent;
        }
        if (size > amount) {
            parcel[fifo->width] = size - amount;
            return;
        }
        amount -= size;
        fifo->oldest = (fifo->oldest + 1) & (fifo->room - 1);
        fifo->count--;
    }
    fifo->oldest = 0;
    fifo->backlog = 0;
}

double fifo_step_congested(struct fifo *fifo, double input) {
    double excess = fifo->backlog + (input - fifo->service);
    double tie = TIE_TOLERANCE * fifo->service; /* so small an excess is only rounding */
    double lost = excess - fifo->buffer > tie ? excess - fifo->buffer : 0;
    if (input > 0)
        fifo_admit(fifo, input, lost, fifo->buffer - fifo->backlog + fifo->service);
    fifo->lost += lost;
    fifo->backlog = excess < fifo->buffer ? excess : fifo->buffer;
    fifo_serve(fifo, fifo->backlog > tie ? fifo->service : INFINITY);
    return lost;
}
