/* The network of a plan at some time, judged by the plan's target. */
#ifndef STUDIES_SIZE_ORDERS_TRIAL_H
#define STUDIES_SIZE_ORDERS_TRIAL_H

#include "studies/size/orders/plan.h"

/* The other sites may hold nothing back, be as they are today, or be as the plan has them. */
enum surroundings { ON_ITS_OWN, AMONG_PRESENT, AMONG_PLANNED };

struct trial {
    const struct order_plan *plan;
    int time; /* in months; the loads are those of this time */
    enum surroundings surroundings;
    int planned_month;
    const struct site *site; /* the one that is tried with this fitting, or NULL for all */
    struct fitting fitting;
    bool is_intact;  /* even if the plan covers failures */
    bool is_precise; /* samples on where the interval holds the target */
    bool has_margin; /* or rather SEED_PROOF_SHARE of it */
    bool is_coarse;  /* enough to show that a queue meets the target, but not that it misses */
};

/* A site's figures in units of the target, so that up to 1 meets it. */
struct verdict {
    double low, value, high;
    const char *failure; /* the one that is worst for it, in the given arena; or NULL */
};

/* For buftail_model_free. */
buftail_model *trial_model(buftail_context *ctx, const struct trial *trial);

/* The quick estimate of the trial's site in the intact network. NAN if the measure has none. */
double estimate_trial(buftail_context *ctx, const struct trial *trial);

/* Of the trial's site. The arena may be NULL, and no failure is then named. */
struct verdict judge_site(buftail_context *ctx, const struct trial *trial, struct arena *arena);

/* Fills in a verdict for each site, and where the measure is sampled each queue's figures. */
bool judge_network(buftail_context *ctx, const struct trial *trial, struct verdict *verdicts,
                   struct judged_queue *queues);

#endif
