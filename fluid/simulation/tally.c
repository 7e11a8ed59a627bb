#include "fluid/simulation/tally.h"

bool tally_start(buftail_context *ctx, struct arena *arena, struct levels levels,
                 struct tally *tally) {
    *tally = (struct tally){.levels = levels.at};
    return ARENA_ARRAY(ctx, arena, tally->totals, TOTAL_ABOVE + levels.count) &&
           ARENA_ARRAY(ctx, arena, tally->band_steps, levels.count + 1);
}

static void add_event(struct total *total, double amount) {
    total->sum += amount;
    total->squares += amount * amount;
    total->largest = amount > total->largest ? amount : total->largest;
    total->events++;
}

void tally_end_event(struct tally *tally) {
    double steps_above = 0;
    for (int band = tally->highest_band; band > 0; band--) {
        steps_above += tally->band_steps[band];
        tally->band_steps[band] = 0;
        add_event(&tally->totals[TOTAL_ABOVE + band - 1], steps_above);
    }
    if (tally->lost > 0)
        add_event(&tally->totals[TOTAL_LOST], tally->lost);
    if (tally->full_steps > 0)
        add_event(&tally->totals[TOTAL_FULL], tally->full_steps);
    tally->busy = false;
    tally->band = tally->highest_band = 0;
    tally->lost = tally->full_steps = 0;
}
