/* Every single failure of a network: how bad it is, and each queue's worst (docs/failures.md). */
#ifndef STUDIES_FAILURES_FAILURES_H
#define STUDIES_FAILURES_FAILURES_H

#include "evaluate/exponents/weakest.h"
#include "evaluate/gate.h"
#include "evaluate/measure.h"
#include "evaluate/overflow/network_risk.h"
#include "studies/failures/worst_cases.h"

struct failures_request {
    struct analysis_request search;
    struct measure_request measure;
    struct sampling_request sampling;
    struct gate_request gate;
    bool of_nodes, scenarios_only;
    int shard, shard_count; /* K of N */
};

/* The queue that a failure harms most, with its figure in the study's measure. */
struct harm {
    int queue; /* NONE if the failure harms none */
    double before, after;
    double amount; /* the rise in overflow, in utilisation, or in 1 / (1 + plain knapsack) */
};

struct queue_overflow {
    int queue; /* NONE if no queue works */
    struct figure figure;
    double utilisation;
};

/* The network under one outage, or intact. */
struct outage_result {
    const struct outage *outage; /* NULL if intact */
    struct weakest weakest;      /* if the study `has_exponents` */
    int busiest;                 /* NONE if no queue has any load */
    double peak_utilisation;
    struct harm harm;
    struct queue_overflow overflow, gated; /* if sampled: the worst, and the nearest to failing */
    int *unroutable;                       /* classes; owned */
    int unroutable_count, rerouted_count;
    double unroutable_load;
    bool strands_traffic;
};

struct failures {
    struct failures_request request;
    struct network *network; /* intact */
    bool has_exponents;      /* false only where they are not needed and bursts rule them out */
    struct outage_result intact;
    int whole_count;               /* the outages of all shards together */
    struct outages outages;        /* of this shard */
    struct outage_result *results; /* one for each of them, worst first */
    struct gate gate;              /* on the intact network and every outage */
    struct overflow_gate overflow_gate;
    struct figure *intact_overflows; /* for each queue; NULL unless sampled */
    struct worst_case *worst_cases;  /* one for each queue, worst first; NULL if `scenarios_only` */
    struct analysis *analysis;       /* of the intact network, where those cases are by exponent */
};

struct failures *failures_run(buftail_context *ctx, const buftail_model *model,
                              const struct failures_request *request);
void failures_free(struct failures *failures);

/* The worst queue's figure in the study's measure, signed so that higher is worse. */
double outage_badness(const struct failures *failures, const struct outage_result *result);

/* The outage for which that is highest; NULL if the shard has none. */
const struct outage_result *worst_outage(const struct failures *failures);

/* By more than rounding, or than the noise of sampling. */
bool is_worse_than_intact(const struct failures *failures, const struct outage_result *result);

/* The name of the outage; NULL if none is to blame. */
const char *worst_case_cause(const struct failures *failures, const struct worst_case *worst);

#endif
