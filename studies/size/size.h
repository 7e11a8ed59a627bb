/* The upgrades that meet a target at every queue. */
#ifndef STUDIES_SIZE_SIZE_H
#define STUDIES_SIZE_SIZE_H

#include "studies/size/sizing.h"

struct sizing *sizing_run(buftail_context *ctx, const buftail_model *model,
                          const struct size_request *request);
void sizing_free(struct sizing *sizing);

#endif
