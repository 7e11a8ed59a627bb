/* How often the queues of a network overflow, and what each class loses. */
#ifndef EVALUATE_OVERFLOW_NETWORK_RISK_H
#define EVALUATE_OVERFLOW_NETWORK_RISK_H

#include "elastic/sharing.h"
#include "evaluate/exponents/analysis.h"
#include "evaluate/period/queue_period.h"
#include "risk/event.h"
#include "risk/figure.h"
#include "support/units/units.h"

/* The classes of one level bear all that a queue loses beyond what earlier levels do. */
struct losses_ahead {
    int level;           /* 0 where all classes are served alike */
    const double *rates; /* for each queue */
};

struct risk_request {
    struct sampling_request sampling;
    const bool *wanted;               /* for each queue; NULL for all */
    const struct buffer_size *levels; /* of the tails; NULL for that many to suit each buffer */
    const double *windows;
    int level_count, window_count;
    /* Suggests ways to overflow, such as releases; or NULL. Deep buffers need it. */
    const struct analysis *analysis;
    bool class_losses; /* and each queue's causes */
    bool throughputs;  /* of the elastic classes */
    struct losses_ahead behind;
    double regulated_window; /* as in a simulation */
    /* Sample on, within the work limit, while an overflow's interval holds this value; or 0. */
    double overflow_to_settle;
    const bool *slots; /* with a history: those that count, among the chosen; NULL for all */
};

double risk_level(const struct risk_request *request, const struct queue *queue, int level);

/* The sessions of one profile that are on while a queue overflows. */
struct overflow_cause {
    int profile;
    int traffic;             /* the class of that profile with the most load at the queue */
    int class_count;         /* of that profile there */
    double usual_rate, rate; /* their mean, and their mean during an overflow */
};

enum { MOST_CAUSES = 3 };

/* With elastic load, overflow is the time that sessions are held back, whatever the buffer. Loss is
 * then that of the other sessions alone. */
enum elastic_load { NONE_ELASTIC, PARTLY_ELASTIC, ALL_ELASTIC };

struct priority_risk {
    int level;
    double load;
    struct figure overflow, loss_rate;
    enum elastic_load elastic;
};

struct queue_risk {
    bool studied;            /* false if the queue has failed or was not asked for */
    struct figure overflow;  /* the share of time that fluid is lost; exactly 0 without a buffer */
    struct figure loss_rate; /* over the queue's `load`, this is the fraction lost */
    struct figure *tail;     /* one for each level */
    struct figure *windows;  /* one for each window */
    struct overflow_cause causes[MOST_CAUSES];
    int cause_count;
    enum elastic_load elastic;
    struct priority_risk *priorities; /* those with load here, in order; NULL without priorities */
    int priority_count;
    const struct queue_period *period; /* NULL for a steady load */
};

/* What its loss is a fraction of. */
static inline double mean_offered_load(const struct queue *queue, const struct queue_risk *risk) {
    return risk->period ? fmax(0, risk->period->readings.mean) : queue->load;
}

/* Whether counters leave the queue's load unknown. Its figures are then 0, and mean nothing. */
static inline bool is_unmeasured(const struct queue_risk *risk) {
    return risk->period && risk->period->readings.count == 0;
}

/* A queue's figures are numbered: its overflow, then its levels, then its windows. */
struct rare_event figure_event(const struct risk_request *request, const struct network *network,
                               int queue, int figure);
struct figure *figure_place(const struct risk_request *request, struct queue_risk *risk,
                            int figure);

struct network_risk {
    struct arena arena;
    struct queue_risk *queues; /* one for each queue of the network */
    struct figure
        *class_losses; /* for each class, the fraction lost at the studied queues; or NULL */
    struct throughput *throughputs; /* for each class; NULL unless asked for and some are elastic */
};

/* Whether the queue has an overflow to give. An unlimited buffer has none at fixed rates. */
static inline bool can_overflow(const struct queue *queue, const struct queue_risk *risk) {
    return isfinite(queue->buffer) || risk->elastic;
}

/* A queue's random numbers depend on the seed and its name alone, so two networks share them. Where
 * a change leaves the traffic that bears on a queue as it was, its figures stay exactly the same.
 * Refuses, by name, a class that lacks a duration. Safe in worker threads. */
struct network_risk *network_risk_run(buftail_context *ctx, const struct network *network,
                                      struct risk_request request);

/* For an engine to fill: it says which queues are studied, and all its figures are 0. */
struct network_risk *network_risk_new(buftail_context *ctx, const struct network *network,
                                      const struct risk_request *request);
void network_risk_free(struct network_risk *risk);

#endif
