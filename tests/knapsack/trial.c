#include "tests/knapsack/trial.h"

#include "tests/testing.h"

#include <stdlib.h>

static const double SLACK = 1e-9;

static bool list_vectors(struct proof_trial *trial, struct known_vector vector, int n) {
    if (n == trial->small.class_count) {
        if (trial->vector_count == MOST_VECTORS)
            return false;
        trial->vectors[trial->vector_count++] = vector;
        return true;
    }
    const struct small_class *traffic = &trial->small.classes[n];
    while (vector.cost <= trial->budget &&
           (traffic->sources == 0 || vector.counts[n] <= traffic->sources)) {
        if (!list_vectors(trial, vector, n + 1))
            return false;
        vector.counts[n]++;
        vector.cost += traffic->queue_count > 0 ? traffic->beta : INFINITY;
    }
    return true;
}

/* The budget shrinks until its vectors fit, and stays off every sum of decimal betas. */
static void solve_vectors(struct proof_trial *trial) {
    trial->budget = sqrt(60);
    do {
        trial->budget *= 0.8;
        trial->vector_count = 0;
    } while (!list_vectors(trial, (struct known_vector){0}, 0));
    for (int i = 0; i < trial->vector_count; i++)
        trial->vectors[i].point = reference_solve(&trial->small, trial->vectors[i].counts);
}

static double target_below_best(const struct proof_trial *trial, int best_count) {
    double target = INFINITY;
    for (int k = 0; k < best_count; k++) {
        double next = 0;
        for (int i = 0; i < trial->vector_count; i++)
            if (trial->vectors[i].point.input[trial->queue] < target)
                next = fmax(next, trial->vectors[i].point.input[trial->queue]);
        target = next > 0 ? next * (1 - 100 * SLACK) : target;
    }
    return target;
}

static void run_queues(struct proof_trial *trial, void (*check)(struct proof_trial *trial)) {
    buftail_context *ctx = trial->built.ctx;
    struct search_index *index = search_index_new(ctx, trial->built.network);
    struct fixed_point *point = fixed_point_new(ctx, trial->built.network);
    assert_succeeds(ctx, index && point);
    for (trial->queue = 0; trial->queue < trial->small.queue_count; trial->queue++) {
        int best_count = 1 << (2 * ((trial->small.seed + (unsigned long)trial->queue) % 3));
        trial->goal = (struct goal){.ctx = ctx,
                                    .index = index,
                                    .point = point,
                                    .queue = trial->built.queue[trial->queue],
                                    .target = target_below_best(trial, best_count),
                                    .cutoff = INFINITY,
                                    .cost = INFINITY,
                                    .work_left = INT32_MAX};
        if (isinf(trial->goal.target))
            continue;
        assert_succeeds(ctx, tree_search_init(&trial->search, &trial->goal));
        check(trial);
        tree_search_free(&trial->search);
        free(trial->goal.best.items);
    }
    fixed_point_free(point);
    search_index_free(index);
}

void for_each_trial(unsigned long networks, void (*check)(struct proof_trial *trial)) {
    static struct proof_trial trial;
    for (unsigned long seed = 0; seed < test_rounds(networks); seed++) {
        trial.small = small_network_random(seed);
        trial.built = small_model_build(&trial.small);
        solve_vectors(&trial);
        run_queues(&trial, check);
        small_model_free(&trial.built);
    }
}

static int feeder_before(const struct feeder_tree *tree, int parent, int queue) {
    int v = 1;
    while (tree->feeders[v].parent != parent || tree->feeders[v].queue != queue)
        v++;
    return v;
}

void true_inputs(const struct proof_trial *trial, const struct known_vector *vector,
                 double *inputs) {
    for (int v = 0; v < MOST_FEEDERS; v++)
        inputs[v] = 0;
    for (int n = 0; n < trial->small.class_count; n++) {
        const struct small_class *traffic = &trial->small.classes[n];
        if (!small_class_crosses(traffic, trial->queue))
            continue;
        double excess = traffic->rate - (traffic->sources ? traffic->load / traffic->sources : 0);
        double rates[2 * SMALL_NODES] = {traffic->load + (double)vector->counts[n] * excess};
        int k = 0;
        for (; traffic->queues[k] != trial->queue; k++)
            rates[k + 1] = rates[k] * vector->point.scale[traffic->queues[k]];
        inputs[0] += rates[k];
        for (int v = 0; k-- > 0;) {
            v = feeder_before(trial->search.tree, v, trial->built.queue[traffic->queues[k]]);
            inputs[v] += rates[k];
        }
    }
}

static bool within(double value, struct extent span) {
    return value >= span.least * (1 - SLACK) && value <= span.most * (1 + SLACK);
}

static bool counts_fit(const struct proof_trial *trial, const struct box *box,
                       const int64_t *counts) {
    double spend = 0;
    for (int n = 0; n < trial->small.class_count; n++) {
        bool own = small_class_crosses(&trial->small.classes[n], trial->queue);
        struct extent limits = {0, own || box->outsiders_listed ? 0 : INFINITY};
        for (int i = 0; i < box->choice_count; i++)
            limits = box->choices[i].flow == n ? box->choices[i].count : limits;
        if (!within((double)counts[n], limits))
            return false;
        spend += own || counts[n] == 0 ? 0 : (double)counts[n] * trial->small.classes[n].beta;
    }
    return within(spend, box->outsider_spend);
}

bool box_holds(const struct proof_trial *trial, const struct box *box,
               const struct known_vector *vector) {
    if (vector->point.input[trial->queue] <= trial->goal.target ||
        costs_less(vector->cost, box->bound) || !counts_fit(trial, box, vector->counts))
        return false;
    double inputs[MOST_FEEDERS];
    true_inputs(trial, vector, inputs);
    for (int v = 0; v < box->feeder_count; v++)
        if (!within(inputs[v], box->inputs[v]))
            return false;
    for (int q = 0; q < trial->small.queue_count; q++) {
        int at = trial->built.queue[q];
        if (!within(vector->point.scale[q],
                    (struct extent){box->least_scales[at], box->most_scales[at]}))
            return false;
    }
    return true;
}
