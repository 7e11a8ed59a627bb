#include "evaluate/overflow/network_risk.h"

#include "risk/estimate/class_losses.h"
#include "support/parallel.h"

#include <stdlib.h>

/* One figure of one queue: its overflow, then its levels, then its windows. */
struct job {
    int queue, figure;
};

struct risk_jobs {
    const struct network_loads *loads;
    const struct risk_request *request;
    struct network_risk *risk;
    struct job *items;
    int count;
    atomic_int unfinished;
    struct quick_workspace *workspaces; /* for each worker */
    struct event_estimate *overflows;   /* for each queue */
};

struct rare_event figure_event(const struct risk_request *request, const struct network *network,
                               int queue, int figure) {
    if (figure == 0)
        return (struct rare_event){EVENT_OVERFLOW, queue, network->queues[queue].buffer, 0};
    if (figure <= request->level_count)
        return (struct rare_event){EVENT_BACKLOG, queue,
                                   risk_level(request, &network->queues[queue], figure - 1), 0};
    return (struct rare_event){EVENT_WINDOW, queue, 0,
                               request->windows[figure - 1 - request->level_count]};
}

struct figure *figure_place(const struct risk_request *request, struct queue_risk *risk,
                            int figure) {
    if (figure == 0)
        return &risk->overflow;
    return figure <= request->level_count ? &risk->tail[figure - 1]
                                          : &risk->windows[figure - 1 - request->level_count];
}

double risk_level(const struct risk_request *request, const struct queue *queue, int level) {
    if (request->levels)
        return buffer_bits(request->levels[level], queue->capacity);
    return isinf(queue->buffer) ? queue->capacity * pow(10, level - 2)
                                : queue->buffer * pow(10, (level - request->level_count) / 2.0);
}

/* The tilts find a witness for themselves, unless it has sessions that work on the queue's rivals.
 */
static bool witness_schedule(buftail_context *ctx, const struct network *network, int queue,
                             const struct overload *overload, struct schedule *schedule) {
    bool indirect = false;
    for (int i = 0; i < overload->session_count; i++)
        indirect = indirect || flow_stage_at(network, overload->sessions[i].flow, queue) == NONE;
    for (int i = 0; indirect && i < overload->session_count; i++)
        if (!schedule_append(ctx, schedule,
                             &(struct timed_sessions){overload->sessions[i].flow,
                                                      overload->sessions[i].count, 0,
                                                      2 * PRIMING_END},
                             1))
            return false;
    return true;
}

static bool grows_for_ever(const struct queue_result *result, const struct queue *queue) {
    return result && result->overload.status == OVERLOAD_UNSTABLE && isinf(queue->buffer);
}

static void run_job(buftail_context *ctx, void *user, int number, int worker) {
    struct risk_jobs *jobs = user;
    const struct risk_request *request = jobs->request;
    const struct network *network = jobs->loads->network;
    struct job job = jobs->items[number];
    struct queue_risk *risk = &jobs->risk->queues[job.queue];
    const struct queue_result *result =
        request->analysis && request->analysis->queues[job.queue].searched
            ? &request->analysis->queues[job.queue]
            : NULL;
    struct estimate_request asked = {jobs->loads,
                                     figure_event(request, network, job.queue, job.figure),
                                     request->sampling,
                                     job.figure == 0 ? request->overflow_to_settle : 0,
                                     request->regulated_window,
                                     .unfinished = &jobs->unfinished};
    struct event_estimate estimate = {.chance = {1, 1, 1, METHOD_EXACT, 0, 0}};
    if (result)
        asked.release = result->release.schedule;
    if (!(asked.event.kind == EVENT_BACKLOG &&
          grows_for_ever(result, &network->queues[job.queue])) &&
        (!result || witness_schedule(ctx, network, job.queue, &result->overload, &asked.witness)))
        estimate_event(ctx, &jobs->workspaces[worker], &asked, &estimate);
    free(asked.witness.items);
    if (job.figure == 0)
        jobs->overflows[job.queue] = estimate;
    else
        *figure_place(request, risk, job.figure) = estimate.chance;
    jobs->unfinished--;
}

