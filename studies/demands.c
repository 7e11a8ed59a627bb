#include "studies/demands.h"

#include "support/order.h"

#include <math.h>
#include <stdlib.h>

static struct pair_summary summarise(const struct pair_series *pair, int slot_count) {
    double sum = 0, highest = NAN, count = 0;
    for (int s = 0; s < slot_count; s++)
        if (!isnan(pair->rates[s])) {
            sum += pair->rates[s];
            highest = fmax(highest, pair->rates[s]);
            count++;
        }
    return (struct pair_summary){pair->source, pair->target, sum / count, highest};
}

static int by_mean(const void *left, const void *right) {
    const struct pair_summary *a = left, *b = right;
    int sign = order_of(b->mean, a->mean);
    if (sign)
        return sign;
    return a->source != b->source ? a->source - b->source : a->target - b->target;
}

static bool scale_pairs(buftail_context *ctx, double scale, struct demand_study *study) {
    struct traffic_history *found = &study->estimated;
    struct pair_series *pairs =
        arena_copy(ctx, &study->arena, found->pairs, (size_t)found->pair_count, sizeof *pairs);
    for (int p = 0; pairs && p < found->pair_count; p++) {
        float *rates;
        if (!ARENA_ARRAY(ctx, &study->arena, rates, found->period.slot_count))
            return false;
        for (int t = 0; t < found->period.slot_count; t++)
            rates[t] = (float)(scale * pairs[p].rates[t]);
        pairs[p].rates = rates;
    }
    found->pairs = pairs;
    return keep_going(ctx);
}

struct demand_study *demand_study_run(buftail_context *ctx, const buftail_model *model,
                                      double scale, int threads) {
    struct demand_study *study = allocate(ctx, 1, sizeof *study);
    if (!study)
        return NULL;
    study->model = model;
    const struct traffic_history *found = &study->estimated;
    if (!estimate_demands(ctx, model, threads, &study->arena, &study->estimated, &study->fit) ||
        (scale != 1 && !scale_pairs(ctx, scale, study)) ||
        !ARENA_ARRAY(ctx, &study->arena, study->pairs, found->pair_count)) {
        demand_study_free(study);
        return NULL;
    }
    for (int p = 0; p < found->pair_count; p++)
        study->pairs[p] = summarise(&found->pairs[p], found->period.slot_count);
    qsort(study->pairs, (size_t)found->pair_count, sizeof *study->pairs, by_mean);
    return study;
}

void demand_study_free(struct demand_study *study) {
    if (study)
        arena_free(&study->arena);
    free(study);
}
