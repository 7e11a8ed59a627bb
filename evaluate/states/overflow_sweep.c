#include "evaluate/states/overflow_sweep.h"

#include "evaluate/states/state_sample.h"
#include "evaluate/states/suspects.h"
#include "topology/states/unroutable.h"
#include "topology/states/visit.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

/* A change upstream matters to a queue if the queue there overflows this share as often. */
static const double THROTTLING_SHARE = 0.1;

struct sweep_run {
    struct overflow_sweep *sweep;
    int queue_count;
    struct arena arena;
    struct screening *intact;
    struct suspects suspects;
    int *first_untouched; /* for each queue, the first failure that leaves it as it was; or NONE */
    struct standing *standings;
    bool *chosen;
    pthread_mutex_t lock;
};

static bool has_moved(const struct sweep_run *run, const struct network *network, int queue) {
    return without_noise(network->queues[queue].load) !=
           without_noise(run->sweep->states->intact->queues[queue].load);
}

/* What lies upstream of a stage. */
struct upstream_effect {
    double throttling; /* the highest log estimate of a queue whose load has moved */
    double deepest;    /* the largest deep buffer that may hold a backlog */
};

/* The same for each queue, over all its stages. */
static struct upstream_effect *find_effects(buftail_context *ctx, const struct sweep_run *run,
                                            struct state_sample *sample) {
    const struct network *network = sample->network;
    struct upstream_effect *of_stage, *of_queue;
    double deep = deep_buffer_time(network->model);
    if (!ARENA_ARRAY(ctx, &sample->arena, of_stage, network->stage_count) ||
        !ARENA_ARRAY(ctx, &sample->arena, of_queue, network->queue_count))
        return NULL;
    for (int q = 0; q < network->queue_count; q++)
        of_queue[q].throttling = -INFINITY;
    for (int s = 0; s < network->stage_count; s++) {
        const struct stage *stage = &network->stages[s];
        const struct queue *queue = &network->queues[stage->queue];
        struct upstream_effect effect = stage->parent == NONE
                                            ? (struct upstream_effect){-INFINITY, 0}
                                            : of_stage[stage->parent];
        struct upstream_effect *own = &of_queue[stage->queue];
        *own = (struct upstream_effect){fmax(own->throttling, effect.throttling),
                                        fmax(own->deepest, effect.deepest)};
        if (stage->queue < run->queue_count && has_moved(run, network, stage->queue))
            effect.throttling = fmax(effect.throttling,
                                     isinf(queue->buffer)
                                         ? 0
                                         : fmax(sample->screenings[stage->queue].alone.log_overflow,
                                                run->intact[stage->queue].alone.log_overflow));
        if (queue->buffer > deep * queue->capacity)
            effect.deepest = fmax(effect.deepest, queue->buffer);
        of_stage[s] = effect;
    }
    return of_queue;
}

static bool add_suspect(buftail_context *ctx, struct sweep_run *run, struct suspect suspect) {
    if (!RESERVE(ctx, run->suspects.items, run->suspects.room, run->suspects.count + 1))
        return false;
    run->suspects.items[run->suspects.count++] = suspect;
    return true;
}

/* Of the failures that leave a queue and its feeders as they were, one stands for all. */
static void note_suspects(buftail_context *ctx, struct sweep_run *run, struct state_sample *sample,
                          int state) {
    const struct network *network = sample->network;
    const struct upstream_effect *effects = find_effects(ctx, run, sample);
    pthread_mutex_lock(&run->lock);
    for (int q = 0; effects && q < run->queue_count; q++) {
        const struct queue *queue = &network->queues[q];
        if (queue->failed)
            continue;
        struct suspect suspect =
            suspect_of(run->sweep, state, q, queue->load, &sample->screenings[q]);
        suspect.may_be_flooded = queue->load > 0 && effects[q].deepest > 2 * queue->buffer;
        if (has_moved(run, network, q) ||
            effects[q].throttling > run->intact[q].alone.log_overflow + log(THROTTLING_SHARE))
            add_suspect(ctx, run, suspect);
        else if (run->first_untouched[q] == NONE || state < run->first_untouched[q])
            run->first_untouched[q] = state;
    }
    pthread_mutex_unlock(&run->lock);
}

/* A queue that keeps its load keeps its estimate. */
static bool screen(buftail_context *ctx, const struct sweep_run *run, struct state_sample *sample,
                   int state) {
    for (int q = 0; q < run->queue_count; q++) {
        sample->screenings[q] = run->intact[q];
        sample->wanted[q] = state == INTACT || has_moved(run, sample->network, q);
    }
    screen_queues(ctx, sample->network, sample->wanted,
                  bounds_missing_buffers(&run->sweep->request), &run->sweep->request.measure.scope,
                  sample->screenings);
    memset(sample->wanted, 0, (size_t)run->queue_count * sizeof *sample->wanted);
    return keep_going(ctx);
}

static void study_intact(buftail_context *ctx, struct sweep_run *run, struct state_sample *sample) {
    struct overflow_sweep *sweep = run->sweep;
    if (sweep->states->count > 1 && !screen(ctx, run, sample, INTACT))
        return;
    for (int q = 0; q < run->queue_count; q++)
        sample->wanted[q] = true;
    if (!sample_wanted(ctx, sample, sweep->request.sampling.min_probability))
        return;
    memcpy(run->intact, sample->screenings, (size_t)run->queue_count * sizeof *run->intact);
    memcpy(sweep->intact, sample->judged, (size_t)run->queue_count * sizeof *sweep->intact);
    if (sweep->of_state)
        sweep->of_state[INTACT] = summarise_state(sample);
}

