/* The study behind "risk": overflow beside the exponent, ranked, with the gate. */
#ifndef STUDIES_RISK_H
#define STUDIES_RISK_H

#include "evaluate/exponents/coverage.h"
#include "evaluate/gate.h"

struct risk_study {
    /* The caller sets these, and the study owns them. */
    struct arena arena;
    struct evaluation_request request;
    struct evaluation evaluation; /* only its network */
    bool windows_asked;           /* rather than the usual ones */
    bool buffer_given;            /* for all queues, which may be "inf" */

    int *ranking; /* the studied queues, worst first */
    int ranked_count;
    int *class_ranking; /* by falling loss or slowdown; empty if only some queues were studied */
    int ranked_class_count;
    int *slowest; /* the classes that have a throughput, the most slowed first */
    int elastic_count;
    struct gates gates;
    struct covered_exponents covered; /* with priorities or elastic sessions */
};

bool risk_study_run(buftail_context *ctx, struct risk_study *study);
void risk_study_free(struct risk_study *study);

static inline const struct queue_result *studied_exponent(const struct risk_study *study,
                                                          int queue) {
    const struct analysis *analysis = study->evaluation.analysis;
    if (analysis)
        return &analysis->queues[queue];
    analysis = study->covered.plain;
    return analysis && analysis->queues[queue].searched ? &analysis->queues[queue] : NULL;
}

/* NULL unless this is the network's first level, and the exponent holds for it there. */
const struct queue_result *first_level_exponent(const struct risk_study *study, int queue,
                                                int level);

/* Whether elastic sessions pile up at the queue without limit. */
bool is_unstable_queue(const struct risk_study *study, int queue);

#endif
