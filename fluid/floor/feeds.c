/* Traffic runs faster than it was sent only after passing a backlog, and no queue sends more than
 * its capacity. So a feed carries at most its unscaled rate under every schedule
 * cheaper than the floors of all queues on its routes; past that level it may carry its feeder's
 * capacity. Floors start at infinity and fall until they agree with each other.
 * See docs/release.md, "The floor". */
#include "fluid/floor/feeds.h"

#include "knapsack/index.h"
#include "support/order.h"

#include <stdlib.h>

/* The traffic that goes straight from one queue to another. */
struct feed {
    int queue;
    double surge; /* the feeder's capacity less the feed's mean load */
    double level; /* no cheaper schedule speeds it up */
};

struct floor_search {
    buftail_context *ctx;
    struct arena arena;
    const struct search_index *index;
    struct feed *feeds, *sorted;
    struct range *queue_feeds;
    int *stage_feeds;     /* for each stage with a parent */
    double *stage_levels; /* the least floor before each stage */
    double *saturated;    /* for each queue, the bound with every feeder at capacity */
    bool *stale;          /* for each queue, whether a level fell since its floor was found */
    double *floors;
    size_t feed_room;
};

/* `latest` holds, for each feeder, one more than its latest feed. */
static bool list_feeds(struct floor_search *search, int queue, int *latest) {
    const struct network *network = search->index->network;
    int first = queue > 0 ? search->queue_feeds[queue - 1].end : 0;
    struct range *feeds = &search->queue_feeds[queue];
    *feeds = (struct range){first, first};
    for (int k = network->queue_first[queue]; k < network->queue_first[queue + 1]; k++) {
        struct stage stage = network->stages[network->queue_stages[k]];
        if (stage.parent == NONE)
            continue;
        int feeder = network->stages[stage.parent].queue;
        if (latest[feeder] <= first) {
            if (!RESERVE(search->ctx, search->feeds, search->feed_room, feeds->end + 1))
                return false;
            search->feeds[feeds->end] =
                (struct feed){queue, network->queues[feeder].capacity, INFINITY};
            latest[feeder] = ++feeds->end;
        }
        search->feeds[latest[feeder] - 1].surge -= stage.load;
        search->stage_feeds[network->queue_stages[k]] = latest[feeder] - 1;
    }
    return true;
}

static double overload_level(const struct floor_search *search, int queue) {
    return overload_threshold(search->index->network->queues[queue].capacity);
}

/* With every feeder at capacity, only the sessions that enter at the queue can add more. */
static bool bound_saturated(struct floor_search *search, int queue) {
    const struct search_index *index = search->index;
    const struct network *network = index->network;
    double need = overload_level(search, queue) - network->queues[queue].load;
    for (int i = search->queue_feeds[queue].first; i < search->queue_feeds[queue].end; i++)
        need -= search->feeds[i].surge;
    if (need < 0)
        return true;
    struct range flows = {0, 0};
    for (int k = network->queue_first[queue]; k < network->queue_first[queue + 1]; k++)
        if (network->stages[network->queue_stages[k]].parent == NONE)
            flows = index->stage_flows[network->queue_stages[k]];
    int count = flows.end - flows.first;
    struct cover_item *items = allocate(search->ctx, (size_t)count, sizeof *items);
    for (int i = 0; items && i < count; i++) {
        struct heavy_flow heavy = index->heavy[flows.first + i];
        struct session_profile profile = index->profiles[heavy.profile];
        items[i] = (struct cover_item){profile.rate, profile.cost, heavy.limit};
    }
    struct cover cover = {0};
    bool solved = items && cover_solve(search->ctx, items, count, need, NULL, &cover);
    search->saturated[queue] = cover.lower;
    free(items);
    return solved;
}

static int by_level(const void *left, const void *right) {
    const struct feed *a = left, *b = right;
    return order_of(a->level, b->level);
}

/* The least, over levels t, of max(t, plain knapsack with the feeds up to t at capacity). A feed
 * that is offered more than its feeder's capacity is held to that at every level. */
static bool lower_floor(struct floor_search *search, int queue) {
    struct range feeds = search->queue_feeds[queue];
    double target = overload_level(search, queue);
    int count = 0;
    for (int i = feeds.first; i < feeds.end; i++) {
        if (search->feeds[i].surge < 0)
            target -= search->feeds[i].surge;
        else
            search->sorted[count++] = search->feeds[i];
    }
    qsort(search->sorted, (size_t)count, sizeof *search->sorted, by_level);
    double *floor = &search->floors[queue];
    for (int stirred = 0; stirred <= count; stirred++) {
        double level = search->saturated[queue];
        if (stirred > 0) {
            level = fmax(level, search->sorted[stirred - 1].level);
            target -= search->sorted[stirred - 1].surge;
        }
        struct cover cover;
        if (level >= *floor)
            break;
        if (!plain_cover(search->ctx, search->index, queue, target, NULL, &cover))
            return false;
        *floor = fmin(*floor, fmax(level, cover.lower));
    }
    return true;
}

/* Carries the floors down the routes. True if some feed's level fell. */
static bool spread_levels(struct floor_search *search) {
    const struct network *network = search->index->network;
    bool fell = false;
    for (int s = 0; s < network->stage_count; s++) {
        int parent = network->stages[s].parent;
        if (parent == NONE) {
            search->stage_levels[s] = INFINITY;
            continue;
        }
        double before = search->stage_levels[parent];
        double floor = search->floors[network->stages[parent].queue];
        search->stage_levels[s] = floor < before ? floor : before;
        struct feed *feed = &search->feeds[search->stage_feeds[s]];
        if (search->stage_levels[s] < feed->level) {
            feed->level = search->stage_levels[s];
            fell = search->stale[feed->queue] = true;
        }
    }
    return fell;
}

static bool prepare(struct floor_search *search) {
    buftail_context *ctx = search->ctx;
    const struct network *network = search->index->network;
    struct arena *arena = &search->arena;
    int *latest;
    bool ready = ARENA_ARRAY(ctx, arena, latest, network->queue_count) &&
                 ARENA_ARRAY(ctx, arena, search->sorted, network->queue_count) &&
                 ARENA_ARRAY(ctx, arena, search->queue_feeds, network->queue_count) &&
                 ARENA_ARRAY(ctx, arena, search->saturated, network->queue_count) &&
                 ARENA_ARRAY(ctx, arena, search->stale, network->queue_count) &&
                 ARENA_ARRAY(ctx, arena, search->stage_feeds, network->stage_count) &&
                 ARENA_ARRAY(ctx, arena, search->stage_levels, network->stage_count);
    for (int q = 0; ready && q < network->queue_count; q++) {
        search->floors[q] = INFINITY;
        search->stale[q] = true;
        ready = list_feeds(search, q, latest) && bound_saturated(search, q);
    }
    return ready;
}

bool find_floors(buftail_context *ctx, const struct search_index *index, double *floors) {
    struct floor_search search = {.ctx = ctx, .index = index};
    search.floors = floors;
    bool going = prepare(&search);
    do {
        for (int q = 0; going && q < index->network->queue_count; q++) {
            going = keep_going(ctx) && (!search.stale[q] || lower_floor(&search, q));
            search.stale[q] = false;
        }
    } while (going && spread_levels(&search));
    free(search.feeds);
    arena_free(&search.arena);
    return going;
}
