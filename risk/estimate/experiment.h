/* Everything that the samples of one event share: the queues that are replayed, the timeline and
 * the tilts. */
#ifndef RISK_ESTIMATE_EXPERIMENT_H
#define RISK_ESTIMATE_EXPERIMENT_H

#include "fluid/schedule.h"
#include "risk/paths/sampler.h"

enum { MOST_SCHEDULES = 2 };

struct experiment_request {
    const struct network_loads *loads;
    struct scales *scales;                     /* which it extends */
    struct schedule schedules[MOST_SCHEDULES]; /* borrowed, and perhaps empty */
    double log_reference;                      /* a guess at the probability */
    double tolerance;                          /* the share of it that an approximation may cost */
    double horizon_factor;                     /* lengthens the past of a finite buffer */
    double regulated_window;
};

/* It points into itself, so it must not be copied. A zeroed one may be freed. */
struct experiment {
    struct arena arena;
    struct rare_event event;
    struct upstream upstream;
    struct subnetwork subnetwork;
    struct timeline timeline;
    struct tilt_list tilts; /* the first is no tilt at all */
    double *first_weights;  /* of the tilts, by their guesses */
    struct sampler sampler;
    /* The past may be too short for the buffer to forget that it started empty. */
    bool may_remember;
    double log_beyond_horizon; /* about what older windows add, if the horizon had to be cut */
    double seldom_drawn;       /* the share of the event that samples are likely to miss */
    double log_guess;          /* the tilts' best */
};

/* The first step, which is enough to see that an event is negligible. */
bool experiment_choose_queues(buftail_context *ctx, struct quick_workspace *workspace,
                              const struct experiment_request *request,
                              struct experiment *experiment);

bool experiment_prepare(buftail_context *ctx, struct quick_workspace *workspace,
                        const struct experiment_request *request, struct experiment *experiment);
void experiment_free(struct experiment *experiment);

#endif
