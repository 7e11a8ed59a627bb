#include "fluid/simulation/simulation.h"

#include "fluid/simulation/estimate.h"
#include "support/parallel.h"

#include <gsl/gsl_cdf.h>
#include <stdlib.h>

static bool check_request(buftail_context *ctx, const struct simulation_request *request) {
    if (!(request->time > 0))
        return fail(ctx, BUFTAIL_BAD_USAGE,
                    "a simulation needs --time, the traffic's time to simulate in all, such as "
                    "'--time 1e6' or '--time 2h'");
    return request->replications != 1 ||
           fail(ctx, BUFTAIL_BAD_USAGE, "intervals need at least 2 replications");
}

struct replications {
    const struct plan *plan;
    struct progress progress;
    struct replication *items;
};

static void run_replication(buftail_context *ctx, void *user, int number, int worker) {
    struct replications *all = user;
    (void)worker;
    replicate(ctx, all->plan, number, &all->progress, &all->items[number]);
}

static bool run_replications(buftail_context *ctx, const struct plan *plan, int threads,
                             struct replication *replications) {
    struct replications all = {plan, {.lock = PTHREAD_MUTEX_INITIALIZER}, replications};
    return parallel_for(ctx, (struct parallel_loop){.end = plan->replications,
                                                    .threads = threads,
                                                    .run = run_replication,
                                                    .user = &all});
}

/* The levels asked for, or else the grid up to the first level that was never passed. */
static void list_tail(const struct sample *sample, bool asked, struct simulated_queue *queue) {
    struct levels levels = sample->plan->levels[sample->queue];
    double ceiling = 1;
    for (int i = 0; i < levels.count; i++) {
        struct tail_point point = {levels.at[i].value, estimate_tail(sample, i)};
        /* The tail falls, so a lower level's upper end holds here too. */
        point.probability.high = ceiling = fmin(ceiling, point.probability.high);
        if (asked ? !levels.at[i].asked : !levels.at[i].on_grid)
            continue;
        queue->tail[queue->level_count++] = point;
        if (!asked && point.probability.events == 0)
            return;
    }
}

static bool summarise_levels(buftail_context *ctx, struct sample sample, struct arena *arena,
                             struct simulated_queue *queue) {
    const struct plan *plan = sample.plan;
    if (!ARENA_ARRAY(ctx, arena, queue->priorities, plan->priorities.count))
        return false;
    for (int place = 0; place < plan->priorities.count; place++) {
        const struct port *port = &plan->ports[port_of(plan, place, sample.queue)];
        if (!(port_load(port) > 0))
            continue;
        sample.first_tally = port_of(plan, place + 1, 0);
        sample.has_elastic = port->elastic_load > 0;
        queue->has_elastic |= sample.has_elastic;
        queue->has_fixed |= port->fixed_load > 0;
        queue->priorities[queue->priority_count++] =
            (struct simulated_level){plan->priorities.levels[place], port_load(port),
                                     port->fixed_load > 0,           sample.has_elastic,
                                     estimate_overflow(&sample),     estimate_loss_rate(&sample)};
    }
    return true;
}

static bool summarise_classes(buftail_context *ctx, const struct sample *sample,
                              struct simulation *simulation) {
    const buftail_model *model = sample->plan->network->model;
    if (!ARENA_ARRAY(ctx, &simulation->arena, simulation->throughputs, model->class_count))
        return false;
    for (int c = 0; c < model->class_count; c++)
        simulation->throughputs[c] = estimate_throughput(sample, c);
    return true;
}

static bool summarise_queue(buftail_context *ctx, struct sample *sample, bool asked,
                            struct simulation *simulation) {
    struct simulated_queue *queue = &simulation->queues[sample->queue];
    if (!ARENA_ARRAY(ctx, &simulation->arena, queue->tail,
                     sample->plan->levels[sample->queue].count) ||
        (!sample->plan->is_plain && !summarise_levels(ctx, *sample, &simulation->arena, queue)))
        return false;
    sample->has_elastic = queue->has_elastic;
    list_tail(sample, asked, queue);
    queue->slope = estimate_slope(sample);
    queue->busy = estimate_tail(sample, 0);
    queue->overflow = estimate_overflow(sample);
    queue->loss_rate = estimate_loss_rate(sample);
    for (int r = 0; r < simulation->replications; r++) {
        const struct tally *tally = &sample->replications[r].tallies[sample->queue];
        queue->input_rate += tally->input / simulation->time;
        queue->largest_backlog = fmax(queue->largest_backlog, tally->largest_backlog);
    }
    return true;
}

static bool add_up_fluid(buftail_context *ctx, const struct replication *replications,
                         struct simulation *simulation) {
    for (int r = 0; r < simulation->replications; r++) {
        simulation->draws += replications[r].draws;
        simulation->fluid.offered += replications[r].fluid.offered;
        simulation->fluid.delivered += replications[r].fluid.delivered;
        simulation->fluid.lost += replications[r].fluid.lost;
        simulation->fluid.left += replications[r].fluid.left;
    }
    return isfinite(simulation->fluid.offered * simulation->fluid.offered) ||
           fail(ctx, BUFTAIL_NUMERICAL_ERROR,
                "the amounts of traffic are too large to add up; use a larger unit");
}

static struct simulation *summarise(buftail_context *ctx, const struct plan *plan,
                                    const struct simulation_request *request,
                                    const struct replication *replications) {
    struct simulation *simulation = allocate(ctx, 1, sizeof *simulation);
    if (!simulation)
        return NULL;
    *simulation = (struct simulation){.time = request->time,
                                      .step = plan->step,
                                      .warm_up = (double)plan->warm_up_steps * plan->step,
                                      .replications = plan->replications,
                                      .parcels = plan->parcels,
                                      .has_priorities = plan->priorities.count > 1};
    struct sample sample = {.plan = plan,
                            .replications = replications,
                            .student = gsl_cdf_tdist_Pinv(0.975, plan->replications - 1)};
    int queues = plan->network->queue_count;
    bool done =
        add_up_fluid(ctx, replications, simulation) &&
        ARENA_ARRAY(ctx, &simulation->arena, simulation->queues, queues) &&
        (!first_elastic_class(plan->network->model) || summarise_classes(ctx, &sample, simulation));
    for (; done && sample.queue < queues; sample.queue++)
        done =
            keep_going(ctx) && summarise_queue(ctx, &sample, request->level_count > 0, simulation);
    if (done)
        return simulation;
    simulation_free(simulation);
    return NULL;
}

struct simulation *simulation_run(buftail_context *ctx, const struct network *network,
                                  struct simulation_request request) {
    struct plan plan = {0};
    struct replication *replications = NULL;
    struct simulation *simulation = NULL;
    if (model_check_sessions(ctx, network->model) && check_request(ctx, &request) &&
        plan_simulation(ctx, network, &request, &plan) &&
        ARENA_ARRAY(ctx, &plan.arena, replications, plan.replications) &&
        run_replications(ctx, &plan, request.threads, replications))
        simulation = summarise(ctx, &plan, &request, replications);
    for (int r = 0; replications && r < plan.replications; r++)
        arena_free(&replications[r].arena);
    arena_free(&plan.arena);
    return simulation;
}

void simulation_free(struct simulation *simulation) {
    if (!simulation)
        return;
    arena_free(&simulation->arena);
    free(simulation);
}
