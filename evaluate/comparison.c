#include "evaluate/comparison.h"

#include <stdlib.h>
#include <string.h>

static bool index_queues(buftail_context *ctx, const struct evaluation *side,
                         struct name_index *index) {
    for (int i = 0; i < side->ranked_count; i++) {
        int queue = side->ranking[i];
        int *place = name_index_place(ctx, index, side->network->queues[queue].name);
        if (!place)
            return false;
        *place = queue;
    }
    return true;
}

static enum trend queue_trend(const struct comparison *comparison, int was, int is) {
    return measures[comparison->request.measure].trend(
        (struct evaluated_queue){&comparison->before, was},
        (struct evaluated_queue){&comparison->after, is}, comparison->min_probability);
}

static enum queue_change change_of(const struct comparison *comparison, struct queue_pair pair) {
    if (pair.before == NONE)
        return QUEUE_ADDED;
    if (pair.after == NONE)
        return QUEUE_REMOVED;
    return (enum queue_change)queue_trend(comparison, pair.before, pair.after);
}

/* Improvements and removals are ranked by what they were, and all others by what they became. */
static void list_change(struct comparison *comparison, const struct name_index *before,
                        const struct name_index *after, enum queue_change change) {
    bool by_past = change == QUEUE_BETTER || change == QUEUE_REMOVED;
    const struct evaluation *side = by_past ? &comparison->before : &comparison->after;
    for (int i = 0; i < side->ranked_count; i++) {
        int queue = side->ranking[i];
        const char *name = side->network->queues[queue].name;
        int other = name_index_find(by_past ? after : before, name, strlen(name));
        struct queue_pair pair = {name, by_past ? queue : other, by_past ? other : queue, change};
        if (change_of(comparison, pair) == change) {
            comparison->pairs[comparison->pair_count++] = pair;
            comparison->counts[change]++;
        }
    }
}

bool compare_evaluations(buftail_context *ctx, struct comparison *comparison) {
    struct name_index before = {0}, after = {0};
    int most = comparison->before.ranked_count + comparison->after.ranked_count;
    comparison->pairs = allocate(ctx, (size_t)most, sizeof *comparison->pairs);
    bool ready = comparison->pairs && index_queues(ctx, &comparison->before, &before) &&
                 index_queues(ctx, &comparison->after, &after);
    for (enum queue_change change = 0; ready && change < QUEUE_CHANGES; change++)
        list_change(comparison, &before, &after, change);
    name_index_free(&before);
    name_index_free(&after);
    return ready;
}

void comparison_free(struct comparison *comparison) {
    free(comparison->pairs);
    evaluation_free(&comparison->after);
    evaluation_free(&comparison->before);
}

enum trend comparison_trend(const struct comparison *comparison) {
    const struct evaluation *before = &comparison->before, *after = &comparison->after;
    if (comparison->request.measure == BY_EXPONENT)
        return range_trend(weakest_range(before->analysis), weakest_range(after->analysis));
    if (before->ranked_count == 0 || after->ranked_count == 0)
        return TREND_UNDECIDED;
    return queue_trend(comparison, before->ranking[0], after->ranking[0]);
}