static void study_state(buftail_context *ctx, const struct network *network, int state, int threads,
                        void *user) {
    struct sweep_run *run = user;
    struct overflow_sweep *sweep = run->sweep;
    struct state_sample sample = {.sweep = sweep, .network = network, .threads = threads};
    if (state_sample_begin(ctx, &sample) && state == INTACT)
        study_intact(ctx, run, &sample);
    else if (keep_going(ctx) && screen(ctx, run, &sample, state)) {
        if (sweep->of_queue)
            note_suspects(ctx, run, &sample, state);
        if (sweep->of_state)
            find_state_overflow(ctx, &sample, run->intact, &sweep->of_state[state]);
    }
    pthread_mutex_lock(&run->lock);
    sweep->stranding_count += strands_traffic(network);
    pthread_mutex_unlock(&run->lock);
    arena_free(&sample.arena);
}

static void sample_suspects(buftail_context *ctx, const struct network *network, int state,
                            int threads, void *user) {
    struct sweep_run *run = user;
    struct state_sample sample = {.sweep = run->sweep, .network = network, .threads = threads};
    struct suspect **own;
    if (state_sample_begin(ctx, &sample) &&
        ARENA_ARRAY(ctx, &sample.arena, own, run->queue_count)) {
        for (struct suspect *suspect = run->suspects.items;
             suspect < run->suspects.items + run->suspects.count; suspect++)
            if (suspect->state == state && suspect->is_wanted) {
                own[suspect->queue] = suspect;
                sample.wanted[suspect->queue] = true;
            }
        sample_wanted(ctx, &sample, run->sweep->request.sampling.min_probability);
        pthread_mutex_lock(&run->lock);
        for (int q = 0; q < run->queue_count; q++)
            if (own[q]) {
                own[q]->is_sampled = true;
                note_sample(run->sweep, own[q], &sample.judged[q], &run->standings[q]);
            }
        pthread_mutex_unlock(&run->lock);
    }
    arena_free(&sample.arena);
}

/* The intact state, which is already sampled, or a failure that stands for it. */
static bool add_unchanged_suspects(buftail_context *ctx, struct sweep_run *run) {
    const struct overflow_sweep *sweep = run->sweep;
    for (int q = 0; q < run->queue_count; q++) {
        int state = sweep->by_limits ? INTACT : run->first_untouched[q];
        struct suspect suspect =
            suspect_of(sweep, state, q, sweep->states->intact->queues[q].load, &run->intact[q]);
        suspect.is_sampled = state == INTACT;
        if (state != NONE && !add_suspect(ctx, run, suspect))
            return false;
    }
    sort_suspects(&run->suspects);
    for (const struct suspect *suspect = run->suspects.items;
         suspect < run->suspects.items + run->suspects.count; suspect++)
        if (suspect->is_sampled)
            note_sample(sweep, suspect, &sweep->intact[suspect->queue],
                        &run->standings[suspect->queue]);
    return true;
}

/* Rounds of growing size, each against the leaders at its start, so that threads change nothing. */
static bool find_worst_states(buftail_context *ctx, struct sweep_run *run) {
    struct overflow_sweep *sweep = run->sweep;
    struct state_visit visit = {.states = sweep->states,
                                .chosen = run->chosen,
                                .task = "sampling the worst cases",
                                .threads = sweep->request.sampling.threads,
                                .user = run};
    if (!add_unchanged_suspects(ctx, run))
        return false;
    for (int most = 1; want_rivals(sweep, run->standings, most, &run->suspects, run->chosen);
         most = most < sweep->states->count ? 4 * most : most) {
        if (!visit_networks(ctx, &visit, sample_suspects))
            return false;
        memset(run->chosen, 0, (size_t)sweep->states->count * sizeof *run->chosen);
    }
    for (int q = 0; q < run->queue_count; q++) {
        const struct standing *standing = &run->standings[q];
        sweep->of_queue[q] = (struct worst_state){standing->leader ? standing->leader->state : NONE,
                                                  standing->judged};
    }
    return true;
}

bool sweep_overflow(buftail_context *ctx, struct overflow_sweep *sweep) {
    int count = sweep->states->intact->named_count;
    struct sweep_run run = {
        .sweep = sweep, .queue_count = count, .lock = PTHREAD_MUTEX_INITIALIZER};
    struct state_visit visit = {.states = sweep->states,
                                .task = "sampling failures",
                                .threads = sweep->request.sampling.threads,
                                .user = &run};
    bool done = ARENA_ARRAY(ctx, &run.arena, run.intact, count) &&
                ARENA_ARRAY(ctx, &run.arena, run.first_untouched, count) &&
                ARENA_ARRAY(ctx, &run.arena, run.standings, count) &&
                ARENA_ARRAY(ctx, &run.arena, run.chosen, sweep->states->count);
    for (int q = 0; done && q < count; q++)
        run.first_untouched[q] = NONE;
    sweep->stranding_count = 0;
    done = done && visit_networks(ctx, &visit, study_state) &&
           (!sweep->of_queue || find_worst_states(ctx, &run));
    free(run.suspects.items);
    arena_free(&run.arena);
    return done;
}
