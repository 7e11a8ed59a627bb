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
    size_t flows;
    double share;    /* of all bits */
    double load;     /* bits over the window */
    double rate;     /* bits over the time that flows were sending */
    double duration; /* mean */
    /* A class with too few records has the beta of all records together, without an interval. */
    struct tail_fit tail;
};

struct traffic_fit {
    struct arena arena;
    const char *path;
    size_t flows;
    double window;                /* the time that the records cover, or NAN */
    struct fitted_class *classes; /* by falling share; at least one */
    size_t class_count;
};

/* Warns of every estimate that needs care. */
struct traffic_fit *fit_traffic(buftail_context *ctx, const char *path,
                                const struct fit_request *request);
void traffic_fit_free(struct traffic_fit *fit);

void warn_of_doubtful_fits(buftail_context *ctx, const struct traffic_fit *fit);

#endif
