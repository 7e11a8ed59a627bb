/* A queue is first searched in full under the outage that loads it most. Under every other outage
 * the search stops as soon as its bound shows that it cannot beat the worst so far.
 *
 * Outages run in waves, each against the worst cases known at its start. So every search gets the
 * same cutoff, and does the same work, for any number of threads. */
#include "studies/failures/worst_cases.h"

#include "support/order.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_WAVE = 16, LOAD_BITS = 40 };

struct hunt {
    struct worst_case *cases;
    struct worst_case *known; /* the cases at the start of the wave */
    int *busiest;             /* for each queue, the outage that loads it most */
    bool first_round;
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

static void blame(struct worst_case *worst, const struct queue *queue, int outage) {
    worst->outage = outage;
    worst->load = queue->load;
    worst->utilisation = queue->load / queue->capacity;
}

void worst_cases_note_loads(struct worst_case *cases, const struct network *network, int outage) {
#pragma omp critical(worst_cases)
    for (int q = 0; q < network->queue_count; q++)
        if (!network->queues[q].failed && wins_tie(&cases[q], &network->queues[q], outage))
            blame(&cases[q], &network->queues[q], outage);
}

static void merge(struct worst_case *worst, const struct queue *queue, struct exponent_range found,
                  int outage) {
#pragma omp critical(worst_cases)
    {
        double held = worst->exponent.upper;
        if (cheaper(found.upper, held) ||
            (!cheaper(held, found.upper) && wins_tie(worst, queue, outage)))
            blame(worst, queue, outage);
        worst->exponent = range_least(worst->exponent, found);
    }
}

/* The exponent below which this outage would become the queue's worst; 0 to skip the search. */
static double cutoff_for(const struct hunt *hunt, const struct network *network, int queue,
                         int outage) {
    const struct worst_case *known = &hunt->known[queue];
    if (hunt->first_round != (hunt->busiest[queue] == outage))
        return 0;
    if (!wins_tie(known, &network->queues[queue], outage))
        return known->exponent.upper;
    return fmax(just_above(known->exponent.upper), DBL_MIN);
}

/* Merges what the wanted queues give. Those that get below a cutoff stay wanted instead, with the
 * cutoff lifted; returns whether there are any. */
static bool search_wanted(buftail_context *ctx, struct hunt *hunt, const struct network *network,
                          int outage, bool *wanted, double *cutoffs) {
    struct analysis_request request = analysis_default_request(ctx);
    request.wanted = wanted;
    request.cutoffs = cutoffs;
    request.threads = 1;
    struct analysis *analysis = analysis_run(ctx, network, request);
    bool again = false;
    for (int i = 0; analysis && i < analysis->ranked_count; i++) {
        int q = analysis->ranking[i];
        struct exponent_range found = queue_range(&analysis->queues[q]);
        wanted[q] = isfinite(cutoffs[q]) && cheaper(found.upper, cutoffs[q]);
        cutoffs[q] = INFINITY;
        again |= wanted[q];
        if (!wanted[q])
            merge(&hunt->cases[q], &network->queues[q], found, outage);
    }
    analysis_free(analysis);
    return again;
}

/* A cutoff changes how a search spends its work, so a new worst case is searched again without
 * one. Its exponent is then the one that an analysis of that network gives. */
static void search_outage(buftail_context *ctx, const struct network *network, int outage,
                          void *user) {
    struct hunt *hunt = user;
    struct arena arena = {0};
    double *cutoffs;
    bool *wanted;
    if (ARENA_ARRAY(ctx, &arena, cutoffs, network->queue_count) &&
        ARENA_ARRAY(ctx, &arena, wanted, network->queue_count)) {
        for (int q = 0; q < network->queue_count; q++) {
            cutoffs[q] = cutoff_for(hunt, network, q, outage);
            wanted[q] = cutoffs[q] > 0;
        }
        if (search_wanted(ctx, hunt, network, outage, wanted, cutoffs))
            search_wanted(ctx, hunt, network, outage, wanted, cutoffs);
    }
    arena_free(&arena);
}

static bool hunt_down(buftail_context *ctx, struct hunt *hunt, const struct network *intact,
                      const struct outages *outages, bool *is_busiest) {
    size_t bytes = (size_t)intact->queue_count * sizeof *hunt->cases;
    for (int q = 0; q < intact->queue_count; q++) {
        hunt->busiest[q] = hunt->cases[q].outage;
        if (hunt->busiest[q] != NONE)
            is_busiest[hunt->busiest[q]] = true;
    }
    struct sweep sweep = {intact->model, outages, "searching the busiest cases",
                          search_outage, hunt,    is_busiest};
    memcpy(hunt->known, hunt->cases, bytes);
    bool done = sweep_outages(ctx, &sweep, 0, outages->count);
    hunt->first_round = false;
    sweep.task = "searching for worse cases";
    sweep.chosen = NULL;
    for (int first = 0, end = 0; done && first < outages->count; first = end) {
        end = 2 * first + FIRST_WAVE < outages->count ? 2 * first + FIRST_WAVE : outages->count;
        memcpy(hunt->known, hunt->cases, bytes);
        done = sweep_outages(ctx, &sweep, first, end);
    }
    return done;
}

static int worst_first(const void *left, const void *right) {
    const struct worst_case *a = left, *b = right;
    int sign = order_of(a->exponent.upper, b->exponent.upper);
    sign = sign ? sign : order_of(b->utilisation, a->utilisation);
    return sign ? sign : a->queue - b->queue;
}

bool worst_cases_search(buftail_context *ctx, struct worst_case *cases,
                        const struct network *intact, const struct outages *outages) {
    struct hunt hunt = {.cases = cases, .first_round = true};
    struct arena arena = {0};
    bool *is_busiest;
    bool done = ARENA_ARRAY(ctx, &arena, hunt.known, intact->queue_count) &&
                ARENA_ARRAY(ctx, &arena, hunt.busiest, intact->queue_count) &&
                ARENA_ARRAY(ctx, &arena, is_busiest, outages->count) &&
                hunt_down(ctx, &hunt, intact, outages, is_busiest);
    arena_free(&arena);
    qsort(cases, (size_t)intact->queue_count, sizeof *cases, worst_first);
    return done;
}
