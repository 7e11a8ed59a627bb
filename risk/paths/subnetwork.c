#include "risk/paths/subnetwork.h"

#include "support/order.h"

#include <stdlib.h>

/* With few streams, each is a group of its own. */
enum { FEW_STREAMS = 8 };

/* A forest of lists of replayed queues. They are few, so a vertex keeps a slot for each child. */
struct route_vertex {
    int parent, queue;
    int children[MOST_REPLAYED]; /* 0 where there is none; vertex 0 is the empty list */
};

struct route_forest {
    struct route_vertex *vertices;
    int count;
    size_t room;
};

/* A profile's load that visits the queues of a route in turn, and perhaps more. */
struct route_load {
    int route, profile;
    double load;
};

struct reduction {
    buftail_context *ctx;
    const struct network_loads *loads;
    signed char *places;                 /* for each queue: its place, plus 1 */
    struct route_forest routes, streams; /* forwards from the start, and backwards from the end */
    struct route_load *items;
    size_t item_count, item_room;
};

static int child_vertex(buftail_context *ctx, struct route_forest *forest, int parent, int queue) {
    if (!RESERVE(ctx, forest->vertices, forest->room, forest->count + 2))
        return NONE;
    if (forest->count == 0)
        forest->vertices[forest->count++] = (struct route_vertex){.parent = NONE, .queue = NONE};
    if (forest->vertices[parent].children[queue] == 0) {
        forest->vertices[parent].children[queue] = forest->count;
        forest->vertices[forest->count++] = (struct route_vertex){.parent = parent, .queue = queue};
    }
    return forest->vertices[parent].children[queue];
}

static bool add_item(struct reduction *reduction, struct route_load item) {
    if (!RESERVE(reduction->ctx, reduction->items, reduction->item_room, reduction->item_count + 1))
        return false;
    reduction->items[reduction->item_count++] = item;
    return true;
}

/* What reaches a stage counts for its route, and is taken from the route that ends a queue earlier.
 */
static bool add_stage(struct reduction *reduction, int stage) {
    const struct network_loads *loads = reduction->loads;
    int visits[MOST_REPLAYED], count = 0, route = 0, shorter = 0;
    for (int s = stage; s != NONE; s = loads->network->stages[s].parent)
        if (reduction->places[loads->network->stages[s].queue])
            visits[count++] = reduction->places[loads->network->stages[s].queue] - 1;
    while (count > 0 && route != NONE) {
        shorter = route;
        route = child_vertex(reduction->ctx, &reduction->routes, route, visits[--count]);
    }
    for (size_t i = loads->stages.first[stage]; route != NONE && i < loads->stages.first[stage + 1];
         i++) {
        struct profile_load item = loads->stages.items[i];
        if (!add_item(reduction, (struct route_load){route, item.profile, item.load}) ||
            (shorter > 0 &&
             !add_item(reduction, (struct route_load){shorter, item.profile, -item.load})))
            return false;
    }
    return route != NONE;
}

static int by_profile_and_route(const void *left, const void *right) {
    const struct route_load *a = left, *b = right;
    int sign = order_of(a->profile, b->profile);
    sign = sign ? sign : order_of(a->route, b->route);
    return sign ? sign : order_of(a->load, b->load);
}

/* Leaves one item for each route and profile at which traffic really ends. */
static void merge_items(struct reduction *reduction) {
    size_t kept = 0;
    if (reduction->item_count > 0)
        qsort(reduction->items, reduction->item_count, sizeof *reduction->items,
              by_profile_and_route);
    for (size_t i = 0; i < reduction->item_count;) {
        struct route_load sum = {reduction->items[i].route, reduction->items[i].profile, 0};
        double gross = 0;
        for (; i < reduction->item_count && reduction->items[i].route == sum.route &&
               reduction->items[i].profile == sum.profile;
             i++) {
            sum.load += reduction->items[i].load;
            gross += fabs(reduction->items[i].load);
        }
        if (sum.load > 1e-12 * gross)
            reduction->items[kept++] = sum;
    }
    reduction->item_count = kept;
}

/* A source, with what sorts it into its pool and group. */
struct sorted_source {
    struct source source;
    int profile, fineness, way;
    double finest, least_buffer;
};

