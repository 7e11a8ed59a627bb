/* One event at each queue in every slot of a period, by the quick estimate. */
#ifndef BUFTAIL_EVALUATE_PERIOD_SURVEY_H
#define BUFTAIL_EVALUATE_PERIOD_SURVEY_H

#include "evaluate/period/curve.h"
#include "evaluate/period/queue_period.h"

/* Slots at equal steps of the event's chance, by rising load. Every third or ninth of them, from
 * the middle one, are such slots too. */
enum { TYPICAL_SLOTS = 27 };

struct slot_load {
    int slot;
    double load; /* the part that varies */
};

struct queue_survey {
    bool is_wanted;
    struct rare_event event;
    struct load_curve *curve;  /* NULL where the traffic does not say what sessions it is made of */
    double chance, loss_rate;  /* means over the readings */
    double saturated, in_full; /* the chance that lies in slots with a full link, and their share */
    struct slot_load typical[TYPICAL_SLOTS], highest;
};

/* A zeroed one may be freed. */
struct period_survey {
    /* The caller sets these. */
    const struct risk_request *request;
    bool is_rough; /* for a quick estimate alone */

    struct arena arena;
    struct network_series series;
    const struct period *period;
    int chosen_count;
    struct queue_period *periods; /* for each queue, in `owner` */
    struct queue_survey *queues;
    double *lowest; /* each queue's least reading */
    float *scratch; /* two values for each slot, for each thread */
    struct load_curve *curves;
    int curve_count;
};

/* Finds the readings of the wanted queues. */
bool survey_begin(buftail_context *ctx, const struct network *network, struct arena *owner,
                  struct period_survey *survey);
void survey_free(struct period_survey *survey);

/* Once each queue's `is_wanted` and `event` are set. An overflow also fills its pattern in time. */
bool survey_event(buftail_context *ctx, struct period_survey *survey);

/* The queue's whole load in each slot, in the worker's scratch space. */
float *surveyed_loads(const struct period_survey *survey, int queue, int worker);

/* The time over which the input must exceed the capacity, for traffic of unknown sessions. */
double window_of(const struct network *network, struct rare_event event);

#endif
