/* The capacities that guarantee a tail exponent at every queue, release included. */
#ifndef STUDIES_SIZE_SIZE_H
#define STUDIES_SIZE_SIZE_H

#include "studies/size/peak.h"
#include "studies/size/ports.h"
#include "studies/weakest.h"

struct queue_need {
    int queue;
    struct peak peak;
    const char *cause; /* the outage that sets the peak, or NULL for the intact network */
    double least;      /* the least capacity that clears the peak */
    double needed;     /* the same in ports, but no more than a present capacity that will do */
    double growth;     /* needed / present capacity; above 1 for an upgrade */
    struct purchase purchase; /* zero unless an upgrade was rounded to ports */
};

struct size_request {
    double target;
    bool under_failures;
    const char *ports; /* a list such as "10G,100G", or NULL */
    struct analysis_request analysis;
};

struct sizing {
    struct arena arena;
    double target;
    bool under_failures;
    struct ports ports;
    struct network *network;
    struct queue_need *needs; /* one for each queue, largest growth first */
    int upgrade_count;
    int outage_count, stranding_count; /* all that were covered, and those that cut traffic off */
    buftail_model *resized_model;      /* with the upgrades; no capacity is lowered */
    struct network *resized;
    struct weakest before, after;
};

struct sizing *sizing_run(buftail_context *ctx, const buftail_model *model,
                          const struct size_request *request);
void sizing_free(struct sizing *sizing);

#endif
