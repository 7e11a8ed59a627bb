/* The ways of working out overflow. Each says which models it covers, and studies reach them only
 * through this table, so a new one serves every study at once. */
#ifndef BUFTAIL_EVALUATE_OVERFLOW_ENGINE_H
#define BUFTAIL_EVALUATE_OVERFLOW_ENGINE_H

#include "evaluate/overflow/network_risk.h"
#include "risk/quick/quick.h"

/* Quick estimates of one queue, which steer searches and prove nothing. */
struct screening {
    struct quick_estimate in_network; /* with what the queues upstream hold back */
    struct quick_estimate alone;      /* were nothing held back */
};

struct overflow_engine {
    bool (*covers)(const buftail_model *model);
    /* The figures of the wanted queues, with their intervals. */
    struct network_risk *(*run)(buftail_context *ctx, const struct network *network,
                                struct risk_request request);
    /* Fills `found` at the wanted queues. */
    bool (*screen)(buftail_context *ctx, const struct network *network, const bool *wanted,
                   struct screening *found);
    /* The quick estimate for a queue that is offered this traffic. */
    bool (*estimate)(buftail_context *ctx, struct quick_workspace *workspace,
                     const struct multiplexer *mux, double buffer, struct quick_estimate *estimate);
};

extern const struct overflow_engine fixed_rate_engine, elastic_engine, priority_engine;

/* The run of fixed rates on a variant with part of the traffic. The request's analysis, which is of
 * the whole, gives way to one of that part. */
struct network_risk *run_fixed_part(buftail_context *ctx, const struct network *part,
                                    struct risk_request request);

/* What the levels so far have at a queue. */
struct levels_ahead {
    double load;
    struct figure overflow, loss_rate;
    bool has_elastic;
};

/* The figures of a level with this load, from those of it `together` with the levels ahead, which
 * it then joins. */
struct priority_risk next_level(const struct queue *queue, int level, double load,
                                const struct queue_risk *together, struct levels_ahead *ahead);

/* The first that covers the model. */
const struct overflow_engine *engine_for(const buftail_model *model);

/* That for the traffic of a single slot. Only such an engine has an `estimate`. */
const struct overflow_engine *steady_engine_for(const buftail_model *model);

#endif
