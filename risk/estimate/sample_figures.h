/* What the samples of one event show so far: its figures, their intervals and their doubts
 * (docs/overflow.md, "From samples to figures"). */
#ifndef RISK_ESTIMATE_SAMPLE_FIGURES_H
#define RISK_ESTIMATE_SAMPLE_FIGURES_H

#include "risk/estimate/batches.h"
#include "risk/estimate/event_estimate.h"
#include "risk/quick/overload.h"

enum { FEWEST_HITS = 40 };

struct estimation {
    buftail_context *ctx;
    struct quick_workspace *workspace;
    const struct estimate_request *request;
    struct scales scales;
    struct experiment_request plan;
    struct experiment experiment;
    struct sampling_run run;
    struct overload_bounds overload;
    double work_left;
};

struct figure sampled_chance(const struct estimation *estimation);

/* Close to the least probability, a figure must be as well founded as one that is reported. */
bool is_negligible(const struct estimation *estimation);

/* How many times the present samples are needed for all the event's figures. */
double sample_shortfall(const struct estimation *estimation);

/* Of the event's probability. It takes no samples. */
double log_upper_bound(const struct estimation *estimation);

/* For a figure without samples: the quick estimate, under an upper end. */
bool quick_figures(const struct estimation *estimation, enum figure_method method, double high,
                   struct event_estimate *estimate);

/* The figures to report once sampling has ended. */
bool final_figures(const struct estimation *estimation, struct event_estimate *estimate);

#endif
