#include "fluid/simulation/levels.h"

#include <float.h>
#include <gsl/gsl_sort_double.h>
#include <math.h>

enum { GRID_LEVELS = 33 }; /* eleven decades */

double round_down(double value) {
    value *= 1 + 1e-9;
    double power = floor(log10(value)), scale = pow(10, fabs(power));
    double mantissa = power < 0 ? value * scale : value / scale;
    double digit = mantissa >= 2 ? 2 : 1;
    if (mantissa >= 5)
        digit = 5;
    return power < 0 ? digit / scale : digit * scale;
}

/* The caller adds levels in rising order. */
static struct level *add_level(struct levels *levels, double value) {
    if (levels->count == 0 || levels->at[levels->count - 1].value < value)
        levels->at[levels->count++].value = value;
    return &levels->at[levels->count - 1];
}

bool levels_choose(buftail_context *ctx, struct arena *arena,
                   const struct simulation_request *request, double volume,
                   const struct queue *queue, struct levels *levels) {
    double *sizes, buffer = queue->buffer;
    if (!ARENA_ARRAY(ctx, arena, levels->at, GRID_LEVELS + request->level_count + 2) ||
        !ARENA_ARRAY(ctx, arena, sizes, request->level_count))
        return false;
    for (int i = 0; i < request->level_count; i++)
        sizes[i] = fmin(DBL_MAX, buffer_bits(request->levels[i], queue->capacity));
    gsl_sort(sizes, 1, (size_t)request->level_count);
    levels->volume = volume;
    add_level(levels, 0);
    int asked = 0;
    double lowest = fmin(volume / 10, buffer / 100);
    double value = lowest >= DBL_MIN ? round_down(lowest) : INFINITY;
    for (int i = 0; i < GRID_LEVELS && value < buffer; i++) {
        while (asked < request->level_count && sizes[asked] <= value)
            add_level(levels, sizes[asked++])->asked = true;
        add_level(levels, value)->on_grid = true;
        value = round_down(2.5 * value);
    }
    while (asked < request->level_count)
        add_level(levels, sizes[asked++])->asked = true;
    levels->at[levels->count].value = INFINITY;
    return true;
}
