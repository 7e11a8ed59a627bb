/* Every single failure of a network: its weakest exponent, and each queue's worst failure. */
#ifndef STUDIES_FAILURES_FAILURES_H
#define STUDIES_FAILURES_FAILURES_H

#include "studies/failures/worst_cases.h"
#include "studies/gate.h"
#include "studies/weakest.h"

struct outage_result {
    const struct outage *outage;
    struct weakest weakest;
    int *unroutable; /* classes; owned */
    int unroutable_count, rerouted_count;
    double unroutable_load;
    bool strands_traffic;
};

struct failures {
    struct network *network; /* intact */
    struct weakest intact;
    bool of_nodes;
    int shard, shard_count, whole_count; /* K of N, and the outages of all shards together */
    struct outages outages;              /* of this shard */
    struct outage_result *results;       /* one for each of them, worst first */
    struct gate gate;                    /* on the intact network and every outage */
    /* Both are NULL with the option "scenarios-only". */
    struct analysis *analysis;      /* of the intact network */
    struct worst_case *worst_cases; /* one for each queue, worst first */
};

struct failures *failures_run(buftail_context *ctx, const buftail_model *model);
void failures_free(struct failures *failures);

#endif
