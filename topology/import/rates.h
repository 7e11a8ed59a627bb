/* Failure rates, from attributes, defaults and lengths (docs/availability.md). */
#ifndef TOPOLOGY_IMPORT_RATES_H
#define TOPOLOGY_IMPORT_RATES_H

#include "topology/import/values.h"
#include "topology/request.h"

/* Reads an mtbf or an mttr, which needs a unit: its own, or else `plain` unless that is NULL.
 * Returns NULL, or what is wrong. */
const char *parse_mean_time(const char *text, const struct unit *plain, double *seconds);

/* From "unavailability", or "mtbf" and "mttr". */
bool read_node_rate(buftail_context *ctx, const struct values *values, struct node *node);

/* The same, also after "member_", and failing those by the request. The model needs its nodes. */
bool read_link_rates(buftail_context *ctx, const buftail_model *model,
                     const struct rate_request *request, const struct values *values,
                     struct link *link);

/* For a link without any attributes. */
struct downtime default_downtime(const buftail_model *model, const struct rate_request *request,
                                 const struct link *link);

/* After all links. */
bool read_risk_groups(buftail_context *ctx, buftail_model *model,
                      const struct model_request *request);

/* Reads "0.001" or "0.1%". Returns NULL, or what is wrong. */
const char *parse_unavailability(const char *text, double *share);

static inline double share_down(double mtbf, double mttr) { return 1 / (1 + mtbf / mttr); }

#endif
