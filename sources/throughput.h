/* How fast the transfers of an elastic class are, by formula or in a simulation. */
#ifndef SOURCES_THROUGHPUT_H
#define SOURCES_THROUGHPUT_H

#include "topology/model.h"

/* A class's bits over its sessions' time. All are 0 if it has none. */
struct throughput {
    double rate, low, high;
    bool is_unstable; /* a queue on its way is offered its capacity or more */
    unsigned doubts;
};

static inline bool has_throughput(const struct throughput *throughput) {
    return throughput->rate > 0 || throughput->is_unstable;
}

/* The classes that have a throughput, in the arena, by the share of their rate that they get. */
int *rank_by_slowdown(buftail_context *ctx, struct arena *arena, const buftail_model *model,
                      const struct throughput *throughputs, int *count);

#endif
