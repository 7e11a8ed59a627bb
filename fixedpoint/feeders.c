#include "fixedpoint/feeders.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_KEPT_FEEDERS = 1 << 20 };

struct feeder_links {
    int first_child, sibling;
};

struct feeder_cache {
    const struct network *network;
    struct arena arena;
    struct feeder_tree *trees; /* for each queue; empty until built */
    size_t kept;
    struct feeder_tree draft;
    struct feeder_links *links;
    size_t draft_room, link_room;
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

/* The draft has room for a whole route. */
static void add_route(struct feeder_cache *cache, int stage) {
    const struct stage *stages = cache->network->stages;
    int at = 0;
    for (int s = stages[stage].parent; s != NONE; s = stages[s].parent) {
        int *place = &cache->links[at].first_child;
        while (*place != NONE && cache->draft.feeders[*place].queue != stages[s].queue)
            place = &cache->links[*place].sibling;
        if (*place == NONE)
            *place = add_feeder(cache, at, stages[s].queue);
        at = *place;
    }
    cache->draft.feeders[at].stage = stage;
    cache->draft.feeders[at].load = stages[stage].load;
}

static bool make_room(buftail_context *ctx, struct feeder_cache *cache) {
    int needed = cache->draft.count + cache->network->queue_count;
    return RESERVE(ctx, cache->draft.feeders, cache->draft_room, needed) &&
           RESERVE(ctx, cache->links, cache->link_room, needed);
}

const struct feeder_tree *feeders_of(buftail_context *ctx, struct feeder_cache *cache, int queue) {
    const struct network *network = cache->network;
    struct feeder_tree *tree = &cache->trees[queue];
    if (tree->feeders)
        return tree;
    cache->draft.count = 0;
    if (!make_room(ctx, cache))
        return NULL;
    add_feeder(cache, NONE, queue);
    for (int k = network->queue_first[queue]; k < network->queue_first[queue + 1]; k++) {
        if (!make_room(ctx, cache))
            return NULL;
        add_route(cache, network->queue_stages[k]);
    }
    tree->count = cache->draft.count;
    tree->feeders = arena_copy(ctx, &cache->arena, cache->draft.feeders, (size_t)tree->count,
                               sizeof *tree->feeders);
    cache->kept += (size_t)tree->count;
    return tree->feeders ? tree : NULL;
}
