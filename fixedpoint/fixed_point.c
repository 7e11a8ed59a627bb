/* Only a queue whose unscaled input exceeds its capacity can throttle. This file reduces the
 * network to those suspects; every other rate follows from their scales. */
#include "fixedpoint/fixed_point.h"

#include "fixedpoint/scale_system.h"

#include <stdlib.h>
#include <string.h>

/* What one solve knows about a stage; stale unless `solve` is the current one. */
struct stage_note {
    unsigned solve;
    int stream; /* at the last suspect up to and including this stage; or NONE */
};

struct stream_links {
    int first_child, sibling;
};

struct fixed_point {
    struct arena arena;
    const struct network *network;
    struct scale_system system;
    struct stream_links *links;
    struct long_sessions *sessions;
    size_t stream_room, link_room, session_room;
    int session_count;
    int *suspects;    /* the network's queue for each of the system's */
    int *suspect_of;  /* the reverse; NONE for the others */
    int *root_stream; /* for each suspect, the stream that passed no other; or NONE */
    int *overloaded;  /* queues whose mean load exceeds their capacity */
    int overloaded_count;
    double *added; /* for each queue, the long sessions' unscaled rate; zero between solves */
    int *path;
    struct stage_note *notes;
    unsigned solve;
};

struct fixed_point *fixed_point_new(buftail_context *ctx, const struct network *network) {
    struct fixed_point *point = allocate(ctx, 1, sizeof *point);
    if (!point)
        return NULL;
    point->network = network;
    struct arena *arena = &point->arena;
    int count = network->queue_count;
    if (!(ARENA_ARRAY(ctx, arena, point->system.queues, count) &&
          ARENA_ARRAY(ctx, arena, point->suspects, count) &&
          ARENA_ARRAY(ctx, arena, point->suspect_of, count) &&
          ARENA_ARRAY(ctx, arena, point->root_stream, count) &&
          ARENA_ARRAY(ctx, arena, point->overloaded, count) &&
          ARENA_ARRAY(ctx, arena, point->added, count) &&
          ARENA_ARRAY(ctx, arena, point->path, count) &&
          ARENA_ARRAY(ctx, arena, point->notes, network->stage_count))) {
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
    free(point->links);
    free(point->sessions);
    arena_free(&point->arena);
    free(point);
}

static void forget_last_solve(struct fixed_point *point) {
    for (int i = 0; i < point->system.queue_count; i++)
        point->suspect_of[point->suspects[i]] = NONE;
    point->system.queue_count = point->system.stream_count = 0;
    if (++point->solve == 0) {
        memset(point->notes, 0, (size_t)point->network->stage_count * sizeof *point->notes);
        point->solve = 1;
    }
}

static void suspect(struct fixed_point *point, int queue) {
    if (point->suspect_of[queue] != NONE)
        return;
    int index = point->system.queue_count++;
    point->suspects[index] = queue;
    point->suspect_of[queue] = index;
    point->root_stream[index] = NONE;
    point->system.queues[index] =
        (struct scaled_queue){point->network->queues[queue].capacity, 1, NONE};
}

/* Suspects are listed along the sessions' routes, which is a good order for the sweeps. */
static void find_suspects(struct fixed_point *point) {
    const struct network *network = point->network;
    for (int i = 0; i < point->overloaded_count; i++)
        suspect(point, point->overloaded[i]);
    for (int i = 0; i < point->session_count; i++) {
        int length = flow_queues(network, point->sessions[i].flow, point->path);
        double rate = sessions_rate(network, point->sessions[i]);
        for (int k = 0; k < length; k++) {
            int q = point->path[k];
            point->added[q] += rate;
            if (network->queues[q].load + point->added[q] > network->queues[q].capacity)
                suspect(point, q);
        }
        point->system.work += length;
    }
    for (int i = 0; i < point->session_count; i++) {
        int stage = network->flows[point->sessions[i].flow].last_stage;
        for (; stage != NONE; stage = network->stages[stage].parent)
            point->added[network->stages[stage].queue] = 0;
    }
}

/* The caller has made room for a new stream. */
static int stream_after(struct fixed_point *point, int parent, int queue) {
    struct scale_system *system = &point->system;
    int *place = parent == NONE ? &point->root_stream[queue] : &point->links[parent].first_child;
    while (*place != NONE && system->streams[*place].queue != queue)
        place = &point->links[*place].sibling;
    if (*place == NONE) {
        int stream = *place = system->stream_count++;
        system->streams[stream] =
            (struct stream){parent, queue, system->queues[queue].first_stream, 0};
        point->links[stream] = (struct stream_links){NONE, NONE};
        system->queues[queue].first_stream = stream;
    }
    return *place;
}

/* Notes the stream of this stage and of those before it. */
static int trace_stage(struct fixed_point *point, int stage) {
    const struct stage *stages = point->network->stages;
    int length = 0;
    for (; stage != NONE && point->notes[stage].solve != point->solve; stage = stages[stage].parent)
        point->path[length++] = stage;
    point->system.work += length + 1;
    int stream = stage == NONE ? NONE : point->notes[stage].stream;
    while (length > 0) {
        stage = point->path[--length];
        int queue = point->suspect_of[stages[stage].queue];
        if (queue != NONE) {
            stream = stream_after(point, stream, queue);
            point->system.streams[stream].offered += stages[stage].load;
        }
        point->notes[stage] = (struct stage_note){point->solve, stream};
    }
    return stream;
}

static bool build_streams(buftail_context *ctx, struct fixed_point *point) {
    const struct network *network = point->network;
    struct scale_system *system = &point->system;
    size_t most = 0;
    for (int i = 0; i < system->queue_count; i++)
        most += (size_t)(network->queue_first[point->suspects[i] + 1] -
                         network->queue_first[point->suspects[i]]);
    if (!RESERVE(ctx, system->streams, point->stream_room, most) ||
        !RESERVE(ctx, point->links, point->link_room, most))
        return false;
    for (int i = 0; i < system->queue_count; i++) {
        int q = point->suspects[i];
        for (int k = network->queue_first[q]; k < network->queue_first[q + 1]; k++)
            trace_stage(point, network->queue_stages[k]);
    }
    for (int i = 0; i < point->session_count; i++) {
        int stream = trace_stage(point, network->flows[point->sessions[i].flow].last_stage);
        for (; stream != NONE; stream = system->streams[stream].parent)
            system->streams[stream].offered += sessions_rate(network, point->sessions[i]);
    }
    return true;
}

/* A lone suspect receives its traffic unscaled, so its routes need no tracing. */
static void solve_lone_suspect(struct fixed_point *point) {
    struct scaled_queue *queue = &point->system.queues[0];
    queue->scale = fmin(1, queue->capacity / fixed_point_input(point, point->suspects[0]));
}

bool fixed_point_solve(buftail_context *ctx, struct fixed_point *point,
                       const struct long_sessions *sessions, int session_count) {
    if (!RESERVE(ctx, point->sessions, point->session_room, session_count))
        return false;
    for (int i = 0; i < session_count; i++)
        point->sessions[i] = sessions[i];
    point->session_count = session_count;
    forget_last_solve(point);
    find_suspects(point);
    if (point->system.queue_count == 1)
        solve_lone_suspect(point);
    return point->system.queue_count <= 1 ||
           (build_streams(ctx, point) && scale_system_solve(ctx, &point->system));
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

double fixed_point_input(const struct fixed_point *point, int queue) {
    const struct network *network = point->network;
    bool unscaled = point->system.queue_count == (point->suspect_of[queue] == NONE ? 0 : 1);
    double input = unscaled ? network->queues[queue].load : 0;
    for (int k = network->queue_first[queue]; !unscaled && k < network->queue_first[queue + 1];
         k++) {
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

int64_t fixed_point_work(const struct fixed_point *point) { return point->system.work; }