static bool follow_route(struct reduction *reduction, const struct subnetwork *subnetwork,
                         struct route_load item, struct sorted_source *sorted) {
    *sorted = (struct sorted_source){.source = {.load = item.load, .approach = NONE},
                                     .profile = item.profile,
                                     .finest = INFINITY,
                                     .least_buffer = INFINITY};
    const struct route_vertex *vertices = reduction->routes.vertices;
    sorted->way = MOST_REPLAYED + vertices[item.route].queue;
    for (int v = item.route; v > 0 && sorted->source.stream != NONE; v = vertices[v].parent) {
        int queue = vertices[v].queue, before = vertices[v].parent;
        sorted->source.stream =
            child_vertex(reduction->ctx, &reduction->streams, sorted->source.stream, queue);
        if (queue == 0) {
            sorted->way = sorted->source.approach = before > 0 ? vertices[before].queue : 0;
            continue;
        }
        sorted->finest = fmin(sorted->finest, subnetwork->upstream->queues[queue].deviation);
        sorted->least_buffer = fmin(sorted->least_buffer, subnetwork->queues[queue].buffer);
    }
    sorted->fineness = isinf(sorted->finest) ? INT32_MAX : ilogb(sorted->finest) / 2;
    return sorted->source.stream != NONE;
}

static int by_pool_and_group(const void *left, const void *right) {
    const struct sorted_source *a = left, *b = right;
    int sign = order_of(a->profile, b->profile);
    sign = sign ? sign : order_of(a->fineness, b->fineness);
    sign = sign ? sign : order_of(a->way, b->way);
    return sign ? sign : order_of(a->source.stream, b->source.stream);
}

/* Puts each queue's streams together. `renumbered` takes a vertex to its stream. */
static bool number_streams(buftail_context *ctx, struct arena *arena,
                           const struct route_forest *forest, int *renumbered,
                           struct subnetwork *subnetwork) {
    int count = subnetwork->stream_count = forest->count > 0 ? forest->count - 1 : 0, placed = 0;
    if (!ARENA_ARRAY(ctx, arena, subnetwork->next, count) ||
        !ARENA_ARRAY(ctx, arena, subnetwork->order, count) ||
        !ARENA_ARRAY(ctx, arena, subnetwork->stream_queues, count))
        return false;
    renumbered[0] = count;
    for (int q = 0; q < subnetwork->queue_count; q++) {
        subnetwork->queues[q].first = placed;
        for (int v = 1; v <= count; v++)
            if (forest->vertices[v].queue == q)
                renumbered[v] = placed++;
        subnetwork->queues[q].end = placed;
    }
    for (int v = 1; v <= count; v++) {
        const struct route_vertex *vertex = &forest->vertices[v];
        subnetwork->next[renumbered[v]] = renumbered[vertex->parent];
        subnetwork->stream_queues[renumbered[v]] = vertex->queue;
        subnetwork->order[count - v] = renumbered[v];
        subnetwork->feeds_back =
            subnetwork->feeds_back || (vertex->queue == 0 && vertex->parent > 0);
    }
    return true;
}

static void add_source(const struct sorted_source *sorted, const struct sorted_source *previous,
                       const struct profiles *profiles, struct subnetwork *subnetwork) {
    int number = subnetwork->source_count++;
    bool new_pool =
        !previous || previous->profile != sorted->profile || previous->fineness != sorted->fineness;
    if (new_pool)
        subnetwork->pools[subnetwork->pool_count++] = (struct pool){.profile = sorted->profile,
                                                                    .first = number,
                                                                    .finest = INFINITY,
                                                                    .least_buffer = INFINITY};
    if (new_pool || previous->way != sorted->way || subnetwork->stream_count <= FEW_STREAMS)
        subnetwork->groups[subnetwork->group_count++] =
            (struct group){.pool = subnetwork->pool_count - 1, .first = number};
    struct pool *pool = &subnetwork->pools[subnetwork->pool_count - 1];
    struct group *group = &subnetwork->groups[subnetwork->group_count - 1];
    struct source *source = &subnetwork->sources[number];
    *source = sorted->source;
    source->pool = group->pool;
    source->group = subnetwork->group_count - 1;
    source->count = profile_with_load(&profiles->items[pool->profile], source->load).sources;
    pool->end = group->end = number + 1;
    pool->traffic.load += source->load;
    subnetwork->load_sums[number] = pool->traffic.load;
    group->load += source->load;
    pool->finest = fmin(pool->finest, sorted->finest);
    pool->least_buffer = fmin(pool->least_buffer, sorted->least_buffer);
}

