/* A period's figures: the mean of the quick estimates over all slots, times the mean ratio of
 * sample to quick estimate in a few slots that are chosen in proportion to those estimates. */
#ifndef BUFTAIL_EVALUATE_PERIOD_CALIBRATION_H
#define BUFTAIL_EVALUATE_PERIOD_CALIBRATION_H

#include "evaluate/period/anchors.h"

struct calibration {
    int anchors[TYPICAL_SLOTS], count;
    bool is_fine, is_done;
    struct figure chance, loss_rate;
};

/* Fills one for each queue that has a curve in the survey. */
bool calibrate(buftail_context *ctx, struct anchors *anchors, struct calibration *calibrations);

#endif
