/* docs/failures.md, "Each queue's worst failure".
 *
 * A queue is first searched in full under the outage that loads it most. Under every other outage
 * the search stops as soon as its bound shows that it cannot beat the worst so far.
 *
 * Outages run in waves, each against the worst cases known at its start. So every search gets the
 * same cutoff, and does the same work, for any number of threads. A cutoff changes how a search
 * spends that work, so a case found with one is searched again in full. Its exponent is then the
 * one that an analysis of that network gives. */
#include "studies/failures/worst_cases.h"

#include "studies/utilisation.h"
#include "support/order.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_WAVE = 16, LOAD_BITS = 40 };

struct case_search {
    struct worst_case *cases;
    struct worst_case *known; /* the cases at the start of the wave */
    struct worst_case *sure;  /* the cases after the first full searches */
    int *candidates;          /* for each queue, the outage to search in full; or NONE */
    bool *is_candidate;       /* for each outage */
    bool in_full;
    int queue_count;
    struct sweep sweep;
};

struct worst_case *worst_cases_new(buftail_context *ctx, const struct network *intact) {
    struct worst_case *cases = allocate(ctx, (size_t)intact->queue_count, sizeof *cases);
    for (int q = 0; cases && q < intact->queue_count; q++)
        cases[q] = (struct worst_case){.queue = q, .outage = NONE, .exponent = NO_TAIL};
    return cases;
}

/* The same flows add up to slightly different sums in another order. */
static double without_noise(double load) {
    int power;
    double fraction = frexp(load, &power);
    return ldexp(round(ldexp(fraction, LOAD_BITS)), power - LOAD_BITS);
}

static bool wins_tie(const struct worst_case *holder, const struct queue *queue, int outage) {
    double load = without_noise(queue->load), held = without_noise(holder->load);
    return holder->outage == NONE || load > held || (load == held && outage < holder->outage);
}

static void set_cause(struct worst_case *worst, const struct queue *queue, int outage) {
    worst->outage = outage;
    worst->load = queue->load;
    worst->utilisation = utilisation(queue);
}

static pthread_mutex_t cases_lock = PTHREAD_MUTEX_INITIALIZER;

void worst_cases_note_loads(struct worst_case *cases, const struct network *network, int outage) {
    pthread_mutex_lock(&cases_lock);
    for (int q = 0; q < network->queue_count; q++)
        if (!network->queues[q].failed && wins_tie(&cases[q], &network->queues[q], outage))
            set_cause(&cases[q], &network->queues[q], outage);
    pthread_mutex_unlock(&cases_lock);
}

static void merge(struct worst_case *cases, const struct analysis *analysis, int outage) {
    pthread_mutex_lock(&cases_lock);
    for (int i = 0; i < analysis->ranked_count; i++) {
        int q = analysis->ranking[i];
        const struct queue *queue = &analysis->network->queues[q];
        struct exponent_range found = queue_range(&analysis->queues[q]);
        double held = cases[q].exponent.upper;
        if (cheaper(found.upper, held) ||
            (!cheaper(held, found.upper) && wins_tie(&cases[q], queue, outage)))
            set_cause(&cases[q], queue, outage);
        cases[q].exponent = range_least(cases[q].exponent, found);
    }
    pthread_mutex_unlock(&cases_lock);
}

/* The exponent below which this outage would become the queue's worst; 0 to skip the search. */
static double cutoff_for(const struct case_search *search, const struct network *network, int queue,
                         int outage) {
    const struct worst_case *known = &search->known[queue];
    if (search->candidates[queue] == outage)
        return search->in_full ? INFINITY : 0;
    if (search->in_full)
        return 0;
    if (!wins_tie(known, &network->queues[queue], outage))
        return known->exponent.upper;
    return fmax(just_above(known->exponent.upper), DBL_MIN);
}

static void search_outage(buftail_context *ctx, const struct network *network, int outage,
                          void *user) {
    struct case_search *search = user;
    struct arena arena = {0};
    double *cutoffs;
    bool *wanted;
    if (ARENA_ARRAY(ctx, &arena, cutoffs, network->queue_count) &&
        ARENA_ARRAY(ctx, &arena, wanted, network->queue_count)) {
        for (int q = 0; q < network->queue_count; q++) {
            cutoffs[q] = cutoff_for(search, network, q, outage);
            wanted[q] = cutoffs[q] > 0;
        }
        struct analysis_request request = analysis_default_request(ctx);
        request.wanted = wanted;
        request.cutoffs = cutoffs;
        request.threads = 1;
        struct analysis *analysis = analysis_run(ctx, network, request);
        if (analysis)
            merge(search->cases, analysis, outage);
        analysis_free(analysis);
    }
    arena_free(&arena);
}

static bool search_candidates(buftail_context *ctx, struct case_search *search, const char *task) {
    int count = search->sweep.outages->count;
    memset(search->is_candidate, 0, (size_t)count * sizeof *search->is_candidate);
    for (int q = 0; q < search->queue_count; q++)
        if (search->candidates[q] != NONE)
            search->is_candidate[search->candidates[q]] = true;
    search->in_full = true;
    search->sweep.task = task;
    search->sweep.chosen = search->is_candidate;
    return sweep_outages(ctx, &search->sweep, 0, count);
}

static bool search_others(buftail_context *ctx, struct case_search *search) {
    int count = search->sweep.outages->count;
    search->in_full = false;
    search->sweep.task = "searching for worse cases";
    search->sweep.chosen = NULL;
    for (int first = 0, end = 0; first < count && keep_going(ctx); first = end) {
        end = 2 * first + FIRST_WAVE < count ? 2 * first + FIRST_WAVE : count;
        memcpy(search->known, search->cases, (size_t)search->queue_count * sizeof *search->cases);
        sweep_outages(ctx, &search->sweep, first, end);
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
    }
    return search_candidates(ctx, search, "confirming the worst cases");
}

static int worst_first(const void *left, const void *right) {
    const struct worst_case *a = left, *b = right;
    int sign = order_of(a->exponent.upper, b->exponent.upper);
    sign = sign ? sign : order_of(b->utilisation, a->utilisation);
    return sign ? sign : a->queue - b->queue;
}

bool worst_cases_search(buftail_context *ctx, struct worst_case *cases,
                        const struct network *intact, const struct outages *outages) {
    struct case_search search = {.cases = cases, .queue_count = intact->queue_count};
    search.sweep = (struct sweep){
        .model = intact->model, .outages = outages, .visit = search_outage, .user = &search};
    struct arena arena = {0};
    bool done = ARENA_ARRAY(ctx, &arena, search.known, intact->queue_count) &&
                ARENA_ARRAY(ctx, &arena, search.sure, intact->queue_count) &&
                ARENA_ARRAY(ctx, &arena, search.candidates, intact->queue_count) &&
                ARENA_ARRAY(ctx, &arena, search.is_candidate, outages->count) &&
                search_in_three_passes(ctx, &search);
    arena_free(&arena);
    qsort(cases, (size_t)intact->queue_count, sizeof *cases, worst_first);
    return done;
}
