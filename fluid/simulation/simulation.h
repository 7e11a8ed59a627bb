/* The stochastic fluid network, run as independent seeded replications. Queues are FIFO within each
 * level of priority, and elastic sessions share what is left of them by max-min fairness. */
#ifndef FLUID_SIMULATION_SIMULATION_H
#define FLUID_SIMULATION_SIMULATION_H

#include "sources/throughput.h"
#include "topology/network.h"

#include <math.h>

enum { USUAL_REPLICATIONS = 16, FEWEST_EVENTS = 20 };

/* Only the time is required; a member left at 0 takes its default. */
struct simulation_request {
    double time; /* measured, in all replications together */
    double step;
    uint64_t seed;
    int replications;
    int threads;                      /* never changes the result */
    const struct buffer_size *levels; /* finite and not negative; or each queue has its own */
    int level_count;
    /* After its burst, a regulated source goes on at its mean rate until this time has passed. */
    double regulated_window;
};

/* A time average with its 95 % interval. */
struct estimate {
    double value, low, high;
    int64_t events; /* the busy periods that added to it */
    /* There are fewer than FEWEST_EVENTS, or one replication gave most of the value. */
    bool few_events;
};

struct tail_point {
    double level;
    struct estimate probability; /* of a backlog above the level */
};

/* The log-log slope of the tail between two levels, with its 95 % interval; NO_SLOPE if too few
 * levels in the tail have enough events. */
struct tail_slope {
    double value, low, high;
    double from, to;
    double probability; /* of a backlog above `from` */
    double chord;       /* the slope of the straight line from that to the probability at `to` */
};
#define NO_SLOPE ((struct tail_slope){NAN, NAN, NAN, NAN, NAN, NAN, NAN})

struct simulated_level {
    int level;
    double load;
    bool has_fixed, has_elastic;
    struct estimate overflow, loss_rate;
};

struct simulated_queue {
    struct tail_point *tail;
    int level_count;
    struct tail_slope slope;
    struct estimate busy;      /* P(backlog > 0) */
    struct estimate overflow;  /* the share of time full and losing; 0 if it is unlimited */
    struct estimate loss_rate; /* likewise */
    double input_rate, largest_backlog;
    /* With elastic sessions, overflow includes the time that the queue holds them back. */
    bool has_fixed, has_elastic;
    struct simulated_level *priorities; /* those with load here; none for fixed rates in FIFO */
    int priority_count;
};

static inline double simulated_loss_fraction(const struct simulated_queue *queue) {
    return queue->input_rate > 0 ? queue->loss_rate.value / queue->input_rate : 0;
}

/* Amounts of fluid, warm-up included: offered = delivered + lost + left. */
struct fluid_balance {
    double offered, delivered, lost, left;
};

struct simulation {
    struct arena arena;
    struct simulated_queue *queues; /* one for each queue of the network */
    struct throughput *throughputs; /* for each class; NULL if none is elastic */
    bool has_priorities;
    double time, step;
    double warm_up; /* of each replication, on top of its share of the time */
    int replications;
    int parcels;   /* the most that a backlog is divided into; see fifo.h */
    int64_t draws; /* random periods, gaps and sizes */
    struct fluid_balance fluid;
};

/* Buffers are those of the network's queues. Refuses, by name, a class that lacks a duration. */
struct simulation *simulation_run(buftail_context *ctx, const struct network *network,
                                  struct simulation_request request);
void simulation_free(struct simulation *simulation);

#endif
