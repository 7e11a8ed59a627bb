/* Samples of the whole network in single slots, which tie a curve of quick estimates to the truth.
 */
#ifndef BUFTAIL_EVALUATE_PERIOD_ANCHORS_H
#define BUFTAIL_EVALUATE_PERIOD_ANCHORS_H

#include "evaluate/period/survey.h"
#include "support/containers/child_index.h"

struct anchor {
    struct rare_event event;
    struct slot_load at; /* the slot is NONE where the busiest hour is scaled to the load */
    bool is_fine;        /* sampled more precisely */
    struct curve_value quick;
    struct queue_risk found; /* its `overflow` is the chance of the event, whatever its kind */
    double *profile_losses;  /* for each of the queue's profiles: its part of the loss; or NULL */
};

/* Zero all but the survey, and free it with anchors_free. */
struct anchors {
    const struct period_survey *survey;
    struct child_index index;
    struct anchor *items;
    size_t room;
    int sampled_count;
};

/* The anchor for a slot of a queue, which is added if it is new. Queues of one kind that nothing
 * feeds share theirs. NONE on failure. */
int anchor_for(buftail_context *ctx, struct anchors *anchors, int queue, struct slot_load at,
               bool is_fine);

/* Samples those that were added since the last call. */
bool sample_anchors(buftail_context *ctx, struct anchors *anchors);
void anchors_free(struct anchors *anchors);

#endif