struct network_risk *network_risk_new(buftail_context *ctx, const struct network *network,
                                      const struct risk_request *request) {
    struct network_risk *risk = allocate(ctx, 1, sizeof *risk);
    bool made = risk && ARENA_ARRAY(ctx, &risk->arena, risk->queues, network->queue_count);
    for (int q = 0; made && q < network->queue_count; q++) {
        struct queue_risk *queue = &risk->queues[q];
        queue->studied = is_reported(network, q) && (!request->wanted || request->wanted[q]);
        made = !queue->studied ||
               (ARENA_ARRAY(ctx, &risk->arena, queue->tail, request->level_count) &&
                ARENA_ARRAY(ctx, &risk->arena, queue->windows, request->window_count));
    }
    if (made)
        return risk;
    network_risk_free(risk);
    return NULL;
}

static bool list_jobs(buftail_context *ctx, struct arena *scratch, struct risk_jobs *jobs) {
    const struct risk_request *request = jobs->request;
    const struct network *network = jobs->loads->network;
    struct network_risk *risk = jobs->risk;
    int figures = 1 + request->level_count + request->window_count;
    if (!ARENA_ARRAY(ctx, scratch, jobs->items, (size_t)network->queue_count * (size_t)figures) ||
        !ARENA_ARRAY(ctx, scratch, jobs->overflows, network->queue_count) ||
        !ARENA_ARRAY(ctx, scratch, jobs->workspaces, request->sampling.threads))
        return false;
    for (int q = 0; q < network->queue_count; q++) {
        struct queue_risk *queue = &risk->queues[q];
        if (!queue->studied)
            continue;
        for (int figure = 0; figure < figures; figure++)
            jobs->items[jobs->count++] = (struct job){q, figure};
    }
    jobs->unfinished = jobs->count;
    return true;
}

static void add_cause(struct queue_risk *risk, struct overflow_cause cause) {
    int place = risk->cause_count < MOST_CAUSES ? risk->cause_count++ : MOST_CAUSES;
    for (; place > 0 && risk->causes[place - 1].rate - risk->causes[place - 1].usual_rate <
                            cause.rate - cause.usual_rate;
         place--)
        if (place < MOST_CAUSES)
            risk->causes[place] = risk->causes[place - 1];
    if (place < MOST_CAUSES)
        risk->causes[place] = cause;
}

/* The profiles that add most to their usual rate, and at least a tenth of all that is added. Bursts
 * have no rate, so theirs is what they lose. */
static void find_causes(const struct network_loads *loads, const struct event_estimate *estimate,
                        struct queue_risk *risk) {
    double added = 0;
    for (int i = 0; i < estimate->share_count; i++)
        added += estimate->shares[i].rate - estimate->shares[i].load;
    for (int i = 0; i < estimate->share_count;) {
        struct overflow_cause cause = {.profile = estimate->shares[i].profile, .traffic = NONE};
        double lost = 0;
        for (; i < estimate->share_count && estimate->shares[i].profile == cause.profile; i++) {
            cause.usual_rate += estimate->shares[i].load;
            cause.rate += estimate->shares[i].rate;
            lost += estimate->shares[i].loss_rate;
        }
        if (loads->profiles.items[cause.profile].model == TRAFFIC_BURSTS)
            cause.rate = cause.usual_rate + lost / estimate->chance.value;
        if (cause.rate - cause.usual_rate > 0.1 * fmax(added, 0))
            add_cause(risk, cause);
    }
}

struct cause_tally {
    int last_class;
    double load, most;
};

