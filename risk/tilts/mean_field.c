#include "risk/tilts/mean_field.h"

#include <string.h>

enum { MOST_PASSES = 30, GRADIENT_PASSES = 4 };

bool mean_field_start(buftail_context *ctx, struct arena *arena,
                      const struct subnetwork *subnetwork, bool soft, struct mean_field *field) {
    *field = (struct mean_field){.subnetwork = subnetwork, .soft = soft};
    for (int q = 0; q < subnetwork->queue_count; q++)
        field->passed[q] = field->slopes[q] = 1;
    return ARENA_ARRAY(ctx, arena, field->rates, subnetwork->stream_count) &&
           ARENA_ARRAY(ctx, arena, field->inputs, subnetwork->stream_count + 1);
}

/* Returns by how much the share has moved. Queue 0 is on the brink, and so passes all. */
static double throttle(struct mean_field *field, int q) {
    double capacity = field->subnetwork->queues[q].capacity, input = field->totals[q],
           before = field->passed[q];
    double width =
        field->soft ? fmin(0.3 * field->subnetwork->upstream->queues[q].deviation, 0.04 * capacity)
                    : 0;
    double over = width > 0 ? (input - capacity) / width : input > capacity ? INFINITY : -INFINITY;
    double output = over > 20 ? capacity : over < -20 ? input : input - width * log1p(exp(over));
    field->passed[q] = input > 0 ? output / input : 1;
    field->slopes[q] = fabs(over) > 20 ? over < 0 : 1 / (1 + exp(over));
    return fabs(field->passed[q] - before);
}

void mean_field_solve(struct mean_field *field) {
    const struct subnetwork *subnetwork = field->subnetwork;
    for (int pass = 0; pass < MOST_PASSES; pass++) {
        memcpy(field->inputs, field->rates,
               (size_t)subnetwork->stream_count * sizeof *field->rates);
        memset(field->totals, 0, (size_t)subnetwork->queue_count * sizeof *field->totals);
        for (int i = 0; i < subnetwork->stream_count; i++) {
            int s = subnetwork->order[i], q = subnetwork->stream_queues[s];
            field->totals[q] += field->inputs[s];
            field->inputs[subnetwork->next[s]] += field->passed[q] * field->inputs[s];
        }
        double moved = 0;
        for (int q = 1; q < subnetwork->queue_count; q++)
            moved += throttle(field, q);
        if (moved < 1e-5)
            return;
    }
}

/* A stream's input is worth what passes of it, and it changes the share of all at its queue. */
void mean_field_gradient(const struct mean_field *field, double *gradient) {
    const struct subnetwork *subnetwork = field->subnetwork;
    double crowding[MOST_REPLAYED] = {0};
    gradient[subnetwork->stream_count] = 0;
    for (int pass = 0; pass < GRADIENT_PASSES; pass++) {
        double worth[MOST_REPLAYED] = {0};
        for (int i = subnetwork->stream_count - 1; i >= 0; i--) {
            int s = subnetwork->order[i], q = subnetwork->stream_queues[s];
            gradient[s] = (q == 0) + field->passed[q] * gradient[subnetwork->next[s]] + crowding[q];
            worth[q] += field->inputs[s] * gradient[subnetwork->next[s]];
        }
        for (int q = 1; q < subnetwork->queue_count; q++)
            crowding[q] = field->totals[q] > 0
                              ? (field->slopes[q] - field->passed[q]) * worth[q] / field->totals[q]
                              : 0;
    }
}
