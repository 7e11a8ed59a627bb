/* A model before and after the changes in the options. */
#ifndef STUDIES_WHATIF_H
#define STUDIES_WHATIF_H

#include "studies/comparison.h"
#include "studies/gate.h"
#include "topology/scenario/scenario.h"

enum verdict { VERDICT_WORSE, VERDICT_BETTER, VERDICT_MIXED, VERDICT_UNDECIDED, VERDICT_SAME };

struct whatif {
    struct scenario scenario;
    struct comparison comparison;
    struct gate gate; /* on the changed model */
    enum verdict verdict;
};

struct whatif *whatif_run(buftail_context *ctx, const buftail_model *model);
void whatif_free(struct whatif *whatif);

#endif
