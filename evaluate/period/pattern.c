#include "evaluate/period/pattern.h"

#include "support/containers/name_index.h"
#include "support/order.h"

#include <math.h>
#include <stdlib.h>

/* A spell goes on while the overflow comes back to this share of its peak within the pause. */
static const double SPELL_SHARE = 0.02, LONGEST_PAUSE = 1800;

/* Peak hours are the fewest, up to a third of the day, that hold this share of the overflow. */
static const double PEAK_SHARE = 0.75, WEEKDAY_SHARE = 0.9;
enum { MOST_PEAK_HOURS = 8 };

static void fill_trace(const struct period *period, const float *loads, const float *chances,
                       struct queue_period *found) {
    found->slots_a_point = (period->slot_count + MOST_TRACE_POINTS - 1) / MOST_TRACE_POINTS;
    for (int first = 0; first < period->slot_count; first += found->slots_a_point) {
        double load = 0, chance = 0, count = 0;
        float highest = 0;
        for (int t = first; t < first + found->slots_a_point && t < period->slot_count; t++)
            if (!isnan(loads[t])) {
                load += loads[t];
                chance += chances[t];
                highest = loads[t] > highest ? loads[t] : highest;
                count++;
            }
        found->trace[found->trace_count++] =
            count > 0
                ? (struct trace_point){(float)(load / count), highest, (float)(chance / count)}
                : (struct trace_point){NAN, NAN, NAN};
    }
}

/* The furthest slot of the spell in this direction. One that is taken, and so negative, ends it. */
static int spell_edge(const struct period *period, const float *chances, int peak, int direction) {
    int edge = peak, pause = (int)(LONGEST_PAUSE / period->step) + 1;
    for (int t = peak;
         t >= 0 && t < period->slot_count && abs(t - edge) <= pause && !(chances[t] < 0);
         t += direction)
        edge = chances[t] >= SPELL_SHARE * chances[peak] ? t : edge;
    return edge;
}

static int worst_first(const void *left, const void *right) {
    const struct spell *a = left, *b = right;
    int sign = order_of(b->seconds, a->seconds);
    return sign ? sign : a->first - b->first;
}

void trace_overflow(const struct period *period, const float *loads, float *chances,
                    struct queue_period *found) {
    fill_trace(period, loads, chances, found);
    while (found->spell_count < MOST_SPELLS) {
        int peak = NONE;
        float highest = 0;
        for (int t = 0; t < period->slot_count; t++)
            if (chances[t] > highest) {
                highest = chances[t];
                peak = t;
            }
        if (peak == NONE)
            break;
        struct spell spell = {spell_edge(period, chances, peak, -1),
                              spell_edge(period, chances, peak, 1) + 1, 0, 0};
        for (int t = spell.first; t < spell.end; t++) {
            spell.seconds += isnan(chances[t]) ? 0 : chances[t] * period->step;
            spell.highest = fmax(spell.highest, loads[t]);
            chances[t] = -1;
        }
        found->spells[found->spell_count++] = spell;
    }
    qsort(found->spells, (size_t)found->spell_count, sizeof *found->spells, worst_first);
}

static struct peak_hours with_fewest_hours(struct peak_hours peak, const double of_day[24],
                                           double total) {
    double most = PEAK_SHARE * total;
    for (int count = 1; count <= MOST_PEAK_HOURS && peak.count == 0; count++)
        for (int first = 0; first < 24; first++) {
            double held = 0;
            for (int h = first; h < first + count; h++)
                held += of_day[h % 24];
            if (held > most) {
                most = held;
                peak = (struct peak_hours){peak.days, first, count, NONE};
            }
        }
    return peak;
}

struct peak_hours find_peak_hours(const struct queue_period *found, double seconds) {
    if (found->spell_count > 0 && found->spells[0].seconds > seconds / 2)
        return (struct peak_hours){.only_slot = found->spells[0].first};
    const double *hours = found->hours;
    double of_day[24] = {0}, total = 0, on_weekdays = 0;
    bool has_weekday = false, has_weekend = false;
    for (int h = 0; h < HOURS_A_WEEK; h++) {
        if (isnan(hours[h]))
            continue;
        *(h < 5 * 24 ? &has_weekday : &has_weekend) = true;
        of_day[h % 24] += hours[h];
        total += hours[h];
        on_weekdays += h < 5 * 24 ? hours[h] : 0;
    }
    struct peak_hours peak = {.days = EVERY_DAY, .only_slot = NONE};
    if (has_weekday && has_weekend && total > 0)
        peak.days = on_weekdays >= WEEKDAY_SHARE * total      ? WEEKDAYS
                    : on_weekdays <= (1 - PEAK_SHARE) * total ? WEEKENDS
                                                              : EVERY_DAY;
    return with_fewest_hours(peak, of_day, total);
}

void scale_pattern(const struct period *period, double factor, struct queue_period *found) {
    for (int h = 0; h < HOURS_A_WEEK; h++)
        if (!isnan(found->hours[h]))
            found->hours[h] = fmin(1, factor * found->hours[h]);
    found->spell_count = factor > 0 ? found->spell_count : 0;
    for (struct spell *spell = found->spells; spell < found->spells + found->spell_count; spell++)
        spell->seconds = fmin(factor * spell->seconds, (spell->end - spell->first) * period->step);
    for (struct trace_point *point = found->trace; point < found->trace + found->trace_count;
         point++)
        if (!isnan(point->overflow))
            point->overflow = (float)fmin(1, factor * point->overflow);
}
