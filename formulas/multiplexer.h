/* One queue with the classes that feed it, and what the formulas ask of a class. */
#ifndef FORMULAS_MULTIPLEXER_H
#define FORMULAS_MULTIPLEXER_H

#include "fixedpoint/sessions.h"

struct multiplexer {
    const struct traffic_class *classes;
    int class_count;
    double capacity;
};

typedef bool class_test(const struct traffic_class *traffic);

static inline bool has_sources(const struct traffic_class *traffic) {
    return traffic->model == TRAFFIC_ONOFF || traffic->model == TRAFFIC_REGULATED;
}

/* INFINITY for sessions and bursts. */
static inline double class_peak(const struct traffic_class *traffic) {
    return has_sources(traffic) ? (double)traffic->sources * traffic->rate : INFINITY;
}

/* The fraction of the time that one source sends. */
static inline double class_activity(const struct traffic_class *traffic) {
    return traffic->load / class_peak(traffic);
}

/* How many sources or sessions can send at once. */
static inline double most_active(const struct traffic_class *traffic) {
    return has_sources(traffic) ? (double)traffic->sources : INFINITY;
}

/* The mean data of one burst, bucket, session or On period. */
static inline double mean_volume(const struct traffic_class *traffic) {
    bool sized = traffic->model == TRAFFIC_BURSTS || traffic->model == TRAFFIC_REGULATED;
    return sized ? traffic->burst : traffic->rate * traffic->duration;
}

/* A class that is absent or always on only takes its load off the capacity. */
bool class_varies(const struct traffic_class *traffic);
bool class_is_regulated(const struct traffic_class *traffic);
bool class_is_heavy(const struct traffic_class *traffic);
bool class_is_light(const struct traffic_class *traffic);
bool class_has_long_periods(const struct traffic_class *traffic);
bool class_has_heavy_bursts(const struct traffic_class *traffic);

double multiplexer_load(const struct multiplexer *mux);
double multiplexer_peak(const struct multiplexer *mux);

/* The classes that pass the test, copied into the arena, at the same capacity. */
bool multiplexer_select(buftail_context *ctx, struct arena *arena, const struct multiplexer *mux,
                        class_test *test, struct multiplexer *part);

/* False, with an error, if a class of sessions or On-Off sources has no duration. */
bool require_durations(buftail_context *ctx, const struct multiplexer *mux);

/* log R(t): the chance that what remains of a Pareto period with this mean exceeds t. */
double log_residual_tail(double t, double mean, double beta);

#endif
