#include "evaluate/exponents/plain_knapsack.h"

#include "fixedpoint/sessions.h"

#include <stdlib.h>

enum { FEW_PROFILES = 16 };

void loads_cover_items(const struct class_profiles *profiles, const struct queue_loads *loads,
                       struct cover_item *items) {
    for (int i = 0; i < loads->count; i++) {
        const struct traffic_class *sample = profiles->samples[loads->items[i].profile];
        bool on_off = sample->model == TRAFFIC_ONOFF;
        items[i] = (struct cover_item){1, 1, 0};
        if ((on_off || sample->model == TRAFFIC_SESSIONS) && isfinite(sample->beta) &&
            sample->load > 0 && class_excess_rate(sample) > 0)
            items[i] = (struct cover_item){class_excess_rate(sample), sample->beta,
                                           on_off ? (double)loads->items[i].count : INFINITY};
    }
}

bool loads_cover(buftail_context *ctx, const struct class_profiles *profiles,
                 const struct queue_loads *loads, double target, double *counts,
                 struct cover *found) {
    struct cover_item few[FEW_PROFILES], *items = few;
    if (loads->count > FEW_PROFILES)
        items = allocate(ctx, (size_t)loads->count, sizeof *items);
    if (!items)
        return false;
    loads_cover_items(profiles, loads, items);
    bool solved = cover_solve(ctx, items, loads->count, target - loads->total, counts, found);
    if (items != few)
        free(items);
    return solved;
}
