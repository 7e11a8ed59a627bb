#include "fixedpoint/feeders.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_KEPT_FEEDERS = 1 << 20 };

struct feeder_links {
    int first_child, sibling;
};

/* One route, followed backwards from the root. */
struct walker {
    int last_stage, stage, feeder;
};

struct feeder_cache {
    const struct network *network;
    struct arena arena;
    struct feeder_tree *trees; /* for each queue; empty until built */
    size_t kept;
    struct feeder_tree draft;
    struct feeder_links *links;
    struct walker *walkers;
    size_t draft_room, link_room, walker_room;
};

struct feeder_cache *feeder_cache_new(buftail_context *ctx, const struct network *network) {
    struct feeder_cache *cache = allocate(ctx, 1, sizeof *cache);
    if (!cache)
        return NULL;
    cache->network = network;
    cache->trees = allocate(ctx, (size_t)network->queue_count, sizeof *cache->trees);
    if (cache->trees)
        return cache;
    free(cache);
    return NULL;
}

void feeder_cache_free(struct feeder_cache *cache) {
    if (!cache)
        return;
    arena_free(&cache->arena);
    free(cache->trees);
    free(cache->draft.feeders);
    free(cache->links);
    free(cache->walkers);
    free(cache);
}

void feeder_cache_trim(struct feeder_cache *cache) {
    if (cache->kept <= MOST_KEPT_FEEDERS)
        return;
    arena_free(&cache->arena);
    memset(cache->trees, 0, (size_t)cache->network->queue_count * sizeof *cache->trees);
    cache->kept = 0;
}

static int add_feeder(struct feeder_cache *cache, int parent, int queue) {
    int added = cache->draft.count++;
    cache->draft.feeders[added] =
        (struct feeder){parent, queue, NONE, 0, cache->network->queues[queue].capacity};
    cache->links[added] = (struct feeder_links){NONE, NONE};
    return added;
}

static int feeder_before(struct feeder_cache *cache, int parent, int queue) {
    int *place = &cache->links[parent].first_child;
    while (*place != NONE && cache->draft.feeders[*place].queue != queue)
        place = &cache->links[*place].sibling;
    if (*place == NONE)
        *place = add_feeder(cache, parent, queue);
    return *place;
}

/* Takes every walker one queue back, and returns how many go on. Stages lie far apart in memory;
 * moving all walkers together lets their reads overlap. */
static int step_back(struct feeder_cache *cache, int count) {
    const struct stage *stages = cache->network->stages;
    struct walker *walkers = cache->walkers;
    int kept = 0;
    for (int i = 0; i < count; i++) {
        struct walker walker = walkers[i];
        walker.stage = stages[walker.stage].parent;
        if (walker.stage == NONE) {
            cache->draft.feeders[walker.feeder].stage = walker.last_stage;
            cache->draft.feeders[walker.feeder].load = stages[walker.last_stage].load;
        } else {
            __builtin_prefetch(&stages[walker.stage]);
            walkers[kept++] = walker;
        }
    }
    for (int i = 0; i < kept; i++)
        walkers[i].feeder = feeder_before(cache, walkers[i].feeder, stages[walkers[i].stage].queue);
    return kept;
}

static bool make_room(buftail_context *ctx, struct feeder_cache *cache, int added) {
    return RESERVE(ctx, cache->draft.feeders, cache->draft_room, cache->draft.count + added) &&
           RESERVE(ctx, cache->links, cache->link_room, cache->draft.count + added);
}

static bool draft_tree(buftail_context *ctx, struct feeder_cache *cache, int queue) {
    const struct network *network = cache->network;
    const int *visits = network->queue_stages + network->queue_first[queue];
    int count = network->queue_first[queue + 1] - network->queue_first[queue];
    cache->draft.count = 0;
    if (!make_room(ctx, cache, 1) || !RESERVE(ctx, cache->walkers, cache->walker_room, count))
        return false;
    add_feeder(cache, NONE, queue);
    for (int i = 0; i < count; i++)
        cache->walkers[i] = (struct walker){visits[i], visits[i], 0};
    for (; count > 0; count = step_back(cache, count))
        if (!make_room(ctx, cache, count))
            return false;
    return true;
}

const struct feeder_tree *feeders_of(buftail_context *ctx, struct feeder_cache *cache, int queue) {
    struct feeder_tree *tree = &cache->trees[queue];
    if (tree->feeders)
        return tree;
    if (!draft_tree(ctx, cache, queue))
        return NULL;
    tree->count = cache->draft.count;
    tree->feeders = arena_copy(ctx, &cache->arena, cache->draft.feeders, (size_t)tree->count,
                               sizeof *tree->feeders);
    cache->kept += (size_t)tree->count;
    return tree->feeders ? tree : NULL;
}
