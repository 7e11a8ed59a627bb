/* The probability of one event, to a precision (docs/overflow.md, "From samples to figures"). */
#ifndef RISK_ESTIMATE_EVENT_ESTIMATE_H
#define RISK_ESTIMATE_EVENT_ESTIMATE_H

#include "fluid/schedule.h"
#include "risk/event.h"
#include "risk/figure.h"
#include "risk/network_loads.h"
#include "risk/quick/quick.h"

struct estimate_request {
    const struct network_loads *loads;
    struct rare_event event;
    struct sampling_request sampling;
    double value_to_settle;  /* sample on while the interval holds it; or 0 */
    double regulated_window; /* as in a simulation */
    /* Ways to the event that the search for exponents found, if any. Both are borrowed. */
    struct schedule release, witness;
    const atomic_int
        *unfinished; /* how many events share the threads; or NULL for this one alone */
};

/* The traffic of one profile that comes from one replayed queue, or from none. */
struct loss_share {
    int profile, from;
    double load;
    double rate;                         /* its mean during an overflow */
    double loss_rate, variance, largest; /* the last is what one more sample could add */
};

/* A zeroed one may be freed. */
struct event_estimate {
    struct figure chance, loss_rate; /* the latter for an overflow */
    struct loss_share *shares;       /* likewise, if it was sampled */
    int share_count;
    int *replayed, replayed_count; /* the queues that `from` may name */
};

bool estimate_event(buftail_context *ctx, struct quick_workspace *workspace,
                    const struct estimate_request *request, struct event_estimate *estimate);
void event_estimate_free(struct event_estimate *estimate);

#endif
