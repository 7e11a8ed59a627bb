#include "topology/demands/scaling.h"

#include <math.h>
#include <string.h>

/* Real counters disagree, so each yields: it settles for log(reading / load) = give * pull. Without
 * that, two that contradict each other would pull for ever and empty the demands between them. */
static const double give = 0.002;
static const double settled = 5e-4; /* no counter scales by more in a sweep */
static const double least_rate = 1; /* in bit/s; it keeps an idle link's logarithm finite */

bool scaling_init(buftail_context *ctx, struct arena *arena, const struct equations *equations,
                  struct scaling *scaling) {
    scaling->equations = equations;
    return ARENA_ARRAY(ctx, arena, scaling->demands, equations->pair_count) &&
           ARENA_ARRAY(ctx, arena, scaling->readings, equations->count) &&
           ARENA_ARRAY(ctx, arena, scaling->pulls, equations->count) &&
           ARENA_ARRAY(ctx, arena, scaling->masses, 2 * equations->node_count);
}

double scaling_load(const struct scaling *scaling, int equation) {
    const struct equation *own = &scaling->equations->items[equation];
    double load = 0;
    for (int t = 0; t < own->term_count; t++)
        load += own->terms[t].share * scaling->demands[own->terms[t].pair];
    return load;
}

/* Returns the logarithm of the factor. A pair takes as much of it as it has on the counter. */
static double scale_to(struct scaling *scaling, int e) {
    const struct equation *equation = &scaling->equations->items[e];
    double ratio = (scaling->readings[e] + least_rate) / (scaling_load(scaling, e) + least_rate);
    double step = (log(ratio) - give * scaling->pulls[e]) / (1 + give);
    double growth = expm1(fmax(step, -15)) / equation->largest_share;
    for (int t = 0; t < equation->term_count; t++)
        scaling->demands[equation->terms[t].pair] *= 1 + growth * equation->terms[t].share;
    scaling->pulls[e] += step;
    return step;
}

void scaling_fit(struct scaling *scaling, int most_sweeps) {
    const struct equations *equations = scaling->equations;
    memset(scaling->pulls, 0, (size_t)equations->count * sizeof *scaling->pulls);
    double largest = INFINITY;
    for (int sweep = 0; sweep < most_sweeps && largest > settled; sweep++) {
        largest = 0;
        for (int e = 0; e < equations->count; e++)
            if (!isnan(scaling->readings[e]) && equations->items[e].term_count)
                largest = fmax(largest, fabs(scale_to(scaling, e)));
    }
}

static void make_gravity(struct scaling *scaling) {
    const struct equations *equations = scaling->equations;
    double *sent = scaling->masses, *received = sent + equations->node_count, total = 0, made = 0;
    memset(sent, 0, 2 * (size_t)equations->node_count * sizeof *sent);
    for (int p = 0; p < equations->pair_count; p++) {
        sent[equations->pairs[p].source] += scaling->demands[p];
        received[equations->pairs[p].target] += scaling->demands[p];
        total += scaling->demands[p];
    }
    for (int p = 0; p < equations->pair_count; p++)
        made += scaling->demands[p] = (sent[equations->pairs[p].source] + least_rate) *
                                      (received[equations->pairs[p].target] + least_rate);
    for (int p = 0; p < equations->pair_count; p++)
        scaling->demands[p] *= total / made;
}

void scaling_fit_afresh(struct scaling *scaling, int rounds, int most_sweeps) {
    const struct equations *equations = scaling->equations;
    double read = least_rate, shares = 1;
    for (int p = 0; p < equations->pair_count; p++)
        scaling->demands[p] = 1;
    for (int e = 0; e < equations->count; e++)
        if (!isnan(scaling->readings[e])) {
            read += scaling->readings[e];
            shares += scaling_load(scaling, e);
        }
    for (int p = 0; p < equations->pair_count; p++)
        scaling->demands[p] = read / shares;
    for (int round = 0; round < rounds; round++) {
        make_gravity(scaling);
        scaling_fit(scaling, most_sweeps);
    }
}
