#include "evaluate/period/calibration.h"

/* A curve that is this far from its samples may have chosen the wrong slots. */
static const double MISLEADING_RATIO = 30;

struct ratios {
    double values[TYPICAL_SLOTS];
    struct figure mean;
    int count;
};

/* Where the quick estimate is nothing, the sample stands for the whole period. */
static void add_ratio(struct figure sampled, double quick, double period_quick, int count,
                      struct ratios *ratios) {
    double factor = quick > 0 && period_quick > 0 ? period_quick / quick : 1;
    struct figure *mean = &ratios->mean;
    ratios->values[ratios->count++] = factor * sampled.value;
    mean->value += factor * sampled.value / count;
    mean->low += factor * sampled.low / count;
    mean->high += factor * sampled.high / count;
    mean->samples += sampled.samples;
    mean->method = sampled.method > mean->method ? sampled.method : mean->method;
}

/* Twice the standard error that comes from the choice of slots, by successive differences. */
static double slot_margin(const struct ratios *ratios) {
    double squares = 0;
    for (int k = 1; k < ratios->count; k++)
        squares += pow(ratios->values[k] - ratios->values[k - 1], 2);
    return ratios->count > 1 ? 2 * sqrt(squares / (2 * ratios->count * (ratios->count - 1))) : 0;
}

/* The samples share their random numbers, so their intervals are averaged and not narrowed. */
static struct figure mean_figure(const struct ratios *ratios, double most) {
    struct figure figure = ratios->mean;
    double margin = slot_margin(ratios);
    figure.low = fmin(most, fmax(0, figure.value - hypot(figure.value - figure.low, margin)));
    figure.high = fmin(most, figure.value + hypot(figure.high - figure.value, margin));
    figure.value = fmin(most, figure.value);
    if (figure.method == METHOD_CERTAIN && figure.low < most)
        figure.method = METHOD_SAMPLED;
    return figure;
}

/* Returns the margin from the choice of slots, as a share of the chance. */
static double combine(const struct anchors *anchors, int queue, struct calibration *calibration) {
    const struct queue_survey *surveyed = &anchors->survey->queues[queue];
    const struct sampling_request *sampling = &anchors->survey->request->sampling;
    struct ratios chances = {.count = 0}, losses = {.count = 0};
    for (int k = 0; k < calibration->count; k++) {
        const struct anchor *anchor = &anchors->items[calibration->anchors[k]];
        double quick_loss = anchor->quick.chance * anchor->quick.excess, before = chances.mean.high;
        add_ratio(anchor->found.overflow, anchor->quick.chance, surveyed->chance,
                  calibration->count, &chances);
        add_ratio(anchor->found.loss_rate, quick_loss, surveyed->loss_rate, calibration->count,
                  &losses);
        if (chances.mean.high - before > 0.2 * before) {
            chances.mean.doubts |= anchor->found.overflow.doubts;
            losses.mean.doubts |= anchor->found.loss_rate.doubts;
        }
    }
    calibration->chance = mean_figure(&chances, 1);
    calibration->loss_rate = mean_figure(&losses, anchors->survey->periods[queue].readings.mean);
    struct figure *chance = &calibration->chance;
    if (chance->method == METHOD_NEGLIGIBLE ||
        (chance->method != METHOD_EXACT &&
         cautious_upper_end(chance) < sampling->min_probability)) {
        double high =
            fmax(chance->method == METHOD_NEGLIGIBLE && calibration->count > 1 ? chance->high : 0,
                 sampling->min_probability);
        *chance = (struct figure){chance->value, 0, high, METHOD_NEGLIGIBLE, 0, chance->samples};
        calibration->loss_rate = (struct figure){
            calibration->loss_rate.value,
            0,
            fmax(calibration->loss_rate.high, high * anchors->survey->periods[queue].readings.mean),
            METHOD_NEGLIGIBLE,
            0,
            chance->samples};
        return 0;
    }
    if (chance->value > MISLEADING_RATIO * surveyed->chance)
        chance->doubts |= DOUBT_FEW_WEIGHTS;
    return chance->value > 0 ? slot_margin(&chances) / chance->value : 0;
}

/* From the highest slot alone, which may prove the event negligible, to 3, 9 and 27 typical ones.
 */
static void plan_next(const struct anchors *anchors, int queue, struct calibration *calibration) {
    const struct risk_request *request = anchors->survey->request;
    double margin = combine(anchors, queue, calibration);
    struct figure *chance = &calibration->chance;
    double limit = anchors->survey->queues[queue].event.kind == EVENT_OVERFLOW
                       ? request->overflow_to_settle
                       : 0;
    bool unsettled = limit > 0 && chance->low <= limit && limit < chance->high;
    bool too_few =
        calibration->count == 1 || margin > request->sampling.precision / (unsettled ? 3 : 1);
    if (chance->method < METHOD_SAMPLED || !(anchors->survey->queues[queue].chance > 0))
        calibration->is_done = true;
    else if (too_few && calibration->count < TYPICAL_SLOTS)
        calibration->count *= 3;
    else if (unsettled && !calibration->is_fine)
        calibration->is_fine = true;
    else {
        calibration->is_done = true;
        chance->doubts |= margin > request->sampling.precision ? DOUBT_IMPRECISE : 0;
    }
}

static bool want_anchors(buftail_context *ctx, struct anchors *anchors, int queue,
                         struct calibration *calibration) {
    const struct queue_survey *surveyed = &anchors->survey->queues[queue];
    int stride = TYPICAL_SLOTS / calibration->count;
    for (int k = 0; k < calibration->count; k++) {
        struct slot_load at = calibration->count == 1 ? surveyed->highest
                                                      : surveyed->typical[stride * k + stride / 2];
        calibration->anchors[k] = anchor_for(ctx, anchors, queue, at, calibration->is_fine);
        if (calibration->anchors[k] == NONE)
            return false;
    }
    return true;
}

bool calibrate(buftail_context *ctx, struct anchors *anchors, struct calibration *calibrations) {
    const struct period_survey *survey = anchors->survey;
    int count = survey->series.network->queue_count;
    for (int q = 0; q < count; q++)
        calibrations[q] = (struct calibration){
            .count = survey->queues[q].chance < survey->request->sampling.min_probability ? 1 : 3,
            .is_done = !survey->queues[q].curve};
    for (bool any = true; any;) {
        any = false;
        for (int q = 0; q < count; q++)
            if (!calibrations[q].is_done && !want_anchors(ctx, anchors, q, &calibrations[q]))
                return false;
        if (!sample_anchors(ctx, anchors))
            return false;
        for (int q = 0; q < count; q++)
            if (!calibrations[q].is_done) {
                plan_next(anchors, q, &calibrations[q]);
                any |= !calibrations[q].is_done;
            }
    }
    return true;
}
