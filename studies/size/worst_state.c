#include "studies/size/worst_state.h"

#include "risk/quick/feeds.h"
#include "support/containers/child_index.h"

#include <math.h>
#include <stdlib.h>

/* A state whose quick estimate is below this share of the target is taken to meet it. That leaves
 * ample room for the estimate's error. */
static const double NEAR_TARGET = 0.1;

struct state_search {
    const struct overflow_target *target;
    const struct network_states *states;
    int queue_count;
    struct arena arena;
    struct child_index feeds; /* the pairs of a queue and a feeder in the intact network */
    /* For each state and queue: the log of its estimate on its own over the target, or -INFINITY
     * where the failure touches neither it nor a feeder; and whether to sample it. */
    float *logs;
    bool *wanted;
    bool is_second_pass;
    bool *chosen; /* for each state: some queue is wanted */
    struct worst_state *worst;
    atomic_int stranding_count;
    pthread_mutex_t lock; /* for `worst` */
};

static size_t place_of(const struct state_search *search, int state, int queue) {
    return (size_t)state * (size_t)search->queue_count + (size_t)queue;
}

static bool list_feeds(buftail_context *ctx, struct state_search *search) {
    const struct network *network = search->states->intact;
    for (const struct stage *stage = network->stages;
         stage < network->stages + network->stage_count; stage++)
        if (stage->parent != NONE && child_index_add(ctx, &search->feeds, stage->queue,
                                                     network->stages[stage->parent].queue) == NONE)
            return false;
    return true;
}

static float estimate_alone(buftail_context *ctx, const struct overflow_target *target,
                            struct quick_workspace *workspace, const struct outage_loads *loads,
                            int queue) {
    const struct queue_loads *offered = &loads->queues[queue];
    struct traffic_class *classes = allocate(ctx, (size_t)offered->count, sizeof *classes);
    for (int i = 0; classes && i < offered->count; i++) {
        classes[i] = *loads->profiles->samples[offered->items[i].profile];
        classes[i].load = fmax(offered->items[i].load, 0);
        classes[i].sources = has_sources(&classes[i]) ? (int64_t)offered->items[i].count : 0;
    }
    struct multiplexer traffic = {classes, offered->count, loads->intact->queues[queue].capacity};
    struct quick_estimate quick = NO_OVERFLOW;
    if (classes)
        quick_estimate(ctx, workspace, &traffic, loads->intact->queues[queue].buffer, &quick);
    free(classes);
    double ratio = quick_over_target(target, &quick);
    return (float)(ratio > 0 ? log(ratio) : quick.log_overflow);
}

static void screen_state(buftail_context *ctx, const struct outage_loads *loads, void *user) {
    struct state_search *search = user;
    float *logs = &search->logs[place_of(search, loads->outage + 1, 0)];
    struct quick_workspace workspace = {0};
    for (int q = 0; keep_going(ctx) && q < search->queue_count; q++)
        logs[q] = loads->moved[q] && !loads->failed[q]
                      ? estimate_alone(ctx, search->target, &workspace, loads, q)
                      : -INFINITY;
    for (int i = 0; i < search->feeds.count; i++) {
        int queue = search->feeds.children[i].parent, feeder = search->feeds.children[i].label;
        if (loads->moved[feeder] && !loads->moved[queue])
            logs[queue] = search->logs[place_of(search, INTACT, queue)];
    }
    search->stranding_count += loads->strands_traffic;
    quick_workspace_free(&workspace);
}

/* With the routes at hand, the estimate can allow for what the feeders hold back. */
static void drop_far_queues(buftail_context *ctx, const struct overflow_target *target,
                            const struct network *network, bool *wanted) {
    struct network_loads *loads = network_loads_new(ctx, network);
    struct quick_workspace workspace = {0};
    struct quick_estimate quick;
    for (int q = 0; keep_going(ctx) && q < network->queue_count; q++)
        if (wanted[q] && quick_estimate_in_network(ctx, &workspace, loads, q, &quick))
            wanted[q] = quick_over_target(target, &quick) >= NEAR_TARGET;
    quick_workspace_free(&workspace);
    network_loads_free(loads);
}

