#include "studies/failures/overflow.h"

#include "evaluate/utilisation.h"
#include "risk/quick/feeds.h"

#include <stdlib.h>

/* The quick estimate is seldom low by more than this factor. The queues that could thus beat the
 * worst sampled one are sampled too, up to a limit. */
static const double QUICK_ERROR = 1.5;
enum { MOST_RIVALS = 8 };

/* A buffer is deep if it holds this share of a session at full speed. Backlogs upstream may then
 * matter, and the sampler needs an analysis to find them. */
static const double DEEP_SHARE = 0.05;

struct overflow_sweep {
    struct failures *failures;
    struct arena arena;
    bool deep;
    double *intact_logs; /* each queue's quick estimate */
    double *worst_logs;  /* its highest under an outage */
    pthread_mutex_t lock;
};

/* One network's figures. */
struct sampled_queues {
    const struct overflow_sweep *sweep;
    const struct network *network;
    struct arena arena;
    double *logs;
    bool *wanted, *known;
    struct figure *figures;
};

static bool has_deep_buffers(const struct network *network) {
    double shortest = INFINITY;
    for (int c = 0; c < network->model->class_count; c++)
        shortest = fmin(shortest, network->model->classes[c].duration);
    for (const struct queue *queue = network->queues;
         queue < network->queues + network->queue_count; queue++)
        if (queue->load > 0 && queue->buffer > DEEP_SHARE * shortest * queue->capacity)
            return true;
    return false;
}

/* Such a queue would overflow any buffer. */
static bool grows_for_ever(const struct queue *queue) {
    return isinf(queue->buffer) && overloads(queue->load, queue->capacity);
}

static bool prepare(buftail_context *ctx, struct sampled_queues *queues) {
    int count = queues->network->queue_count;
    return ARENA_ARRAY(ctx, &queues->arena, queues->logs, count) &&
           ARENA_ARRAY(ctx, &queues->arena, queues->wanted, count) &&
           ARENA_ARRAY(ctx, &queues->arena, queues->known, count) &&
           ARENA_ARRAY(ctx, &queues->arena, queues->figures, count);
}

/* Under an outage, a queue that keeps its load keeps its estimate. */
static bool estimate_quickly(buftail_context *ctx, struct sampled_queues *queues) {
    const struct network *network = queues->network, *intact = queues->sweep->failures->network;
    struct network_loads *loads = network_loads_new(ctx, network);
    struct quick_workspace workspace = {0};
    for (int q = 0; loads && q < network->queue_count && keep_going(ctx); q++) {
        const struct queue *queue = &network->queues[q];
        struct quick_estimate estimate = {.log_overflow = 0};
        if (network != intact &&
            without_noise(queue->load) == without_noise(intact->queues[q].load))
            estimate.log_overflow = queues->sweep->intact_logs[q];
        else if (!grows_for_ever(queue))
            quick_estimate_in_network(ctx, &workspace, loads, q, &estimate);
        queues->logs[q] = estimate.log_overflow;
    }
    quick_workspace_free(&workspace);
    network_loads_free(loads);
    return keep_going(ctx);
}

/* Samples the wanted queues that are not yet known. */
static bool sample(buftail_context *ctx, struct sampled_queues *queues,
                   struct sampling_request sampling) {
    const struct failures *failures = queues->sweep->failures;
    const struct network *network = queues->network;
    bool any = false;
    for (int q = 0; q < network->queue_count; q++)
        any |= queues->wanted[q] =
            queues->wanted[q] && !queues->known[q] && !network->queues[q].failed;
    if (!any)
        return true;
    buftail_context quiet;
    context_init_quiet(&quiet, ctx);
    struct analysis_request search = {.wanted = queues->wanted,
                                      .effort = failures->request.search.effort,
                                      .threads = sampling.threads};
    struct analysis *analysis = queues->sweep->deep ? analysis_run(&quiet, network, search) : NULL;
    struct risk_request request = {.sampling = sampling,
                                   .wanted = queues->wanted,
                                   .analysis = analysis,
                                   .overflow_to_settle =
                                       fmax(0, failures->request.measure.max_overflow)};
    struct network_risk *risk = keep_going(ctx) ? network_risk_run(ctx, network, request) : NULL;
    for (int q = 0; risk && q < network->queue_count; q++) {
        if (!queues->wanted[q])
            continue;
        queues->known[q] = true;
        queues->figures[q] = grows_for_ever(&network->queues[q])
                                 ? (struct figure){1, 1, 1, METHOD_EXACT, 0, 0}
                                 : risk->queues[q].overflow;
    }
    network_risk_free(risk);
    analysis_free(analysis);
    return keep_going(ctx);
}

static bool is_busier(const struct sampled_queues *queues, int queue, int other) {
    return without_noise(utilisation(&queues->network->queues[queue])) >
           without_noise(utilisation(&queues->network->queues[other]));
}

