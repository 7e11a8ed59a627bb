/* The study behind "mux": one queue's probabilities at each buffer asked for. */
#ifndef STUDIES_MUX_MUX_H
#define STUDIES_MUX_MUX_H

#include "fluid/simulation/simulation.h"
#include "studies/mux/input.h"
#include "studies/mux/target.h"

enum unknown { UNKNOWN_NONE, UNKNOWN_BUFFER, UNKNOWN_CAPACITY };

struct mux_request {
    struct queue_request queue;
    struct target target;
    bool formulas_only;
    bool check;                           /* by simulation */
    struct simulation_request simulation; /* a time of 0 is chosen to suit the traffic */
};

/* The tail is that of an unlimited buffer; the other two are of the point's own. */
struct simulated_point {
    struct estimate tail, full, loss_rate;
};

struct mux_point {
    double buffer;
    double buffer_time;            /* if the capacity was sought for a time; else NAN */
    struct mux_solution *solution; /* shared by points of one capacity */
    struct measures measures;
    unsigned doubtful; /* a MEASURE_BIT for each of them that a caution discredits */
    struct queue_estimate estimate;
    enum measure criterion; /* that the target was checked against */
    bool by_estimate;       /* or else by that formula */
    unsigned cautions;
    struct simulated_point simulated;
};

struct mux_study {
    struct queue_input input;
    struct target target;
    enum unknown unknown;
    struct mux_point *points; /* by rising buffer; at least one */
    struct mux_solution *solutions;
    int point_count, solution_count;
    bool estimated;                      /* whether the points have estimates */
    const struct traffic_class *untimed; /* the class that prevents them; or NULL */
    int caution_counts[CAUTION_COUNT];
    double simulated_time; /* of each run; 0 without a check */
};

struct mux_study *mux_study_run(buftail_context *ctx, const struct mux_request *request);
void mux_study_free(struct mux_study *study);

#endif