/* Below the floor of sampling, figures tie, and the quick estimate tells the states apart. */
static bool is_worse(const struct state_search *search, int queue,
                     const struct worst_state *found) {
    const struct worst_state *held = &search->worst[queue];
    double ratio = upper_over_target(search->target, &found->sampled);
    double held_ratio = upper_over_target(search->target, &held->sampled);
    if (ratio != held_ratio)
        return ratio > held_ratio;
    float estimate = search->logs[place_of(search, found->state, queue)];
    float held_estimate = search->logs[place_of(search, held->state, queue)];
    return estimate != held_estimate ? estimate > held_estimate : found->state < held->state;
}

static void sample_state(buftail_context *ctx, const struct network *network, int state,
                         int threads, void *user) {
    struct state_search *search = user;
    bool *wanted = state == INTACT ? NULL : &search->wanted[place_of(search, state, 0)];
    if (wanted && search->is_second_pass)
        drop_far_queues(ctx, search->target, network, wanted);
    struct sampled_queue *sampled = allocate(ctx, (size_t)search->queue_count, sizeof *sampled);
    if (sampled && sample_queues(ctx, search->target, network, wanted, threads,
                                 SETTLE | FIND_RELEASES, sampled)) {
        pthread_mutex_lock(&search->lock);
        for (int q = 0; q < search->queue_count; q++) {
            struct worst_state found = {state, sampled[q]};
            if (!wanted || (wanted[q] && is_worse(search, q, &found)))
                search->worst[q] = found;
        }
        pthread_mutex_unlock(&search->lock);
    }
    free(sampled);
}

static void want_likeliest_states(struct state_search *search) {
    search->chosen[INTACT] = true;
    for (int q = 0; q < search->queue_count; q++) {
        int top = INTACT;
        for (int state = 1; state < search->states->count; state++)
            if (search->logs[place_of(search, state, q)] > search->logs[place_of(search, top, q)])
                top = state;
        search->wanted[place_of(search, top, q)] = search->chosen[top] = true;
    }
}

static void want_other_near_states(struct state_search *search) {
    search->is_second_pass = true;
    search->chosen[INTACT] = false;
    for (int state = 1; state < search->states->count; state++) {
        search->chosen[state] = false;
        for (int q = 0; q < search->queue_count; q++) {
            size_t place = place_of(search, state, q);
            search->wanted[place] =
                !search->wanted[place] && search->logs[place] >= log(NEAR_TARGET) &&
                upper_over_target(search->target, &search->worst[q].sampled) <= 1;
            search->chosen[state] |= search->wanted[place];
        }
    }
}

static bool search_states(buftail_context *ctx, struct state_search *search) {
    const struct network_states *states = search->states;
    size_t size = place_of(search, states->count, 0);
    if (!ARENA_ARRAY(ctx, &search->arena, search->logs, size) ||
        !ARENA_ARRAY(ctx, &search->arena, search->wanted, size) ||
        !ARENA_ARRAY(ctx, &search->arena, search->chosen, states->count))
        return false;
    if (states->count > 1 &&
        !(list_feeds(ctx, search) && visit_state_loads(ctx, states, PROFILES_BY_LAW,
                                                       "screening failures", screen_state, search)))
        return false;
    want_likeliest_states(search);
    if (!visit_states(ctx, states, search->chosen, "sampling failures", sample_state, search))
        return false;
    want_other_near_states(search);
    return visit_states(ctx, states, search->chosen, "sampling failures", sample_state, search);
}

bool find_worst_states(buftail_context *ctx, const struct overflow_target *target,
                       const struct network_states *states, struct worst_state *worst,
                       int *stranding_count) {
    struct state_search search = {.target = target,
                                  .states = states,
                                  .queue_count = states->intact->queue_count,
                                  .worst = worst,
                                  .lock = PTHREAD_MUTEX_INITIALIZER};
    bool found = search_states(ctx, &search);
    *stranding_count = search.stranding_count;
    child_index_free(&search.feeds);
    arena_free(&search.arena);
    return found;
}