/* The working queue with the highest quick estimate that is not yet chosen, or NONE. */
static int next_likeliest(const struct sampled_queues *queues) {
    int best = NONE;
    for (int q = 0; q < queues->network->queue_count; q++)
        if (!queues->wanted[q] && !queues->known[q] && !queues->network->queues[q].failed &&
            (best == NONE || queues->logs[q] > queues->logs[best] ||
             (queues->logs[q] == queues->logs[best] && is_busier(queues, q, best))))
            best = q;
    return best;
}

static struct queue_overflow worst_known(const struct sampled_queues *queues) {
    struct queue_overflow worst = {.queue = NONE};
    for (int q = 0; q < queues->network->queue_count; q++)
        if (queues->known[q] &&
            (worst.queue == NONE || queues->figures[q].value > worst.figure.value ||
             (queues->figures[q].value == worst.figure.value && is_busier(queues, q, worst.queue))))
            worst = (struct queue_overflow){q, queues->figures[q],
                                            utilisation(&queues->network->queues[q])};
    return worst;
}

/* The largest rise among those that sampling could tell from noise, or NONE. */
static int likeliest_harmed(const struct sampled_queues *queues) {
    const double *before = queues->sweep->intact_logs;
    double most = queues->sweep->failures->request.sampling.min_probability;
    int harmed = NONE;
    for (int q = 0; q < queues->network->queue_count; q++) {
        double rise = exp(queues->logs[q]) - exp(before[q]);
        if (queues->logs[q] > before[q] + log(QUICK_ERROR) && rise > most) {
            most = rise;
            harmed = q;
        }
    }
    return harmed;
}

static bool sample_worst(buftail_context *ctx, struct sampled_queues *queues,
                         struct sampling_request sampling) {
    int next = next_likeliest(queues);
    if (next == NONE)
        return true;
    queues->wanted[next] = true;
    if (!sample(ctx, queues, sampling))
        return false;
    double least =
        log(fmax(worst_known(queues).figure.value, sampling.min_probability) / QUICK_ERROR);
    for (int i = 0; i < MOST_RIVALS; i++) {
        next = next_likeliest(queues);
        if (next != NONE && queues->logs[next] > least)
            queues->wanted[next] = true;
    }
    return sample(ctx, queues, sampling);
}

/* The gate needs an upper end for every queue, unless one already misses it for sure. Those far
 * below the limit need only be shown to be. */
static bool sample_for_gate(buftail_context *ctx, struct sampled_queues *queues,
                            struct sampling_request sampling) {
    double limit = queues->sweep->failures->request.measure.max_overflow;
    if (isnan(limit) || worst_known(queues).figure.low > limit)
        return true;
    for (int q = 0; q < queues->network->queue_count; q++)
        queues->wanted[q] = true;
    sampling.min_probability = limit / 4;
    return sample(ctx, queues, sampling);
}

static struct queue_overflow nearest_to_failing(const struct sampled_queues *queues) {
    double limit = queues->sweep->failures->request.measure.max_overflow;
    struct queue_overflow worst = {.queue = NONE};
    for (int q = 0; q < queues->network->queue_count; q++)
        if (queues->known[q] &&
            (worst.queue == NONE || is_nearer_to_failing(queues->figures[q], worst.figure, limit)))
            worst = (struct queue_overflow){q, queues->figures[q],
                                            utilisation(&queues->network->queues[q])};
    return worst;
}

static struct harm sampled_harm(const struct sampled_queues *queues) {
    const struct failures *failures = queues->sweep->failures;
    struct harm harm = {.queue = NONE};
    for (int q = 0; q < queues->network->queue_count; q++) {
        struct figure before = failures->intact_overflows[q], after = queues->figures[q];
        if (queues->known[q] && after.value - before.value > harm.amount &&
            probability_trend(figure_range(before), figure_range(after),
                              failures->request.sampling.min_probability) == TREND_WORSE)
            harm = (struct harm){q, before.value, after.value, after.value - before.value};
    }
    return harm;
}

/* Among equal estimates the cause stays the outage that loads the queue most. */
static void note_worst_cases(struct overflow_sweep *sweep, const struct sampled_queues *queues,
                             int outage) {
    pthread_mutex_lock(&sweep->lock);
    for (int q = 0; q < queues->network->queue_count; q++) {
        const struct queue *queue = &queues->network->queues[q];
        struct worst_case *worst = &sweep->failures->worst_cases[q];
        if (queue->failed || queues->logs[q] < sweep->worst_logs[q] ||
            (queues->logs[q] == sweep->worst_logs[q] && !wins_tie(worst, queue->load, outage)))
            continue;
        sweep->worst_logs[q] = queues->logs[q];
        set_cause(worst, queue, queue->load, outage);
    }
    pthread_mutex_unlock(&sweep->lock);
}

static struct sampling_request in_one_thread(const struct failures *failures) {
    struct sampling_request sampling = failures->request.sampling;
    sampling.threads = 1;
    return sampling;
}

