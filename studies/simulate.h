/* A simulation beside what the analysis predicts. */
#ifndef STUDIES_SIMULATE_H
#define STUDIES_SIMULATE_H

#include "evaluate/exponents/analysis.h"
#include "fluid/simulation/simulation.h"

enum agreement {
    AGREEMENT_UNKNOWN, /* there is no slope, or no finite prediction */
    AGREEMENT_WITHIN,  /* the slope's interval holds the predicted one */
    AGREEMENT_STEEPER,
    AGREEMENT_FLATTER
};

struct compared_queue {
    int queue;
    const struct simulated_queue *simulated;
    const struct queue_result *predicted; /* NULL if the analysis does not cover the traffic */
    struct tail_slope slope;              /* the simulated one, but none for an unstable queue */
    enum agreement agreement;
    bool curved; /* the slope's chord is far outside its interval */
    double utilisation;
    bool unstable;
    int weak_levels; /* those with few events */
    /* The lowest level that was passed but is too high to drain within the warm-up; or NAN. */
    double unsettled_level;
};

struct simulation_study {
    struct network *network;
    struct simulation *simulation;
    struct analysis *analysis;     /* or NULL */
    struct compared_queue *queues; /* the most often backlogged first */
    int queue_count;
    int *slowest; /* the classes that have a throughput, the most slowed first */
    int elastic_count;
    uint64_t seed;
};

/* Takes over the network, even on failure. All of it is simulated, and the queues that the search
 * wants are reported. */
struct simulation_study *study_by_simulation(buftail_context *ctx, struct network *network,
                                             struct simulation_request request,
                                             struct analysis_request search);
void simulation_study_free(struct simulation_study *study);

#endif
