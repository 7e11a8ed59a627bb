/* The quick estimate of one queue on its own: the largest, over t, of the chance that the work in a
 * window of length t exceeds C t + B. It is for steering searches, and it is not a bound. */
#ifndef RISK_QUICK_QUICK_H
#define RISK_QUICK_QUICK_H

#include "risk/quick/inversion.h"

/* One thread's workspace. A zeroed one is empty. */
struct quick_workspace {
    struct workload workload;
    struct inversion inversion;
};

void quick_workspace_free(struct quick_workspace *workspace);

struct quick_estimate {
    double log_overflow;  /* natural; it does not underflow, so it can steer anywhere */
    double overflow;      /* the share of time */
    double loss_fraction; /* of the load */
    double time_scale;    /* the t that decides */
};
#define NO_OVERFLOW ((struct quick_estimate){.log_overflow = -INFINITY})

/* The time grows with the number of classes, so join those of one profile first (profiles.h).
 * Sessions and On-Off sources need durations. An unlimited buffer gives NO_OVERFLOW. */
bool quick_estimate(buftail_context *ctx, struct quick_workspace *workspace,
                    const struct multiplexer *mux, double buffer, struct quick_estimate *estimate);

/* Builds the workspace's workload for this window, and finds the tilt that brings C t + level. */
bool quick_saddlepoint(buftail_context *ctx, struct quick_workspace *workspace,
                       const struct multiplexer *mux, double length, double level,
                       struct saddlepoint *saddle);

/* P(A(t) > C t + level) for one window. It also leaves that window's workload in the workspace. */
bool quick_window(buftail_context *ctx, struct quick_workspace *workspace,
                  const struct multiplexer *mux, double length, double level,
                  struct exceedance *found);

/* The likeliest window: an estimate of P(backlog > level) in an unlimited buffer. */
struct likeliest_window {
    double length;
    struct exceedance exceedance;
    double log_bound; /* the sum of Chernoff's bounds over the windows that were tried */
};

bool find_likeliest_window(buftail_context *ctx, struct quick_workspace *workspace,
                           const struct multiplexer *mux, double level,
                           struct likeliest_window *likeliest);

bool has_bursts(const struct multiplexer *mux);

/* Whether one session or burst can overload the queue, on top of its mean load. */
bool one_can_overload(const struct multiplexer *mux);

/* A window so short that no rate changes in it. */
double instant_length(const struct multiplexer *mux);

#endif
