/* The part of the sessions' randomness that a reading hides (docs/period.md, "With a mix"). That
 * share of a load is taken as sessions, and the rest as a constant stream. */
#ifndef BUFTAIL_EVALUATE_PERIOD_HIDDEN_H
#define BUFTAIL_EVALUATE_PERIOD_HIDDEN_H

#include "topology/loads/variant.h"
#include "topology/time/queue_series.h"

/* The share of the variance of a class's rate that a mean over this length averages away. */
double hidden_share(const struct traffic_class *traffic, double length);

/* How loads are split, to suit one event at one queue. */
struct load_split {
    double step, window; /* of the readings; and of the event, which is 0 for an instant */
    double hashed_share; /* as in the queue's series */
    double skew_factor;  /* on the hidden shares */
    double rounding;     /* a factor on the constant streams */
};

/* For the queue at this load that varies. */
struct load_split split_for(const struct network_series *series, int queue, double load,
                            double window);

/* The share of a class's load to take as sessions. */
double random_share(const struct traffic_class *traffic, struct load_split split);

/* A stream of this load with no randomness, in multiples of `unit`, and otherwise like the class.
 */
struct traffic_class constant_stream(const struct traffic_class *traffic, double load, double unit);

struct slot_choice {
    int slot;      /* or NONE for the busiest hour */
    double factor; /* of the loads that vary */
    struct load_split split;
};

/* The network in one slot, as a steady model. Its first classes and flows are the original's, and
 * as many again hold their constant streams. */
bool network_in_slot(buftail_context *ctx, const struct network *network, struct slot_choice choice,
                     struct network_variant *variant);

#endif
