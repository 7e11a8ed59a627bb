/* Every single failure of a network, or a shard of them (docs/failures.md). */
#ifndef BUFTAIL_STUDIES_FAILURES_H
#define BUFTAIL_STUDIES_FAILURES_H

#include "evaluate/states/failure_sweep.h"

struct failures_request {
    struct evaluation_request evaluation;
    bool of_nodes, scenarios_only, by_likelihood;
    int shard, shard_count; /* K of N */
};

struct failures {
    struct failures_request request;
    struct network *network;
    int whole_count; /* the outages of all shards together */
    struct failure_sweep sweep;
};

struct failures *failures_run(buftail_context *ctx, const buftail_model *model,
                              const struct failures_request *request);
void failures_free(struct failures *failures);

#endif
