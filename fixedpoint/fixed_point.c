/* Only a queue whose unscaled input exceeds its capacity can throttle. This file reduces the
 * network to those suspects; every other rate follows from their scales.
 * See docs/method.md, "The fixed point". */
#include "fixedpoint/fixed_point.h"

#include "fixedpoint/scale_system.h"

#include <stdlib.h>

struct stream_links {
    int first_child, sibling;
};

/* A feeder of one suspect, seen through the suspects alone. */
struct waypoint {
    int nearest; /* the first feeder that is a suspect, from this one on */
    double load; /* of the traffic whose first suspect it is */
};

struct fixed_point {
    struct arena arena;
    const struct network *network;
    struct feeder_cache *feeders;
    struct scale_system system;
    struct long_sessions *sessions;
    int *routes; /* each session's queues, then NONE */
    struct stream_links *links;
    struct waypoint *waypoints;
    size_t stream_room, session_room, route_room, link_room, waypoint_room;
    int session_count, route_end;
    int *suspects;      /* the network's queue for each of the system's */
    int *suspect_of;    /* the reverse; NONE for the others */
    int *first_streams; /* for each suspect, the stream that passed no other; or NONE */
    int *overloaded;    /* queues whose mean load exceeds their capacity */
    int overloaded_count;
    int watched;
    double *added; /* for each queue, the long sessions' unscaled rate */
};

struct fixed_point *fixed_point_new(buftail_context *ctx, const struct network *network) {
    struct fixed_point *point = allocate(ctx, 1, sizeof *point);
    if (!point)
        return NULL;
    point->network = network;
    point->watched = NONE;
    struct arena *arena = &point->arena;
    int count = network->queue_count;
    point->feeders = feeder_cache_new(ctx, network);
    if (!(point->feeders && ARENA_ARRAY(ctx, arena, point->system.queues, count) &&
          ARENA_ARRAY(ctx, arena, point->suspects, count) &&
          ARENA_ARRAY(ctx, arena, point->suspect_of, count) &&
          ARENA_ARRAY(ctx, arena, point->first_streams, count) &&
          ARENA_ARRAY(ctx, arena, point->overloaded, count) &&
          ARENA_ARRAY(ctx, arena, point->added, count))) {
        fixed_point_free(point);
        return NULL;
    }
    for (int q = 0; q < count; q++) {
        point->suspect_of[q] = NONE;
        if (network->queues[q].load > network->queues[q].capacity)
            point->overloaded[point->overloaded_count++] = q;
    }
    return point;
}

void fixed_point_free(struct fixed_point *point) {
    if (!point)
        return;
    free(point->system.streams);
    feeder_cache_free(point->feeders);
    free(point->routes);
    free(point->links);
    free(point->waypoints);
    free(point->sessions);
    arena_free(&point->arena);
    free(point);
}

struct feeder_cache *fixed_point_feeders(const struct fixed_point *point) {
    return point->feeders;
}

void fixed_point_watch(struct fixed_point *point, int queue) { point->watched = queue; }

static void forget_last_solve(struct fixed_point *point) {
    for (int i = 0; i < point->system.queue_count; i++)
        point->suspect_of[point->suspects[i]] = NONE;
    for (int k = 0; k < point->route_end; k++)
        if (point->routes[k] != NONE)
            point->added[point->routes[k]] = 0;
    point->system.queue_count = point->system.stream_count = 0;
    point->session_count = point->route_end = 0;
}

static void check_suspect(struct fixed_point *point, int q) {
    const struct queue *queue = &point->network->queues[q];
    if (point->suspect_of[q] != NONE ||
        (queue->load + point->added[q] <= queue->capacity && q != point->watched))
        return;
    int index = point->system.queue_count++;
    point->suspects[index] = q;
    point->suspect_of[q] = index;
    point->system.queues[index] =
        (struct scaled_queue){.capacity = queue->capacity, .scale = 1, .first_stream = NONE};
    point->first_streams[index] = NONE;
}

/* Suspects are listed along the sessions' routes, which is a good order for the sweeps. */
static bool add_sessions(buftail_context *ctx, struct fixed_point *point,
                         struct long_sessions sessions) {
    const struct network *network = point->network;
    if (!RESERVE(ctx, point->sessions, point->session_room, point->session_count + 1) ||
        !RESERVE(ctx, point->routes, point->route_room,
                 point->route_end + network->queue_count + 1))
        return false;
    point->sessions[point->session_count++] = sessions;
    int *route = point->routes + point->route_end;
    int length = flow_queues(network, sessions.flow, route);
    for (int k = 0; k < length; k++) {
        point->added[route[k]] += sessions_rate(network, sessions);
        check_suspect(point, route[k]);
    }
    route[length] = NONE;
    point->route_end += length + 1;
    point->system.work += 4 * length;
    return true;
}

