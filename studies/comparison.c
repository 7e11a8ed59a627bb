#include "studies/comparison.h"

#include <stdlib.h>
#include <string.h>

bool side_search(buftail_context *ctx, struct side *side, struct analysis_request request) {
    if (side->network)
        side->analysis = analysis_run(ctx, side->network, request);
    return side->analysis != NULL;
}

bool side_analyse(buftail_context *ctx, struct side *side) {
    return side_search(ctx, side, analysis_default_request(ctx));
}

void side_free(struct side *side) {
    analysis_free(side->analysis);
    network_free(side->network);
    buftail_model_free(side->model);
    *side = (struct side){0};
}

static bool index_queues(buftail_context *ctx, const struct side *side, struct name_index *index) {
    for (int i = 0; i < side->analysis->ranked_count; i++) {
        int queue = side->analysis->ranking[i];
        int *place = name_index_place(ctx, index, side->network->queues[queue].name);
        if (!place)
            return false;
        *place = queue;
    }
    return true;
}

static enum queue_change change_of(const struct comparison *comparison, struct queue_pair pair) {
    if (pair.before == NONE)
        return QUEUE_ADDED;
    if (pair.after == NONE)
        return QUEUE_REMOVED;
    return (enum queue_change)range_trend(
        queue_range(&comparison->before.analysis->queues[pair.before]),
        queue_range(&comparison->after.analysis->queues[pair.after]));
}

/* Improvements and removals are ranked by what they were, and all others by what they became. */
static void list_change(struct comparison *comparison, const struct name_index *before,
                        const struct name_index *after, enum queue_change change) {
    bool by_past = change == QUEUE_BETTER || change == QUEUE_REMOVED;
    const struct side *side = by_past ? &comparison->before : &comparison->after;
    for (int i = 0; i < side->analysis->ranked_count; i++) {
        int queue = side->analysis->ranking[i];
        const char *name = side->network->queues[queue].name;
        int other = name_index_find(by_past ? after : before, name, strlen(name));
        struct queue_pair pair = {name, by_past ? queue : other, by_past ? other : queue, change};
        if (change_of(comparison, pair) == change) {
            comparison->pairs[comparison->pair_count++] = pair;
            comparison->counts[change]++;
        }
    }
}

bool compare_sides(buftail_context *ctx, struct comparison *comparison) {
    struct name_index before = {0}, after = {0};
    int most = comparison->before.analysis->ranked_count + comparison->after.analysis->ranked_count;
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
    side_free(&comparison->after);
    side_free(&comparison->before);
}

enum trend comparison_trend(const struct comparison *comparison) {
    return range_trend(weakest_range(comparison->before.analysis),
                       weakest_range(comparison->after.analysis));
}
