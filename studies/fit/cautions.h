/* Warnings about estimates that need care, one for each cause. */
#ifndef STUDIES_FIT_CAUTIONS_H
#define STUDIES_FIT_CAUTIONS_H

#include "studies/fit/fit.h"

void warn_of_doubtful_fits(buftail_context *ctx, const struct traffic_fit *fit);

#endif
