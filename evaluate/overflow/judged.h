/* The figures that gates and searches go by. They differ from a queue's own where its buffer is
 * unlimited, since it then loses nothing however bad its load is. See "Gates" in docs/commands.md.
 */
#ifndef BUFTAIL_EVALUATE_OVERFLOW_JUDGED_H
#define BUFTAIL_EVALUATE_OVERFLOW_JUDGED_H

#include "evaluate/measure.h"
#include "evaluate/overflow/engine.h"

/* An unlimited buffer overflows for certain if the queue is overloaded, and otherwise never. A
 * missing one is taken at its worst, which is none at all, where that is asked for. */
struct judged_queue {
    struct figure overflow, loss_rate;
    double load, mean_load; /* over a period, the first is that of the busiest hour */
    bool is_overloaded;     /* by mean traffic, after what the queues upstream hold back */
    enum elastic_load elastic;
};

/* Fills `judged` at the queues that `risk` has studied by this request. Within a narrowed scope
 * they are those of its worst level there, and 0 where it has no traffic. */
bool judge_queues(buftail_context *ctx, const struct network *network, struct risk_request request,
                  const struct network_risk *risk, bool bounds_missing,
                  const struct traffic_scope *scope, struct judged_queue *judged);

/* The engine's quick estimates by the same rules. */
bool screen_queues(buftail_context *ctx, const struct network *network, const bool *wanted,
                   bool bounds_missing, const struct traffic_scope *scope, struct screening *found);

/* The estimate that steers a search for a queue with this traffic, whose buffer may be missing. */
bool estimate_as_judged(buftail_context *ctx, const buftail_model *model,
                        struct quick_workspace *workspace, const struct multiplexer *mux,
                        const struct queue *queue, const struct traffic_scope *scope,
                        struct quick_estimate *estimate);

/* An error unless some queue has a finite buffer or elastic sessions need none. Warns of loaded
 * queues that have none. */
bool require_buffers(buftail_context *ctx, const struct network *network);

/* Figures in units of the limits on overflow and loss, so that up to 1 keeps within them: by the
 * quick estimate, by the cautious upper ends, which decide, and by the sampled estimates. */
double quick_over_limit(const struct measure_request *limits, const struct quick_estimate *quick);
double upper_over_limit(const struct measure_request *limits, const struct judged_queue *judged);
double value_over_limit(const struct measure_request *limits, const struct judged_queue *judged);

/* Which of two queues a gate should answer for: a sure miss, and then the higher upper end. */
bool is_nearer_to_failing(const struct judged_queue *queue, const struct judged_queue *other,
                          double max_overflow);

#endif
