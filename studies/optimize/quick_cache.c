#include "studies/optimize/quick_cache.h"

#include "evaluate/overflow/engine.h"
#include "risk/network_loads.h"
#include "risk/quick/quick.h"

#include <stdlib.h>
#include <string.h>

/* The grid, in logarithms: of the total load, and of each profile's share in it. */
static const double LOAD_STEP = 0.02;
static const double SHARE_STEP = 0.04;

/* Stands for a probability of 0, so that it can be interpolated. */
static const double LEAST_LOG = -1000;

enum { SLOT_BITS = 18, LOOKUP_ITEM_WORK = 6, ESTIMATE_WORK = 10000, ESTIMATE_ITEM_WORK = 10000 };

/* A point is known by a hash of 64 bits alone. A clash is all but impossible, and would only
 * mislead the search. */
struct cached_point {
    uint64_t key;
    double log_overflow;
};

struct quick_cache {
    buftail_context *ctx;
    struct arena arena;
    const struct overflow_engine *engine;
    struct profiles profiles;
    struct quick_workspace workspace;
    struct cached_point *slots;
    struct traffic_class *classes;
    double *share_steps; /* of the queue at hand */
};

struct quick_cache *quick_cache_new(buftail_context *ctx, const buftail_model *model) {
    struct quick_cache *cache = allocate(ctx, 1, sizeof *cache);
    if (!cache)
        return NULL;
    cache->ctx = ctx;
    cache->engine = steady_engine_for(model);
    if (profiles_find(ctx, &cache->arena, model, &cache->profiles) &&
        ARENA_ARRAY(ctx, &cache->arena, cache->slots, 1 << SLOT_BITS) &&
        ARENA_ARRAY(ctx, &cache->arena, cache->classes, cache->profiles.count) &&
        ARENA_ARRAY(ctx, &cache->arena, cache->share_steps, cache->profiles.count))
        return cache;
    quick_cache_free(cache);
    return NULL;
}

void quick_cache_free(struct quick_cache *cache) {
    if (!cache)
        return;
    quick_workspace_free(&cache->workspace);
    arena_free(&cache->arena);
    free(cache);
}

static uint64_t hash_in(uint64_t hash, double number) {
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    hash = (hash ^ bits ^ bits >> 32U) * 0x9E3779B97F4A7C15U;
    return (hash ^ hash >> 29U) * 0xBF58476D1CE4E5B9U + 1;
}

static double estimate(struct quick_cache *cache, const struct queue *queue,
                       const struct queue_loads *loads, double load_steps) {
    struct multiplexer mux = {cache->classes, 0, queue->capacity};
    double load = queue->capacity * exp(load_steps * LOAD_STEP), shares = 0;
    for (int i = 0; i < loads->count; i++)
        shares += exp(cache->share_steps[i] * SHARE_STEP);
    for (int i = 0; i < loads->count; i++) {
        cache->classes[mux.class_count] =
            profile_with_load(&cache->profiles.items[loads->items[i].profile],
                              load * exp(cache->share_steps[i] * SHARE_STEP) / shares);
        mux.class_count += cache->classes[mux.class_count].load > 0;
    }
    struct quick_estimate found = NO_OVERFLOW;
    /* An unlimited buffer only turns overflow into delay, so no move may gain by one. */
    cache->engine->estimate(cache->ctx, &cache->workspace, &mux,
                            isinf(queue->buffer) ? 0 : queue->buffer, &found);
    return fmax(found.log_overflow, LEAST_LOG);
}

double cached_log_overflow(struct quick_cache *cache, const struct queue *queue,
                           const struct queue_loads *loads, int64_t *work) {

    uint64_t mix = hash_in(hash_in(0, queue->capacity), queue->buffer);
    for (int i = 0; i < loads->count; i++) {
        cache->share_steps[i] = round(log(loads->items[i].load / loads->total) / SHARE_STEP) + 0.0;
        mix = hash_in(hash_in(mix, loads->items[i].profile), cache->share_steps[i]);
    }
    *work += LOOKUP_ITEM_WORK * (2 + loads->count);
    double steps = log(loads->total / queue->capacity) / LOAD_STEP, below = floor(steps), ends[2];
    for (int end = 0; end < 2; end++) {
        uint64_t key = hash_in(mix, below + end);
        struct cached_point *slot = &cache->slots[key >> (64U - SLOT_BITS)];
        if (slot->key != key) {
            *slot = (struct cached_point){key, estimate(cache, queue, loads, below + end)};
            *work += ESTIMATE_WORK + ESTIMATE_ITEM_WORK * (int64_t)loads->count;
        }
        ends[end] = slot->log_overflow;
    }
    return ends[0] + (steps - below) * (ends[1] - ends[0]);
}