static void finish_pool(const struct profiles *profiles, double regulated_window,
                        struct pool *pool) {
    pool->traffic = profile_with_load(&profiles->items[pool->profile], pool->traffic.load);
    if (!class_varies(&pool->traffic)) {
        pool->pattern = (struct pattern){.model = TRAFFIC_REGULATED, .volume = INFINITY};
        return;
    }
    pool->pattern = pattern_of(&pool->traffic, regulated_window);
    pool->arrivals = pool->traffic.load / pool->pattern.volume;
    pool->rate = pool->pattern.phases[0].rate;
}

static bool make_sources(struct reduction *reduction, struct arena *arena, struct arena *scratch,
                         struct subnetwork *subnetwork) {
    buftail_context *ctx = reduction->ctx;
    size_t count = reduction->item_count;
    struct sorted_source *sorted;
    int *renumbered;
    if (!ARENA_ARRAY(ctx, scratch, sorted, count) ||
        !ARENA_ARRAY(ctx, arena, subnetwork->sources, count) ||
        !ARENA_ARRAY(ctx, arena, subnetwork->load_sums, count) ||
        !ARENA_ARRAY(ctx, arena, subnetwork->pools, count) ||
        !ARENA_ARRAY(ctx, arena, subnetwork->groups, count))
        return false;
    for (size_t i = 0; i < count; i++)
        if (!follow_route(reduction, subnetwork, reduction->items[i], &sorted[i]))
            return false;
    if (!ARENA_ARRAY(ctx, scratch, renumbered, reduction->streams.count + 1) ||
        !number_streams(ctx, arena, &reduction->streams, renumbered, subnetwork))
        return false;
    qsort(sorted, count, sizeof *sorted, by_pool_and_group);
    for (size_t i = 0; i < count; i++) {
        sorted[i].source.stream = renumbered[sorted[i].source.stream];
        add_source(&sorted[i], i > 0 ? &sorted[i - 1] : NULL, &reduction->loads->profiles,
                   subnetwork);
    }
    return true;
}

bool subnetwork_build(buftail_context *ctx, struct arena *arena, const struct network_loads *loads,
                      const struct upstream *upstream, double regulated_window,
                      struct subnetwork *subnetwork) {
    const struct network *network = loads->network;
    struct arena scratch = {0};
    struct reduction reduction = {.ctx = ctx, .loads = loads};
    *subnetwork = (struct subnetwork){.queue_count = upstream->count, .upstream = upstream};
    bool built = ARENA_ARRAY(ctx, &scratch, reduction.places, network->queue_count);
    for (int i = 0; built && i < upstream->count; i++) {
        const struct queue *queue = &network->queues[upstream->queues[i].queue];
        reduction.places[upstream->queues[i].queue] = (signed char)(i + 1);
        subnetwork->queues[i] =
            (struct subnetwork_queue){.capacity = queue->capacity, .buffer = queue->buffer};
    }
    for (int i = 0; built && i < upstream->count; i++) {
        int q = upstream->queues[i].queue;
        for (int k = network->queue_first[q]; built && k < network->queue_first[q + 1]; k++)
            built = add_stage(&reduction, network->queue_stages[k]);
    }
    merge_items(&reduction);
    built = built && make_sources(&reduction, arena, &scratch, subnetwork);
    for (int p = 0; built && p < subnetwork->pool_count; p++)
        finish_pool(&loads->profiles, regulated_window, &subnetwork->pools[p]);
    free(reduction.routes.vertices);
    free(reduction.streams.vertices);
    free(reduction.items);
    arena_free(&scratch);
    return built;
}

int replayed_place(const struct upstream *upstream, int queue) {
    for (int i = 0; i < upstream->count; i++)
        if (upstream->queues[i].queue == queue)
            return i;
    return NONE;
}

int source_of_flow(const struct subnetwork *subnetwork, const struct network_loads *loads,
                   int flow) {
    const struct network *network = loads->network;
    int stream = subnetwork->stream_count;
    for (int s = network->flows[flow].last_stage; s != NONE; s = network->stages[s].parent) {
        int place = replayed_place(subnetwork->upstream, network->stages[s].queue);
        if (place == NONE)
            continue;
        int earlier = subnetwork->queues[place].first;
        while (earlier < subnetwork->queues[place].end && subnetwork->next[earlier] != stream)
            earlier++;
        if (earlier == subnetwork->queues[place].end)
            return NONE;
        stream = earlier;
    }
    int profile = loads->profiles.of_class[network->flows[flow].traffic];
    for (int i = 0; i < subnetwork->source_count; i++)
        if (subnetwork->sources[i].stream == stream &&
            subnetwork->pools[subnetwork->sources[i].pool].profile == profile)
            return i;
    return NONE;
}
