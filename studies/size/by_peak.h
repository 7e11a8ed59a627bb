/* Sizing for an exponent or a utilisation, where each queue's need follows from its own traffic. */
#ifndef STUDIES_SIZE_BY_PEAK_H
#define STUDIES_SIZE_BY_PEAK_H

#include "studies/size/sizing.h"

/* Fills in the needs and the resized network. */
bool size_by_peak(buftail_context *ctx, struct sizing *sizing);

#endif
