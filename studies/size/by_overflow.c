/* See "By overflow" in docs/size.md. Capacities only rise from round to round, and the last round
 * samples the very network that is reported. */
#include "studies/size/by_overflow.h"

#include "evaluate/states/overflow_sweep.h"
#include "studies/size/budget.h"
#include "studies/size/overflow_budget.h"
#include "studies/size/queue_searches.h"
#include "studies/size/upgrades.h"
#include "support/parallel.h"
#include "topology/states/visit.h"

#include <stdlib.h>

/* A queue whose quick estimate is this far above the target is expected to miss it. */
static const double FORESEEN_MISS = 3;

/* It may write only what belongs to its queue. */
typedef void queue_job(buftail_context *ctx, struct overflow_sizing *run,
                       struct varied_queue *candidate);

struct job_list {
    struct overflow_sizing *run;
    queue_job *job;
    bool missing; /* for the queues that miss the target, or for the others */
    const char *task;
    const struct network_loads *loads; /* these two belong to one state */
    int *queues;
};

static bool is_listed(const struct job_list *list, int queue, int state) {
    return list->run->missing[queue] == list->missing && list->run->worst[queue].state == state;
}

static void run_job(buftail_context *ctx, void *user, int item, int worker) {
    (void)worker;
    const struct job_list *list = user;
    buftail_context quiet;
    context_init_quiet(&quiet, ctx);
    struct varied_queue candidate = {.target = list->run->target,
                                     .cases = list->run->cases,
                                     .loads = list->loads,
                                     .queue = list->queues[item]};
    list->job(&quiet, list->run, &candidate);
    varied_queue_free(&candidate);
}

static void run_jobs_of_state(buftail_context *ctx, const struct network *network, int state,
                              int threads, void *user) {
    struct job_list list = *(const struct job_list *)user;
    struct network_loads *loads = network_loads_new(ctx, network);
    list.loads = loads;
    list.queues = loads ? allocate(ctx, (size_t)network->queue_count, sizeof *list.queues) : NULL;
    int count = 0;
    for (int q = 0; list.queues && q < network->named_count; q++)
        if (is_listed(&list, q, state))
            list.queues[count++] = q;
    parallel_for(
        ctx,
        (struct parallel_loop){
            .end = count, .threads = threads, .run = run_job, .user = &list, .task = list.task});
    free(list.queues);
    network_loads_free(loads);
}

/* Runs the job for each such queue, in the state that is worst for it. */
static bool for_each_queue(buftail_context *ctx, struct overflow_sizing *run, bool missing,
                           const char *task, queue_job *job) {
    struct job_list list = {.run = run, .job = job, .missing = missing, .task = task};
    bool *chosen = allocate(ctx, (size_t)run->states.count, sizeof *chosen);
    for (int q = 0; chosen && q < run->queue_count; q++) {
        /* Splitting a link could pair directed links anew. The next assessment would mend that. */
        if (run->worst[q].state >= run->states.count)
            run->worst[q].state = INTACT;
        chosen[run->worst[q].state] |= run->missing[q] == missing;
    }
    struct state_visit visit = {.states = &run->states,
                                .chosen = chosen,
                                .task = task,
                                .threads = run->target->sampling.threads,
                                .user = &list};
    bool done = chosen && visit_networks(ctx, &visit, run_jobs_of_state);
    free(chosen);
    return done;
}

static bool misses_by_doubt(const struct overflow_sizing *run, int queue) {
    const struct judged_queue *last = &run->worst[queue].judged;
    return value_over_limit(&run->target->measure, last) <= 1 &&
           (last->overflow.doubts || last->loss_rate.doubts);
}

static void note_causes(buftail_context *ctx, struct overflow_sizing *run, bool of_all) {
    for (int q = 0; q < run->queue_count; q++)
        if (of_all || run->missing[q])
            run->sizing->needs[q].cause =
                state_name(ctx, &run->sizing->arena, &run->states, run->worst[q].state);
}

static void find_remedies(buftail_context *ctx, struct overflow_sizing *run,
                          struct varied_queue *candidate) {
    struct queue_need *need = &run->sizing->needs[candidate->queue];
    if (!need->in_trouble)
        return;
    need->buffer_remedy = find_buffer_time(ctx, candidate);
    need->rate_remedy = find_rate_cap(ctx, candidate);
}

