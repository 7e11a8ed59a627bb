/* What "size" is asked, and what its parts find out. See docs/size.md. */
#ifndef STUDIES_SIZE_SIZING_H
#define STUDIES_SIZE_SIZING_H

#include "evaluate/evaluation.h"
#include "evaluate/exponents/weakest.h"
#include "evaluate/measure.h"
#include "studies/size/peak.h"
#include "studies/size/ports.h"
#include "topology/states/states.h"

/* A gate that samples on can tell an overflow from its limit to within about 4 %. What is left as
 * it is must be shown to keep within this share, or its verdict would hang on the seed. */
#define SEED_PROOF_SHARE 0.92

/* A number that is not given is NAN. */
struct size_request {
    enum study_measure measure;
    double target; /* the least exponent, or the highest utilisation */
    struct evaluation_request overflow;
    bool under_failures;
    struct ports ports;
    double budget;
    double growth; /* of all loads in a year, such as 0.3 */
    struct analysis_request analysis;
};

struct queue_need {
    struct peak peak;
    const char *cause; /* the outage that sets the need, or NULL for the intact network */
    double enough;     /* the least capacity that meets the target; NAN if not sought */
    double least;      /* the same, rounded */
    double needed;     /* the same in ports, but no more than a present capacity that will do */
    struct purchase purchase;    /* zero unless an upgrade was rounded to ports */
    int paid_with;               /* the way back, if that has the price of both; or NONE */
    bool falls_short;            /* even with the upgrades, as the budget is too small */
    double months, months_after; /* until it misses the target; INFINITY for never */
    /* By overflow: the figures in the worst state, without and with the upgrades; and if the first
     * miss the target, what would meet it in place of an upgrade, or NAN. */
    struct judged_queue before, after;
    bool in_trouble;
    bool is_precaution; /* it met the target, but not so clearly that every seed would agree */
    double buffer_remedy,
        rate_remedy; /* in seconds at the capacity; a cap on the rates of sessions */
};

struct sizing {
    struct arena arena;
    struct size_request request;
    struct network *network;
    struct queue_need *needs; /* for each queue */
    int *order;               /* the upgrades, then the queues that fall short, then the rest */
    int upgrade_count, short_count;
    double cost, full_cost;            /* of the upgrades, and of all that the target needs */
    int outage_count, stranding_count; /* all that were covered, and those that cut traffic off */
    buftail_model *resized_model;      /* with the upgrades; no capacity is lowered */
    struct network *resized;
    struct weakest before, after;
};

static inline enum failure_set sized_failures(const struct sizing *sizing) {
    return sizing->request.under_failures ? LINK_FAILURES : NO_FAILURES;
}

static inline bool is_upgraded(const struct sizing *sizing, int queue) {
    return sizing->needs[queue].needed > sizing->network->queues[queue].capacity;
}

/* The time in which loads grow by this factor. */
static inline double months_of_growth(const struct size_request *request, double factor) {
    return factor > 1 ? 12 * log(factor) / log1p(request->growth) : 0;
}

#endif
