/* A model before and after the changes of a scenario. See docs/whatif.md. */
#ifndef STUDIES_WHATIF_H
#define STUDIES_WHATIF_H

#include "evaluate/comparison.h"
#include "evaluate/gate.h"
#include "evaluate/period/best_window.h"
#include "evaluate/states/availability_change.h"
#include "topology/scenario/scenario.h"

enum verdict { VERDICT_WORSE, VERDICT_BETTER, VERDICT_MIXED, VERDICT_UNDECIDED, VERDICT_SAME };

struct whatif_request {
    struct model_request reading; /* the baseline's */
    struct evaluation_request evaluation;
    double window_length; /* of the change, to rank the times of the week; or 0 */
    bool skips_availability;
};

struct whatif {
    struct scenario scenario;
    struct comparison comparison;
    struct gates gates; /* on the changed model */
    enum verdict verdict;
    struct window_ranking windows;
    struct availability_change availability; /* zeroed unless there are failure rates */
};

/* Takes over the scenario, and leaves it empty. */
struct whatif *whatif_run(buftail_context *ctx, const buftail_model *model,
                          struct scenario *scenario, const struct whatif_request *request);
void whatif_free(struct whatif *whatif);

#endif
