/* From balanced fairness, which slows all sessions in proportion, to the sharing that TCP comes
 * near: fixed rates go first, and of the rest only the fastest are held back (max-min fairness). */
#ifndef ELASTIC_DELAYS_H
#define ELASTIC_DELAYS_H

#include "elastic/balanced.h"

/* The time that a bit takes beyond its least, as an estimate within a range. */
struct delay {
    double value, low, high;
};

/* Fills one for each band of a stable link. */
void share_delays(const struct link_traffic *traffic, const struct link_law *law,
                  struct delay *delays);

/* Whether sessions that keep their rate leave less than the others' mean load so often and so long
 * that transfers pile up, which the delays do not allow for. `lifetimes` is how many mean transfers
 * one such session outlasts. */
bool check_starvation(buftail_context *ctx, const struct link_traffic *traffic, double lifetimes,
                      bool *starves);

#endif
