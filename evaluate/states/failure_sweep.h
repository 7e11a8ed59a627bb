/* A network under each of a list of failures: how bad each is, each queue's worst, and the gates
 * (docs/failures.md). */
#ifndef BUFTAIL_EVALUATE_STATES_FAILURE_SWEEP_H
#define BUFTAIL_EVALUATE_STATES_FAILURE_SWEEP_H

#include "evaluate/exponents/weakest.h"
#include "evaluate/gate.h"
#include "evaluate/states/overflow_sweep.h"
#include "evaluate/states/worst_cases.h"

/* The queue that a failure harms most, with its figure in the study's measure. */
struct harm {
    int queue; /* NONE if the failure harms none */
    double before, after;
    double amount; /* the rise in overflow, in utilisation, or in 1 / (1 + plain knapsack) */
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
    /* The share of time that it lasts; and that times the sum of its harm and of the share of the
     * load that it cuts off. NAN without a failure rate. */
    double probability, expected_harm;
};

/* A zeroed one may be freed. */
struct failure_sweep {
    /* The caller sets these four. */
    struct evaluation_request request;
    struct state_list states; /* owned */
    bool by_queue;            /* also find each queue's worst failure */
    bool by_likelihood;       /* rank by expected harm */

    const struct network *network; /* intact */
    bool has_exponents; /* false only where they are not needed and bursts rule them out */
    struct outage_result intact;
    struct outage_result *results; /* one for each outage, worst first */
    int stranding_count;
    struct gates gates;                    /* on the intact network and every outage */
    struct judged_queue *intact_overflows; /* for each queue; NULL unless sampled */
    struct worst_case *worst_cases; /* one for each queue, worst first; NULL unless `by_queue` */
    struct analysis *analysis;      /* of the intact network, where those cases are by exponent */
};

bool sweep_failures(buftail_context *ctx, struct failure_sweep *failures);
void failure_sweep_free(struct failure_sweep *failures);

/* The worst queue's figure in the study's measure, signed so that higher is worse. */
double outage_badness(const struct failure_sweep *failures, const struct outage_result *result);

/* The outage for which that is highest; NULL if the shard has none. */
const struct outage_result *worst_outage(const struct failure_sweep *failures);

/* By more than rounding, or than the noise of sampling. */
bool is_worse_than_intact(const struct failure_sweep *failures, const struct outage_result *result);

/* The name of the outage; NULL if none is to blame. */
const char *worst_case_cause(const struct failure_sweep *failures, const struct worst_case *worst);

#endif
