/* The figures of each level of priority, and the throughput of elastic classes, over a period. */
#ifndef BUFTAIL_EVALUATE_PERIOD_SERVICE_H
#define BUFTAIL_EVALUATE_PERIOD_SERVICE_H

#include "evaluate/period/period_engine.h"

bool mark_elastic_queues(buftail_context *ctx, const struct network *network,
                         struct network_risk *risk);

/* Adds them to the figures of all traffic. A level's are means over the slots, and a throughput is
 * all bits over all the sessions' time. One unstable slot leaves a class without any. */
bool add_period_service(buftail_context *ctx, const struct network *network,
                        struct risk_request request, struct network_risk *risk);

#endif