static void tally_flow(const struct network_loads *loads, int flow, struct network_risk *risk,
                       struct cause_tally (*tallies)[MOST_CAUSES]) {
    const struct network *network = loads->network;
    int traffic = network->flows[flow].traffic;
    for (int s = network->flows[flow].last_stage; s != NONE; s = network->stages[s].parent) {
        struct queue_risk *queue = &risk->queues[network->stages[s].queue];
        for (int i = 0; i < queue->cause_count; i++) {
            struct cause_tally *tally = &tallies[network->stages[s].queue][i];
            if (queue->causes[i].profile != loads->profiles.of_class[traffic])
                continue;
            bool same = queue->causes[i].class_count > 0 && tally->last_class == traffic;
            queue->causes[i].class_count += !same;
            *tally = (struct cause_tally){
                traffic, network->flows[flow].load + (same ? tally->load : 0), tally->most};
            if (tally->load > tally->most) {
                tally->most = tally->load;
                queue->causes[i].traffic = traffic;
            }
        }
    }
}

/* A class's flows lie together, so one pass finds each cause's largest class. */
static bool name_causes(buftail_context *ctx, const struct network_loads *loads,
                        struct network_risk *risk) {
    struct cause_tally(*tallies)[MOST_CAUSES] =
        allocate(ctx, (size_t)loads->network->queue_count, sizeof *tallies);
    for (int f = 0; tallies && f < loads->network->flow_count; f++)
        if (loads->network->flows[f].load > 0)
            tally_flow(loads, f, risk, tallies);
    free(tallies);
    return keep_going(ctx);
}

static bool gather(buftail_context *ctx, const struct risk_jobs *jobs) {
    const struct network *network = jobs->loads->network;
    struct network_risk *risk = jobs->risk;
    for (int q = 0; q < network->queue_count; q++) {
        risk->queues[q].overflow = jobs->overflows[q].chance;
        risk->queues[q].loss_rate = jobs->overflows[q].loss_rate;
        if (jobs->request->class_losses)
            find_causes(jobs->loads, &jobs->overflows[q], &risk->queues[q]);
        if (jobs->request->behind.level)
            charge_level(jobs->loads, q, jobs->request->behind.level,
                         jobs->request->behind.rates[q], &jobs->overflows[q]);
    }
    return !jobs->request->class_losses ||
           (name_causes(ctx, jobs->loads, risk) &&
            ARENA_ARRAY(ctx, &risk->arena, risk->class_losses, network->model->class_count) &&
            sum_class_losses(ctx, jobs->loads, jobs->overflows, jobs->request->sampling,
                             risk->class_losses));
}

struct network_risk *network_risk_run(buftail_context *ctx, const struct network *network,
                                      struct risk_request request) {
    struct arena scratch = {0};
    struct network_loads *loads = network_loads_new(ctx, network);
    struct risk_jobs jobs = {.loads = loads,
                             .request = &request,
                             .risk = loads ? network_risk_new(ctx, network, &request) : NULL};
    request.sampling.threads = request.sampling.threads > 1 ? request.sampling.threads : 1;
    bool done = jobs.risk && list_jobs(ctx, &scratch, &jobs) &&
                parallel_for(ctx, (struct parallel_loop){.end = jobs.count,
                                                         .threads = request.sampling.threads,
                                                         .run = run_job,
                                                         .user = &jobs,
                                                         .task = "sampling"}) &&
                gather(ctx, &jobs);
    for (int i = 0; jobs.workspaces && i < request.sampling.threads; i++)
        quick_workspace_free(&jobs.workspaces[i]);
    for (int q = 0; jobs.overflows && q < network->queue_count; q++)
        event_estimate_free(&jobs.overflows[q]);
    arena_free(&scratch);
    network_loads_free(loads);
    if (done)
        return jobs.risk;
    network_risk_free(jobs.risk);
    return NULL;
}

void network_risk_free(struct network_risk *risk) {
    if (!risk)
        return;
    arena_free(&risk->arena);
    free(risk);
}
