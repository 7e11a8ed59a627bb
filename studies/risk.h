/* The study behind "risk": overflow beside the exponent, ranked, with the gate. */
#ifndef STUDIES_RISK_H
#define STUDIES_RISK_H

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
    int *class_ranking; /* by falling loss; empty if only some queues were studied */
    int ranked_class_count;
    struct gates gates;
};

bool risk_study_run(buftail_context *ctx, struct risk_study *study);
void risk_study_free(struct risk_study *study);

static inline const struct queue_result *studied_exponent(const struct risk_study *study,
                                                          int queue) {
    return study->evaluation.analysis ? &study->evaluation.analysis->queues[queue] : NULL;
}

#endif
