#include "tests/reference/reference.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double tolerance = 1e-9;

bool costs_less(double cost, double other) { return cost < other * (1 - tolerance); }

bool costs_same(double cost, double other) {
    return !costs_less(cost, other) && !costs_less(other, cost);
}

static bool exceeds(double input, double capacity) { return input / capacity - 1 > tolerance; }
static bool attains(double input, double capacity) { return input / capacity - 1 >= -tolerance; }

/* A_m for these scales, or with no scaling when there are none. */
static void add_inputs(const struct small_network *small, const int64_t *counts,
                       const double *scale, double *input) {
    memset(input, 0, (size_t)small->queue_count * sizeof *input);
    for (int n = 0; n < small->class_count; n++) {
        const struct small_class *traffic = &small->classes[n];
        double source_mean = traffic->sources ? traffic->load / traffic->sources : 0;
        double rate = traffic->load + (double)counts[n] * (traffic->rate - source_mean);
        for (int i = 0; i < traffic->queue_count; i++) {
            input[traffic->queues[i]] += rate;
            rate *= scale ? scale[traffic->queues[i]] : 1;
        }
    }
}

/* Full steps settle a network without cycles. With cycles they may swing for ever, so they get
 * shorter as the rounds go by. */
struct reference_point reference_solve(const struct small_network *small, const int64_t *counts) {
    struct reference_point point;
    for (int q = 0; q < SMALL_QUEUES; q++)
        point.scale[q] = 1;
    for (int round = 0; round < 1000000; round++) {
        double step = round < 12 ? 1 : 0.7 / (1 + floor(round / 200.0));
        double residual = 0;
        add_inputs(small, counts, point.scale, point.input);
        for (int q = 0; q < small->queue_count; q++) {
            double target = small->queues[q].capacity / point.input[q];
            target = target < 1 ? target : 1;
            residual += fabs(target - point.scale[q]) / target;
            point.scale[q] += step * (target - point.scale[q]);
        }
        if (residual < 1e-12)
            return point;
    }
    small_network_print(small);
    abort();
}

double reference_cost(const struct small_network *small, const int64_t *counts) {
    double cost = 0;
    for (int n = 0; n < small->class_count; n++)
        cost += counts[n] ? (double)counts[n] * small->classes[n].beta : 0;
    return cost;
}

bool reference_overloads(const struct small_network *small, const int64_t *counts, int queue) {
    return exceeds(reference_solve(small, counts).input[queue], small->queues[queue].capacity);
}

struct enumeration {
    const struct small_network *small;
    int64_t counts[SMALL_CLASSES];
    long vectors;
    struct reference_answer answer;
};

static bool only_insiders(const struct enumeration *all, int queue) {
    for (int n = 0; n < all->small->class_count; n++)
        if (all->counts[n] > 0 && !small_class_crosses(&all->small->classes[n], queue))
            return false;
    return true;
}

static void record(struct enumeration *all, int queue, double cost, double input) {
    struct reference_queue *best = &all->answer.queues[queue];
    if (attains(input, all->small->queues[queue].capacity))
        best->reach_cost = fmin(best->reach_cost, cost);
    if (!exceeds(input, all->small->queues[queue].capacity))
        return;
    if (only_insiders(all, queue))
        best->insider_cost = fmin(best->insider_cost, cost);
    if (cost < best->kappa) {
        best->kappa = cost;
        memcpy(best->counts, all->counts, sizeof best->counts);
    }
}

/* Scaling only lowers an input, so the unscaled one shows whether J is worth solving for. */
static void try_vector(struct enumeration *all, double cost) {
    const struct small_network *small = all->small;
    double unscaled[SMALL_QUEUES];
    add_inputs(small, all->counts, NULL, unscaled);
    bool promising = false;
    for (int q = 0; q < small->queue_count; q++) {
        struct reference_queue *best = &all->answer.queues[q];
        if (cost < best->kappa0 && exceeds(unscaled[q], small->queues[q].capacity))
            best->kappa0 = cost;
        if (cost < best->insider_cost && attains(unscaled[q], small->queues[q].capacity))
            promising = true;
    }
    if (!promising)
        return;
    struct reference_point point = reference_solve(small, all->counts);
    for (int q = 0; q < small->queue_count; q++)
        record(all, q, cost, point.input[q]);
}

static void count_vector(struct enumeration *all, double cost) {
    (void)cost;
    all->vectors++;
}

static void each_vector(struct enumeration *all, int n, double cost,
                        void (*visit)(struct enumeration *, double)) {
    if (n == all->small->class_count) {
        visit(all, cost);
        return;
    }
    const struct small_class *traffic = &all->small->classes[n];
    int64_t most = traffic->sources ? traffic->sources : INT64_MAX;
    for (all->counts[n] = 0; all->counts[n] <= most && !costs_less(all->answer.budget, cost);
         all->counts[n]++) {
        each_vector(all, n + 1, cost, visit);
        cost += traffic->beta;
    }
}

struct reference_answer reference_search(const struct small_network *small, long vectors) {
    struct enumeration all = {.small = small, .answer.budget = 1};
    while (all.vectors < vectors && all.answer.budget < 100) {
        all.answer.budget *= 1.2;
        all.vectors = 0;
        each_vector(&all, 0, 0, count_vector);
    }
    for (int q = 0; q < small->queue_count; q++)
        all.answer.queues[q] =
            (struct reference_queue){INFINITY, INFINITY, INFINITY, INFINITY, {0}};
    each_vector(&all, 0, 0, try_vector);
    return all.answer;
}
