/* Balanced fairness on one link (Bonald and Virtamo, "A recursive formula for multirate systems
 * with elastic traffic").
 *
 * Let Y be the rate that the sessions would want on a link without limit, A its mean, and C the
 * capacity. Up to C the link's own law is that of Y. The link sends A on average, so congestion has
 * the weight W = E[Y - A; Y > C] / (C - A), and takes W / (P(Y <= C) + W) of the time. */
#ifndef ELASTIC_BALANCED_H
#define ELASTIC_BALANCED_H

#include "elastic/link_traffic.h"

struct link_law {
    double log_congested; /* natural; it does not underflow */
    double total_weight;  /* P(Y <= C) + W */
    double tilt;          /* weighing by exp(tilt Y) moves the mean to C */
    bool is_exact;        /* no rate had to be rounded */
    /* For each band, the time that a bit takes beyond 1 / min(rate, C). */
    double delays[MOST_BANDS];
};

/* The work does not grow with the number of sessions. An unstable link is always congested. */
bool solve_link(buftail_context *ctx, const struct link_traffic *traffic, struct link_law *law);

#endif