/* Leaves its result in `months_after`. */
static void find_months(buftail_context *ctx, struct overflow_sizing *run,
                        struct varied_queue *candidate) {
    const struct size_request *request = &run->sizing->request;
    double monthly = pow(1 + request->growth, 1.0 / 12);
    double most = pow(monthly, GROWTH_HORIZON);
    double factor = find_load_factor(ctx, candidate, pow(monthly, SAMPLED_MONTHS), most,
                                     fmin(fmax(sqrt(monthly), 1.002), 1.02));
    run->sizing->needs[candidate->queue].months_after = months_of_growth(request, factor);
}

static bool count_months(buftail_context *ctx, struct overflow_sizing *run) {
    if (isnan(run->sizing->request.growth))
        return true;
    for (int q = 0; q < run->queue_count; q++)
        run->sizing->needs[q].months_after = 0;
    return for_each_queue(ctx, run, false, "following growth", find_months);
}

static void guess_need(buftail_context *ctx, struct overflow_sizing *run,
                       struct varied_queue *candidate) {
    struct missed_queue *missed = &run->missed[candidate->queue];
    free(missed->classes);
    missed->capacity = candidate->loads->network->queues[candidate->queue].capacity;
    if (copy_queue_traffic(ctx, candidate->loads, candidate->queue, &missed->classes,
                           &missed->traffic))
        run->sizing->needs[candidate->queue].enough =
            estimate_capacity(ctx, candidate, missed->capacity);
}

static void find_need(buftail_context *ctx, struct overflow_sizing *run,
                      struct varied_queue *candidate) {
    struct missed_queue *missed = &run->missed[candidate->queue];
    double *enough = &run->sizing->needs[candidate->queue].enough;
    candidate->varied = VARY_CAPACITY;
    if (missed->is_foreseen && sample_varied(ctx, candidate, missed->capacity) <= 1)
        *enough = NAN;
    else
        *enough = find_capacity(ctx, candidate, missed->capacity, &run->sizing->request.ports);
    run->sizing->needs[candidate->queue].is_precaution &= !isnan(*enough);
    missed->is_foreseen = false;
}

/* Adds the queues of the intact network that the upgrades so far expose. Returns how many. */
static int foresee_misses(buftail_context *ctx, struct overflow_sizing *run) {
    const struct network *network = run->sizing->resized;
    struct network_loads *loads = network_loads_new(ctx, network);
    struct arena arena = {0};
    struct screening *found;
    bool *wanted;
    bool screened = loads && ARENA_ARRAY(ctx, &arena, found, run->queue_count) &&
                    ARENA_ARRAY(ctx, &arena, wanted, run->queue_count);
    for (int q = 0; screened && q < run->queue_count; q++)
        wanted[q] = !run->missing[q] && isnan(run->sizing->needs[q].enough);
    screened =
        screened && screen_queues(ctx, network, wanted, true, &run->target->measure.scope, found);
    int count = 0;
    for (int q = 0; screened && q < run->queue_count; q++) {
        if (!wanted[q] ||
            !(quick_over_limit(&run->target->measure, &found[q].in_network) > FORESEEN_MISS))
            continue;
        struct varied_queue candidate = {
            .target = run->target, .cases = run->cases, .loads = loads, .queue = q};
        run->missing[q] = run->missed[q].is_foreseen = true;
        guess_need(ctx, run, &candidate);
        varied_queue_free(&candidate);
        count++;
    }
    arena_free(&arena);
    network_loads_free(loads);
    return keep_going(ctx) ? count : 0;
}

/* Following a miss down a route by the quick estimate saves a round of sampling for each queue. */
static bool guess_upgrades(buftail_context *ctx, struct overflow_sizing *run, bool both_ways) {
    bool guessed = for_each_queue(ctx, run, true, "estimating capacities", guess_need) &&
                   buy_enough(ctx, run->sizing, both_ways);
    while (guessed && !run->sizing->request.under_failures && foresee_misses(ctx, run) > 0)
        guessed = buy_enough(ctx, run->sizing, both_ways);
    return keep_going(ctx);
}

/* Each queue is searched with the others at their guessed capacities, so that its feeders are about
 * as wide as they will be. */
