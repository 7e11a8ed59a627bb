/* Class parameters estimated from flow records. */
#ifndef STUDIES_FIT_FIT_H
#define STUDIES_FIT_FIT_H

#include "formulas/fit/tail.h"
#include "studies/fit/request.h"
#include "support/memory.h"

/* A number that the records do not give is NAN. */
struct fitted_class {
    const char *name;
    const char *source, *target; /* NULL unless records are grouped by them */
    enum transport transport;
    size_t flows;
    double share;               /* of all bits */
    double load;                /* bits over the window */
    double rate;                /* of one flow */
    double rate_low, rate_high; /* where it is one of its group's bands of rate */
    double duration;            /* mean */
    /* A class with too few records has the beta of its group, or of all records, without an
     * interval. */
    struct tail_fit tail;
};

struct traffic_fit {
    struct arena arena;
    const char *path;
    const char *layout;
    size_t records, skipped;      /* that were used, and that were not */
    size_t flows;                 /* fewer than the records where pieces were joined */
    double sampling;              /* the largest factor that sizes were scaled up by */
    double window;                /* the time that the records cover, or NAN */
    struct fitted_class *classes; /* by falling share; at least one */
    size_t class_count, class_room;
};

/* Warns of every estimate that needs care. */
struct traffic_fit *fit_traffic(buftail_context *ctx, const char *path,
                                const struct fit_request *request);
void traffic_fit_free(struct traffic_fit *fit);

#endif