static bool judge_network(buftail_context *ctx, struct sampled_queues *queues,
                          struct outage_result *result) {
    const struct failures *failures = queues->sweep->failures;
    int harmed = likeliest_harmed(queues);
    if (harmed != NONE)
        queues->wanted[harmed] = true;
    if (!sample_worst(ctx, queues, in_one_thread(failures)))
        return false;
    result->overflow = worst_known(queues);
    if (failures->request.measure.measure == BY_OVERFLOW)
        result->harm = sampled_harm(queues);
    if (!sample_for_gate(ctx, queues, in_one_thread(failures)))
        return false;
    struct queue_overflow worst = worst_known(queues);
    if (worst.figure.method != METHOD_NEGLIGIBLE &&
        worst.figure.value > result->overflow.figure.value)
        result->overflow = worst;
    result->gated = nearest_to_failing(queues);
    return true;
}

static bool wants_cases(const struct failures *failures) {
    return failures->worst_cases && failures->request.measure.measure == BY_OVERFLOW;
}

static void sample_outage(buftail_context *ctx, const struct network *network, int outage,
                          void *user) {
    struct overflow_sweep *sweep = user;
    struct sampled_queues queues = {.sweep = sweep, .network = network};
    if (prepare(ctx, &queues) && estimate_quickly(ctx, &queues) &&
        judge_network(ctx, &queues, &sweep->failures->results[outage]) &&
        wants_cases(sweep->failures))
        note_worst_cases(sweep, &queues, outage);
    arena_free(&queues.arena);
}

static void sample_cases(buftail_context *ctx, const struct network *network, int outage,
                         void *user) {
    struct overflow_sweep *sweep = user;
    struct worst_case *cases = sweep->failures->worst_cases;
    struct sampled_queues queues = {.sweep = sweep, .network = network};
    if (prepare(ctx, &queues)) {
        for (int q = 0; q < network->queue_count; q++)
            queues.wanted[q] = cases[q].outage == outage;
        sample(ctx, &queues, in_one_thread(sweep->failures));
        for (int q = 0; q < network->queue_count; q++)
            if (queues.known[q])
                cases[q].overflow = queues.figures[q];
    }
    arena_free(&queues.arena);
}

static bool sample_intact(buftail_context *ctx, struct overflow_sweep *sweep) {
    struct failures *failures = sweep->failures;
    struct sampled_queues queues = {.sweep = sweep, .network = failures->network};
    int count = failures->network->queue_count;
    failures->intact_overflows = allocate(ctx, (size_t)count, sizeof *failures->intact_overflows);
    bool done =
        failures->intact_overflows && prepare(ctx, &queues) && estimate_quickly(ctx, &queues);
    for (int q = 0; done && q < count; q++)
        queues.wanted[q] = true;
    done = done && sample(ctx, &queues, failures->request.sampling);
    for (int q = 0; done && q < count; q++) {
        sweep->intact_logs[q] = queues.logs[q];
        sweep->worst_logs[q] = -INFINITY;
        failures->intact_overflows[q] = queues.figures[q];
    }
    if (done) {
        failures->intact.overflow = worst_known(&queues);
        failures->intact.gated = nearest_to_failing(&queues);
    }
    arena_free(&queues.arena);
    return done;
}

static bool sample_all(buftail_context *ctx, struct overflow_sweep *state) {
    struct failures *failures = state->failures;
    int count = failures->outages.count;
    struct outage_sweep sweep = {.intact = failures->network,
                                 .outages = &failures->outages,
                                 .task = "sampling failures",
                                 .threads = failures->request.search.threads,
                                 .user = state};
    bool *is_cause;
    if (!ARENA_ARRAY(ctx, &state->arena, state->intact_logs, failures->network->queue_count) ||
        !ARENA_ARRAY(ctx, &state->arena, state->worst_logs, failures->network->queue_count) ||
        !ARENA_ARRAY(ctx, &state->arena, is_cause, count) || !sample_intact(ctx, state) ||
        !sweep_networks(ctx, &sweep, sample_outage, 0, count))
        return false;
    for (int q = 0; wants_cases(failures) && q < failures->network->queue_count; q++)
        if (failures->worst_cases[q].outage != NONE)
            is_cause[failures->worst_cases[q].outage] = true;
    sweep.task = "sampling the worst cases";
    sweep.chosen = is_cause;
    return sweep_networks(ctx, &sweep, sample_cases, 0, count);
}

bool sample_outages(buftail_context *ctx, struct failures *failures) {
    struct overflow_sweep sweep = {.failures = failures,
                                   .deep = failures->has_exponents &&
                                           has_deep_buffers(failures->network),
                                   .lock = PTHREAD_MUTEX_INITIALIZER};
    bool done = sample_all(ctx, &sweep);
    arena_free(&sweep.arena);
    return done;
}