static bool upgrade_missing(buftail_context *ctx, struct overflow_sizing *run, bool both_ways) {
    struct sizing *sizing = run->sizing;
    note_causes(ctx, run, false);
    for (int q = 0; q < run->queue_count; q++) {
        if (!run->missing[q] || !misses_by_doubt(run, q))
            continue;
        struct missed_queue *missed = &run->missed[q];
        sizing->needs[q].is_precaution = true;
        missed->is_foreseen = !missed->was_retried && isnan(sizing->needs[q].enough);
        missed->was_retried = true;
    }
    return guess_upgrades(ctx, run, both_ways) && enter_network(ctx, run, sizing->resized) &&
           for_each_queue(ctx, run, true, "sampling capacities", find_need) &&
           buy_enough(ctx, sizing, both_ways) && assess(ctx, run, sizing->resized);
}

/* This ends, as each round raises every queue that misses by a step of the search at least. */
static bool run_rounds(buftail_context *ctx, struct overflow_sizing *run, bool both_ways) {
    while (run->missing_count > 0)
        if (!upgrade_missing(ctx, run, both_ways))
            return false;
    return true;
}

/* Ways back are bought along only once each has shown its own need, which a budget must know. */
static bool meet_target(buftail_context *ctx, struct overflow_sizing *run) {
    struct sizing *sizing = run->sizing;
    return run_rounds(ctx, run, false) &&
           (!sizing->request.ports.priced ||
            (buy_enough(ctx, sizing, true) && assess(ctx, run, sizing->resized) &&
             run_rounds(ctx, run, true)));
}

static bool study_present(buftail_context *ctx, struct overflow_sizing *run) {
    if (!assess(ctx, run, run->sizing->network) || !count_months(ctx, run))
        return false;
    note_causes(ctx, run, true);
    for (int q = 0; q < run->queue_count; q++) {
        struct queue_need *need = &run->sizing->needs[q];
        need->before = need->after;
        need->months = need->months_after;
        need->in_trouble = need->falls_short && !misses_by_doubt(run, q);
    }
    return for_each_queue(ctx, run, true, "comparing remedies", find_remedies);
}

static bool run_sizing(buftail_context *ctx, struct overflow_sizing *run) {
    struct sizing *sizing = run->sizing;
    if (!study_present(ctx, run))
        return false;
    bool in_trouble = run->missing_count > 0;
    if (!(in_trouble ? meet_target(ctx, run) : buy_enough(ctx, sizing, false)))
        return false;
    sizing->full_cost = sizing->cost;
    return (!exceeds_budget(sizing) || keep_to_budget(ctx, run)) &&
           (!in_trouble || count_months(ctx, run));
}

/* Upgrades leave the routes as they are, so the cases are found once. */
static bool find_cases(buftail_context *ctx, struct overflow_sizing *run,
                       struct state_cases *cases) {
    const struct measure_request *limits = &run->target->measure;
    double limit = fmin(limits->max_overflow, limits->max_loss);
    if (!limits->over_all_states)
        return true;
    run->cases = cases;
    return find_state_cases(ctx, run->sizing->network, state_limits_for(run->target, limit),
                            cases) &&
           (cases->states.unexplored <= limit / 2 ||
            fail(ctx, BUFTAIL_BAD_USAGE,
                 "the states that were not looked at last %.2g of the time, so no capacity can be "
                 "shown to meet a target of %.2g; give a looser one, or look at more states with a "
                 "larger --effort or a smaller --unexplored",
                 cases->states.unexplored, limit));
}

bool size_by_overflow(buftail_context *ctx, struct sizing *sizing) {
    struct overflow_sizing run = {.sizing = sizing,
                                  .target = &sizing->request.overflow,
                                  .queue_count = sizing->network->named_count};
    struct arena arena = {0};
    struct state_cases cases = {0};
    bool sized = require_buffers(ctx, sizing->network) && find_cases(ctx, &run, &cases) &&
                 ARENA_ARRAY(ctx, &arena, run.intact, run.queue_count) &&
                 ARENA_ARRAY(ctx, &arena, run.worst, run.queue_count) &&
                 ARENA_ARRAY(ctx, &arena, run.missed, run.queue_count) &&
                 ARENA_ARRAY(ctx, &arena, run.missing, run.queue_count) && run_sizing(ctx, &run);
    for (int q = 0; run.missed && q < run.queue_count; q++)
        free(run.missed[q].classes);
    states_free(&run.states);
    state_cases_free(&cases);
    arena_free(&arena);
    return sized;
}
