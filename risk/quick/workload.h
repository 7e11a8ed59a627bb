/* The work A that reaches a queue in a window, as a sum of independent terms, with its cumulant
 * function L(theta) = log E exp(theta A) (docs/overflow.md, "Work in a window"). */
#ifndef RISK_QUICK_WORKLOAD_H
#define RISK_QUICK_WORKLOAD_H

#include "formulas/multiplexer.h"
#include "sources/markov_source.h"

enum { MOST_JUMPS = 150, MOST_STATES = 32 };

struct jump {
    double size, count, log_count;
};

/* One class, as `copies` independent parts. With the chance `count` of one of the states, a part
 * brings that state's size. Otherwise it brings the drift and Poisson numbers of the jumps.
 * Sessions and bursts have no states, and are exact. So are exponential On-Off sources, which have
 * only `markov`. Other sources are approximate. */
struct workload_term {
    double copies, drift, log_chance_of_jumps;
    double peak;                 /* the most that all copies can bring */
    struct markov_source markov; /* unused if its rate is 0 */
    int jump_count, state_count;
    struct jump jumps[MOST_JUMPS], states[MOST_STATES];
};

/* A zeroed workload is empty. Its owner frees `terms`. */
struct workload {
    struct workload_term *terms; /* one for each class */
    int count;
    size_t room;
    double length, mean, peak;
};

/* No session or burst counts for more than `cap`, so that heavy bursts have a cumulant function. */
bool workload_build(buftail_context *ctx, const struct multiplexer *mux, double length, double cap,
                    struct workload *workload);

/* L and its first two derivatives: the mean and variance under the tilt. */
struct cumulants {
    double value, mean, variance;
};

struct cumulants term_cumulants(const struct workload_term *term, double theta);
struct cumulants workload_cumulants(const struct workload *workload, double theta);

/* The tilt whose mean is a given amount y. It is 0 below the mean, and INFINITY past the peak. */
struct saddlepoint {
    double theta, deviation;
    double log_bound;    /* Chernoff's on P(A > y): L(theta) - theta y */
    double log_estimate; /* the same with the normal law's correction */
};

struct saddlepoint find_saddlepoint(const struct workload *workload, double amount);

#endif
