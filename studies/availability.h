/* The availability of every pair, over all combinations of failures (docs/availability.md). */
#ifndef BUFTAIL_STUDIES_AVAILABILITY_H
#define BUFTAIL_STUDIES_AVAILABILITY_H

#include "evaluate/states/availability.h"

struct availability_study {
    struct network *network;
    struct availability availability;
    struct gates gates;
};

struct availability_study *availability_run(buftail_context *ctx, const buftail_model *model,
                                            const struct evaluation_request *request);
void availability_study_free(struct availability_study *study);

#endif