/* Moves on from a stream, or from NONE, to the stream that follows it at a suspect. */
static bool follow(buftail_context *ctx, struct fixed_point *point, int *stream, int queue) {
    struct scale_system *system = &point->system;
    if (!RESERVE(ctx, system->streams, point->stream_room, system->stream_count + 1) ||
        !RESERVE(ctx, point->links, point->link_room, system->stream_count + 1))
        return false;
    int index = point->suspect_of[queue];
    int *place =
        *stream == NONE ? &point->first_streams[index] : &point->links[*stream].first_child;
    while (*place != NONE && system->streams[*place].queue != index)
        place = &point->links[*place].sibling;
    if (*place == NONE) {
        int added = *place = system->stream_count++;
        system->streams[added] =
            (struct stream){*stream, index, system->queues[index].first_stream, 0};
        point->links[added] = (struct stream_links){NONE, NONE};
        system->queues[index].first_stream = added;
    }
    *stream = *place;
    system->work += 6;
    return true;
}

static bool add_session_streams(buftail_context *ctx, struct fixed_point *point) {
    const int *route = point->routes;
    for (int i = 0; i < point->session_count; i++, route++)
        for (int stream = NONE; *route != NONE; route++) {
            if (point->suspect_of[*route] == NONE)
                continue;
            if (!follow(ctx, point, &stream, *route))
                return false;
            point->system.streams[stream].offered +=
                sessions_rate(point->network, point->sessions[i]);
        }
    return true;
}

static bool add_mean_streams(buftail_context *ctx, struct fixed_point *point, int queue) {
    const struct feeder_tree *tree = feeders_of(ctx, point->feeders, queue);
    if (!tree || !RESERVE(ctx, point->waypoints, point->waypoint_room, tree->count))
        return false;
    const struct feeder *feeders = tree->feeders;
    struct waypoint *waypoints = point->waypoints;
    for (int v = 0; v < tree->count; v++) {
        bool suspect = point->suspect_of[feeders[v].queue] != NONE;
        waypoints[v] = (struct waypoint){suspect ? v : waypoints[feeders[v].parent].nearest, 0};
        waypoints[waypoints[v].nearest].load += feeders[v].load;
    }
    for (int v = 0; v < tree->count; v++) {
        if (waypoints[v].load == 0)
            continue;
        int stream = NONE;
        for (int at = v; at != NONE; at = at == 0 ? NONE : waypoints[feeders[at].parent].nearest)
            if (!follow(ctx, point, &stream, feeders[at].queue))
                return false;
        point->system.streams[stream].offered += waypoints[v].load;
    }
    point->system.work += 3 * (int64_t)tree->count;
    return true;
}

bool fixed_point_solve(buftail_context *ctx, struct fixed_point *point,
                       const struct long_sessions *sessions, int session_count) {
    struct scale_system *system = &point->system;
    forget_last_solve(point);
    for (int i = 0; i < point->overloaded_count; i++)
        check_suspect(point, point->overloaded[i]);
    for (int i = 0; i < session_count; i++)
        if (!add_sessions(ctx, point, sessions[i]))
            return false;
    if (point->watched != NONE)
        check_suspect(point, point->watched);
    if (system->queue_count == 1) { /* nothing throttles what a lone suspect receives */
        system->queues[0].scale =
            fmin(1, system->queues[0].capacity / fixed_point_input(point, point->suspects[0]));
        return true;
    }
    for (int i = 0; i < system->queue_count; i++)
        if (!add_mean_streams(ctx, point, point->suspects[i]))
            return false;
    return add_session_streams(ctx, point) && scale_system_solve(ctx, system);
}

double fixed_point_scale(const struct fixed_point *point, int queue) {
    int index = point->suspect_of[queue];
    return index == NONE ? 1 : point->system.queues[index].scale;
}

double fixed_point_entry_scale(const struct fixed_point *point, int stage) {
    const struct stage *stages = point->network->stages;
    double scale = 1;
    for (int s = stages[stage].parent; s != NONE; s = stages[s].parent)
        scale *= fixed_point_scale(point, stages[s].queue);
    return scale;
}

static double scaled_input(const struct fixed_point *point, int queue) {
    const struct network *network = point->network;
    double input = 0;
    for (int k = network->queue_first[queue]; k < network->queue_first[queue + 1]; k++) {
        int stage = network->queue_stages[k];
        input += network->stages[stage].load * fixed_point_entry_scale(point, stage);
    }
    for (int i = 0; i < point->session_count; i++) {
        int stage = flow_stage_at(network, point->sessions[i].flow, queue);
        if (stage != NONE)
            input +=
                sessions_rate(network, point->sessions[i]) * fixed_point_entry_scale(point, stage);
    }
    return input;
}

double fixed_point_input(const struct fixed_point *point, int queue) {
    int index = point->suspect_of[queue];
    if (point->system.queue_count == (index == NONE ? 0 : 1))
        return point->network->queues[queue].load + point->added[queue];
    return index == NONE ? scaled_input(point, queue) : point->system.queues[index].input;
}

int64_t fixed_point_work(const struct fixed_point *point) { return point->system.work; }
