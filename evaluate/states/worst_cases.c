/* docs/failures.md, "Each queue's worst failure".
 *
 * A queue is first searched in full under the outage that loads it most. Under every other outage
 * the search stops as soon as its bound shows that it cannot beat the worst so far.
 *
 * Outages run in waves, each against the worst cases known at its start. So every search gets the
 * same cutoff, and does the same work, for any number of threads. A cutoff changes how a search
 * spends that work, so a case found with one is searched again in full. Its exponent is then the
 * one that an analysis of that network gives. */
#include "evaluate/states/worst_cases.h"

#include "support/order.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_WAVE = 16 };

struct case_search {
    struct worst_case *cases;
    struct worst_case *known; /* the cases at the start of the wave */
    struct worst_case *sure;  /* the cases after the first full searches */
    int *candidates;          /* for each queue, the outage to search in full; or NONE */
    bool *is_candidate;       /* for each state */
    bool in_full;
    int queue_count;
    struct state_visit visit;
    struct analysis_request request;
    pthread_mutex_t lock; /* of the cases */
};

struct worst_case *worst_cases_new(buftail_context *ctx, const struct network *intact) {
    struct worst_case *cases = allocate(ctx, (size_t)intact->queue_count, sizeof *cases);
    for (int q = 0; cases && q < intact->queue_count; q++)
        cases[q] =
            (struct worst_case){.queue = q, .outage = NONE, .exponent = NO_TAIL, .floor = INFINITY};
    return cases;
}

/* Whether an outage that puts this load on the queue beats the holder, other things being equal. */
static bool wins_tie(const struct worst_case *holder, double load, int outage) {
    double offered = without_noise(load), held = without_noise(holder->load);
    return holder->outage == NONE || offered > held || (offered == held && outage < holder->outage);
}

void set_cause(struct worst_case *worst, const struct queue *queue, double load, int outage) {
    worst->outage = outage;
    worst->load = load;
    worst->utilisation = load / queue->capacity;
}

void worst_cases_note_loads(struct worst_case *cases, const struct state_loads *loads) {
    for (int q = 0; q < loads->intact->named_count; q++)
        if (!loads->failed[q] && wins_tie(&cases[q], loads->queues[q].total, loads->state - 1))
            set_cause(&cases[q], &loads->intact->queues[q], loads->queues[q].total,
                      loads->state - 1);
}

static void merge(struct worst_case *cases, const struct analysis *analysis, int outage) {
    for (int i = 0; i < analysis->ranked_count; i++) {
        int q = analysis->ranking[i];
        const struct queue *queue = &analysis->network->queues[q];
        struct exponent_range found = queue_range(&analysis->queues[q]);
        double held = cases[q].exponent.upper;
        if (cheaper(found.upper, held) ||
            (!cheaper(held, found.upper) && wins_tie(&cases[q], queue->load, outage)))
            set_cause(&cases[q], queue, queue->load, outage);
        cases[q].exponent = range_least(cases[q].exponent, found);
        cases[q].floor = fmin(cases[q].floor, analysis->queues[q].floor);
    }
}

/* The exponent below which this outage would become the queue's worst; 0 to skip the search. */
static double cutoff_for(const struct case_search *search, const struct network *network, int queue,
                         int outage) {
    const struct worst_case *known = &search->known[queue];
    if (search->candidates[queue] == outage)
        return search->in_full ? INFINITY : 0;
    if (search->in_full)
        return 0;
    if (!wins_tie(known, network->queues[queue].load, outage))
        return known->exponent.upper;
    return fmax(just_above(known->exponent.upper), DBL_MIN);
}

