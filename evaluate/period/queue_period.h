/* What a period of readings says of one queue, beside its figures (docs/period.md). */
#ifndef BUFTAIL_EVALUATE_PERIOD_QUEUE_PERIOD_H
#define BUFTAIL_EVALUATE_PERIOD_QUEUE_PERIOD_H

#include "topology/time/history.h"

/* A year's growth, as a fraction, with its 95 % interval. NAN if the period is too short. */
struct growth {
    double rate, low, high;
};

enum { LEAST_GROWTH_DAYS = 28 };

struct readings {
    double mean, p95, max; /* of the offered load; NAN if there are none */
    double missing;        /* the share of the chosen slots */
    double overloaded;     /* the share of the readings that are above the capacity */
    int count, highest_slot;
    struct growth growth;
};

/* Slots in a row with much of the queue's overflow. */
struct spell {
    int first, end;
    double seconds; /* of overflow */
    double highest; /* reading */
};

enum { MOST_SPELLS = 5, MOST_TRACE_POINTS = 360 };

enum week_part { EVERY_DAY, WEEKDAYS, WEEKENDS };

/* The hours of the day that hold most of the overflow. `count` is 0 if no few hours do. */
struct peak_hours {
    enum week_part days;
    int first, count;
    int only_slot; /* the first of a spell that holds most of it alone; or NONE */
};

/* Some slots in a row, for a plot. */
struct trace_point {
    float mean, highest, overflow;
};

struct queue_period {
    struct readings readings;
    double hours[HOURS_A_WEEK];      /* the overflow in each; NAN without readings */
    double hour_loads[HOURS_A_WEEK]; /* the mean load likewise */
    /* These are found only for a request that asks for causes. */
    struct spell spells[MOST_SPELLS]; /* worst first */
    int spell_count;
    struct peak_hours peak_hours;
    struct trace_point *trace;
    int trace_count, slots_a_point;
};

#endif
