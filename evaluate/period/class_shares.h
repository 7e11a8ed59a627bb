/* Who causes a period's overflow, and who loses by it. */
#ifndef BUFTAIL_EVALUATE_PERIOD_CLASS_SHARES_H
#define BUFTAIL_EVALUATE_PERIOD_CLASS_SHARES_H

#include "evaluate/period/calibration.h"

/* After the calibration of the overflows, whose figures are in `risk`: fills its causes and the
 * losses of its classes. */
bool share_among_classes(buftail_context *ctx, const struct anchors *anchors,
                         const struct calibration *calibrations, struct network_risk *risk);

#endif
