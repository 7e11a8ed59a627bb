/* What one link is offered, by the rate of its sessions. Sizes and their laws do not matter to
 * balanced fairness. */
#ifndef ELASTIC_LINK_TRAFFIC_H
#define ELASTIC_LINK_TRAFFIC_H

#include "formulas/multiplexer.h"

enum { MOST_BANDS = 16 };

struct rate_band {
    double rate, load;
    double fixed_load; /* the part of the load whose sessions keep their rate */
};

/* A zeroed one is empty. Beyond MOST_BANDS the closest rates merge, keeping mean and variance. */
struct link_traffic {
    double capacity;
    double load;     /* of all bands and the constant */
    double constant; /* comes without randomness */
    int count;
    struct rate_band bands[MOST_BANDS + 1]; /* by rising rate */
};

void add_band(struct link_traffic *traffic, struct rate_band band);

/* Adds this load of a class, whose sessions send at `rate`. Sources count as Poisson sessions and a
 * constant with their mean and variance, and bursts as a constant. */
void add_class_load(struct link_traffic *traffic, const struct traffic_class *sender, double rate,
                    double load);

struct link_traffic traffic_of_multiplexer(const struct multiplexer *mux);

/* The band whose rate is nearest; NONE if there is none. */
int nearest_band(const struct link_traffic *traffic, double rate);

/* The share of the variance of the wanted rate that comes from sessions that keep their rate. */
double fixed_variance_share(const struct link_traffic *traffic);

static inline bool is_unstable(const struct link_traffic *traffic) {
    return reaches(traffic->load, traffic->capacity);
}

#endif
