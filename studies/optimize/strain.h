/* One scale on which a search can weigh queues under any measure (docs/optimize.md, "Strain").
 * Higher is worse, and a step of 0.01 is worth about 1 % of load at a busy queue. Each queue is
 * taken on its own, as if nothing throttled its traffic. */
#ifndef STUDIES_OPTIMIZE_STRAIN_H
#define STUDIES_OPTIMIZE_STRAIN_H

#include "studies/optimize/quick_cache.h"
#include "studies/optimize/request.h"

struct strain {
    double exact;  /* a function of the measure alone; -INFINITY where nothing could be gained */
    double smooth; /* the same, but without the steps of the knapsack */
};

#define NO_STRAIN ((struct strain){-INFINITY, -INFINITY})

/* A failure is recorded in the context. */
struct strain_gauge {
    buftail_context *ctx;
    struct arena arena;
    const struct optimize_request *request;
    const struct network *network;
    struct class_profiles profiles;
    struct quick_cache *cache; /* NULL unless the measure is overflow */
    int64_t work;
};

/* Borrows the network and the request. The gauge needs freeing even on failure. */
bool strain_gauge_init(buftail_context *ctx, const struct network *network,
                       const struct optimize_request *request, struct strain_gauge *gauge);
void strain_gauge_free(struct strain_gauge *gauge);

struct strain strain_of(struct strain_gauge *gauge, int queue, const struct queue_loads *loads);

#endif
