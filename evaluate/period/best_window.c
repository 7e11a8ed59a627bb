#include "evaluate/period/best_window.h"

#include "support/order.h"

#include <stdlib.h>

/* The share of each of its hours that a window covers: all, but for the last. */
static double hour_weight(double length, int hour) { return fmin(1, length / 3600 - hour); }

/* A queue with an unlimited buffer counts as overflowing in the hours that overload it. */
static double hour_overflow(const struct queue *queue, const struct queue_period *period,
                            int hour) {
    return isinf(queue->buffer) && period->hour_loads[hour] > queue->capacity ? 1
                                                                              : period->hours[hour];
}

/* By each queue's hours. False if no queue has readings in one of the window's hours. */
static bool estimate_window(const struct evaluation *evaluation, double length,
                            struct weekly_window *window) {
    bool is_covered = false;
    for (int i = 0; i < evaluation->ranked_count; i++) {
        int q = evaluation->ranking[i];
        const struct queue *queue = &evaluation->network->queues[q];
        const struct queue_period *period = evaluation->risk->queues[q].period;
        double overflow = 0;
        for (int h = 0; h * 3600.0 < length; h++) {
            int hour = (window->start + h) % HOURS_A_WEEK;
            overflow += hour_weight(length, h) * hour_overflow(queue, period, hour) * 3600 / length;
            window->peak_utilisation =
                fmax(window->peak_utilisation, period->hour_loads[hour] / queue->capacity);
        }
        is_covered |= queue->load > 0 && !isnan(overflow);
        window->overflow.value = fmax(window->overflow.value, overflow);
    }
    return is_covered;
}

static int best_first(const void *left, const void *right) {
    const struct weekly_window *a = left, *b = right;
    int sign = order_of(a->overflow.value, b->overflow.value);
    sign = sign ? sign : order_of(a->peak_utilisation, b->peak_utilisation);
    return sign ? sign : a->start - b->start;
}

static int hours_after(int start, int hour) { return (hour - start + HOURS_A_WEEK) % HOURS_A_WEEK; }

static bool overlaps_any(const struct window_ranking *ranking, int start) {
    for (int i = 0; i < ranking->count; i++)
        if (3600 * fmin(hours_after(start, ranking->best[i].start),
                        hours_after(ranking->best[i].start, start)) <
            ranking->length)
            return true;
    return false;
}

/* The hours were tied to samples at the busy times, so a quiet window needs samples of its own. */
static bool sample_window(buftail_context *ctx, struct evaluation_request request,
                          const struct network *network, double length,
                          struct weekly_window *window) {
    const struct period *period = &network->model->history->period;
    bool *slots = allocate(ctx, (size_t)period->slot_count, sizeof *slots);
    for (int t = 0; slots && t < period->slot_count; t++) {
        double into_hour =
            fmod(fabs(period->start + t * period->step + period->utc_offsets[t]), 3600);
        double after = 3600 * hours_after(window->start, period->hour_of_week[t]) + into_hour;
        slots[t] = after < length || after + period->step > 3600 * HOURS_A_WEEK;
    }
    struct evaluation evaluation = {.network = network};
    request.extras.slots = slots;
    request.measure.measure = BY_OVERFLOW;
    request.overflow_only = request.is_tentative = request.bounds_missing = true;
    bool done = slots && evaluate(ctx, &request, &evaluation);
    if (done) {
        window->queue = evaluation.ranking[0];
        window->overflow = evaluation.judged[window->queue].overflow;
    }
    evaluation_free(&evaluation);
    free(slots);
    return done;
}

/* Windows whose overflow is negligible keep the order of their quick estimates. */
static void sort_by_samples(struct window_ranking *ranking) {
    for (int i = 1; i < ranking->count; i++)
        for (int k = i; k > 0 && ranking->best[k - 1].overflow.method >= METHOD_SAMPLED &&
                        ranking->best[k].overflow.value < ranking->best[k - 1].overflow.value;
             k--) {
            struct weekly_window swapped = ranking->best[k];
            ranking->best[k] = ranking->best[k - 1];
            ranking->best[k - 1] = swapped;
        }
}

bool rank_windows(buftail_context *ctx, const struct evaluation_request *request,
                  const struct evaluation *evaluation, struct window_ranking *ranking) {
    struct weekly_window windows[HOURS_A_WEEK];
    int count = 0;
    for (int start = 0; start < HOURS_A_WEEK; start++) {
        windows[count] = (struct weekly_window){.start = start, .queue = NONE};
        count += estimate_window(evaluation, ranking->length, &windows[count]);
    }
    if (count == 0)
        return fail(ctx, BUFTAIL_BAD_INPUT,
                    "no time of the week has readings for %g hours in a row; give a shorter "
                    "--best-window, or more hours of readings",
                    ranking->length / 3600);
    qsort(windows, (size_t)count, sizeof *windows, best_first);
    for (int i = 0; i < count && ranking->count < BEST_WINDOWS; i++)
        if (!overlaps_any(ranking, windows[i].start))
            ranking->best[ranking->count++] = windows[i];
    ranking->worst = windows[count - 1];
    for (int i = 0; i < ranking->count; i++)
        if (!sample_window(ctx, *request, evaluation->network, ranking->length, &ranking->best[i]))
            return false;
    sort_by_samples(ranking);
    return sample_window(ctx, *request, evaluation->network, ranking->length, &ranking->worst);
}