static void search_outage(buftail_context *ctx, const struct network *network, int state,
                          int threads, void *user) {
    struct case_search *search = user;
    int outage = state - 1;
    struct arena arena = {0};
    double *cutoffs;
    bool *wanted;
    if (ARENA_ARRAY(ctx, &arena, cutoffs, network->queue_count) &&
        ARENA_ARRAY(ctx, &arena, wanted, network->queue_count)) {
        for (int q = 0; q < network->named_count; q++) {
            cutoffs[q] = cutoff_for(search, network, q, outage);
            wanted[q] = cutoffs[q] > 0;
        }
        struct analysis_request request = search->request;
        request.wanted = wanted;
        request.cutoffs = cutoffs;
        request.threads = threads;
        struct analysis *analysis = analysis_run(ctx, network, request);
        pthread_mutex_lock(&search->lock);
        if (analysis)
            merge(search->cases, analysis, outage);
        pthread_mutex_unlock(&search->lock);
        analysis_free(analysis);
    }
    arena_free(&arena);
}

static bool search_candidates(buftail_context *ctx, struct case_search *search, const char *task) {
    int count = search->visit.states->count;
    memset(search->is_candidate, 0, (size_t)count * sizeof *search->is_candidate);
    for (int q = 0; q < search->queue_count; q++)
        if (search->candidates[q] != NONE)
            search->is_candidate[search->candidates[q] + 1] = true;
    search->in_full = true;
    search->visit.task = task;
    search->visit.chosen = search->is_candidate;
    search->visit.first = INTACT + 1;
    search->visit.end = count;
    return visit_networks(ctx, &search->visit, search_outage);
}

static bool search_others(buftail_context *ctx, struct case_search *search) {
    int count = search->visit.states->outages.count;
    search->in_full = false;
    search->visit.task = "searching for worse cases";
    search->visit.chosen = NULL;
    for (int first = 0, end = 0; first < count && keep_going(ctx); first = end) {
        end = 2 * first + FIRST_WAVE < count ? 2 * first + FIRST_WAVE : count;
        memcpy(search->known, search->cases, (size_t)search->queue_count * sizeof *search->cases);
        search->visit.first = first + 1;
        search->visit.end = end + 1;
        visit_networks(ctx, &search->visit, search_outage);
    }
    return keep_going(ctx);
}

static bool search_in_three_passes(buftail_context *ctx, struct case_search *search) {
    for (int q = 0; q < search->queue_count; q++)
        search->candidates[q] = search->cases[q].outage;
    if (!search_candidates(ctx, search, "searching the busiest cases"))
        return false;
    memcpy(search->sure, search->cases, (size_t)search->queue_count * sizeof *search->cases);
    if (!search_others(ctx, search))
        return false;
    for (int q = 0; q < search->queue_count; q++) {
        struct worst_case found = search->cases[q];
        search->candidates[q] = found.outage == search->sure[q].outage ? NONE : found.outage;
        search->cases[q] = search->sure[q];
        search->cases[q].exponent.lower = found.exponent.lower;
        search->cases[q].floor = found.floor;
    }
    return search_candidates(ctx, search, "confirming the worst cases");
}

static int worst_first(const void *left, const void *right) {
    const struct worst_case *a = left, *b = right;
    int sign = order_of(a->exponent.upper, b->exponent.upper);
    sign = sign ? sign : order_of(b->overflow.value, a->overflow.value);
    sign = sign ? sign : order_of(b->utilisation, a->utilisation);
    return sign ? sign : a->queue - b->queue;
}

void worst_cases_sort(struct worst_case *cases, int count) {
    qsort(cases, (size_t)count, sizeof *cases, worst_first);
}

bool worst_cases_search(buftail_context *ctx, struct worst_case *cases,
                        const struct state_list *states, struct analysis_request request) {
    const struct network *intact = states->intact;
    struct case_search search = {.cases = cases,
                                 .queue_count = intact->queue_count,
                                 .request = request,
                                 .lock = PTHREAD_MUTEX_INITIALIZER};
    search.visit =
        (struct state_visit){.states = states, .threads = request.threads, .user = &search};
    struct arena arena = {0};
    bool done = ARENA_ARRAY(ctx, &arena, search.known, intact->queue_count) &&
                ARENA_ARRAY(ctx, &arena, search.sure, intact->queue_count) &&
                ARENA_ARRAY(ctx, &arena, search.candidates, intact->queue_count) &&
                ARENA_ARRAY(ctx, &arena, search.is_candidate, states->count) &&
                search_in_three_passes(ctx, &search);
    arena_free(&arena);
    return done;
}
