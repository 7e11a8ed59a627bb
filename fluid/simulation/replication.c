/* In each step the queues are served in order. Fluid reaches a later queue within the step, and an
 * earlier one in the next step, so cycles need no special care. Each level of priority gets what
 * those before it leave of the step, and within a level elastic sessions get what fixed rates
 * leave. */
#include "fluid/simulation/replication.h"

#include "fixedpoint/sessions.h"
#include "fluid/simulation/fifo.h"
#include "fluid/simulation/sources.h"

#include <stdlib.h>
#include <string.h>

enum { PROGRESS_PARTS = 1000 };

/* What all levels together did at a queue during a step. */
struct queue_step {
    double backlog, lost, full_steps;
};

struct run {
    buftail_context *ctx;
    const struct plan *plan;
    struct progress *progress;
    struct arena scratch;
    struct sources sources;
    struct fifo *fifos; /* for each port */
    double *inputs;     /* of each stream; one more gathers all that leaves the network */
    double offered;
    /* Unless the plan is plain: */
    struct transfers transfers[LAST_LEVEL]; /* for each level */
    double *services;                       /* what each queue can still send in this step */
    double *losses;                         /* of the level at hand */
    struct queue_step *steps;
    double transferred; /* by elastic sessions */
};

static int port_count(const struct plan *plan) { return port_of(plan, plan->priorities.count, 0); }

static int tally_count(const struct plan *plan) {
    return plan->network->queue_count + (plan->is_plain ? 0 : port_count(plan));
}

static bool start_levels(struct run *run, struct replication *replication) {
    const struct plan *plan = run->plan;
    bool ready = ARENA_ARRAY(run->ctx, &run->scratch, run->services, plan->network->queue_count) &&
                 ARENA_ARRAY(run->ctx, &run->scratch, run->losses, plan->network->queue_count) &&
                 ARENA_ARRAY(run->ctx, &run->scratch, run->steps, plan->network->queue_count) &&
                 ARENA_ARRAY(run->ctx, &replication->arena, replication->transfers,
                             plan->network->model->class_count);
    for (int place = 0; ready && place < plan->priorities.count; place++)
        ready = transfers_start(&run->scratch, &run->sources, plan->priorities.levels[place],
                                replication->transfers, &run->transfers[place]);
    return ready;
}

static bool start_run(struct run *run, int number, struct replication *replication) {
    buftail_context *ctx = run->ctx;
    const struct plan *plan = run->plan;
    int queues = plan->network->queue_count;
    if (!ARENA_ARRAY(ctx, &run->scratch, run->inputs, plan->streams.count + 1) ||
        !ARENA_ARRAY(ctx, &run->scratch, run->fifos, port_count(plan)) ||
        !ARENA_ARRAY(ctx, &replication->arena, replication->tallies, tally_count(plan)))
        return false;
    for (int port = 0; port < port_count(plan); port++)
        if (!fifo_start(ctx, &run->scratch, plan, port, run->inputs, &run->fifos[port]))
            return false;
    for (int i = 0; i < tally_count(plan); i++)
        if (!tally_start(ctx, &replication->arena, plan->levels[i % queues],
                         &replication->tallies[i]))
            return false;
    return sources_start(ctx, &run->scratch, plan, number, &run->sources) &&
           (plan->is_plain || start_levels(run, replication));
}

static void show_progress(const struct run *run, int steps) {
    const struct plan *plan = run->plan;
    double all = (double)(plan->warm_up_steps + plan->measured_steps) * plan->replications;
    pthread_mutex_lock(&run->progress->lock);
    run->progress->steps += steps;
    size_t parts = (size_t)((double)run->progress->steps / all * PROGRESS_PARTS);
    if (parts > run->progress->shown)
        report_progress(run->ctx, "simulating", parts, PROGRESS_PARTS);
    run->progress->shown = parts;
    pthread_mutex_unlock(&run->progress->lock);
}

/* For how many steps a loss counts as overflow. Fluid overflows for its step. A burst takes no
 * time, and overflows for as long as the queue would need to send what it loses, as in risk/. */
static double overflow_steps(const struct run *run, int step, int port, double lost) {
    const struct network *network = run->plan->network;
    double bursts = sources_bursts(&run->sources, step, port);
    double service = network->queues[port % network->queue_count].capacity * run->plan->step;
    return bursts == 0 || lost - bursts > TIE_TOLERANCE * (service + bursts) ? 1 : lost / service;
}

static void run_block(struct run *run, int steps, struct tally *tallies) {
    int queues = run->plan->network->queue_count;
    double offered = 0;
    for (int step = 0; step < steps; step++) {
        offered += sources_emit(&run->sources, step, run->inputs);
        for (int q = 0; q < queues; q++) {
            double lost = fifo_step(&run->fifos[q]);
            if (tallies)
                tally_step(&tallies[q], run->fifos[q].backlog, lost,
                           lost > 0 ? overflow_steps(run, step, q, lost) : 0);
        }
    }
    run->offered += offered;
}

static bool run_level(struct run *run, int step, int place, struct tally *tallies) {
    int queues = run->plan->network->queue_count, first = port_of(run->plan, place, 0);
    struct transfers *transfers = &run->transfers[place];
    for (int q = 0; q < queues; q++) {
        struct fifo *fifo = &run->fifos[first + q];
        double backlog = fifo->backlog, received = fifo->received;
        fifo->service = run->services[q];
        fifo->received = 0;
        run->losses[q] = fifo_step(fifo);
        double sent = backlog - fifo->backlog + fifo->received - run->losses[q];
        run->services[q] =
            fifo->backlog > 0 || run->losses[q] > 0 ? 0 : fmax(0, fifo->service - sent);
        fifo->received += received;
    }
    if (transfers->sharing.claim_count > 0 && !transfers_step(transfers, run->services))
        return false;
    for (int q = 0; q < queues; q++) {
        const struct transfer_use *use = &transfers->uses[q];
        struct fifo *fifo = &run->fifos[first + q];
        double lost = run->losses[q];
        double full = fmax(use->congested_time / run->plan->step,
                           lost > 0 ? overflow_steps(run, step, first + q, lost) : 0);
        run->services[q] = fmax(0, run->services[q] - use->sent);
        fifo->received += use->sent;
        run->steps[q] =
            (struct queue_step){run->steps[q].backlog + fifo->backlog, run->steps[q].lost + lost,
                                fmax(run->steps[q].full_steps, full)};
        if (tallies)
            tally_step(&tallies[queues + first + q], fifo->backlog, lost, full);
    }
    return true;
}

static bool run_block_in_levels(struct run *run, int steps, struct tally *tallies) {
    const struct network *network = run->plan->network;
    for (int step = 0; step < steps; step++) {
        run->offered += sources_emit(&run->sources, step, run->inputs);
        for (int q = 0; q < network->queue_count; q++) {
            run->services[q] = network->queues[q].capacity * run->plan->step;
            run->steps[q] = (struct queue_step){0};
        }
        for (int place = 0; place < run->plan->priorities.count; place++)
            if (!run_level(run, step, place, tallies))
                return false;
        for (int q = 0; tallies && q < network->queue_count; q++)
            tally_step(&tallies[q], run->steps[q].backlog, run->steps[q].lost,
                       run->steps[q].full_steps);
    }
    return true;
}

/* Without tallies, the steps are warm-up. */
static bool run_steps(struct run *run, int64_t left, struct tally *tallies) {
    while (left > 0) {
        int steps = left < run->plan->block_steps ? (int)left : run->plan->block_steps;
        if (!sources_draw(&run->sources, steps))
            return false;
        if (run->plan->is_plain)
            run_block(run, steps, tallies);
        else if (!run_block_in_levels(run, steps, tallies))
            return false;
        show_progress(run, steps);
        left -= steps;
    }
    return true;
}

/* Brings the totals up to date, and returns what elastic sessions have sent since they were
 * cleared. */
static double count_transfers(struct run *run, const struct replication *replication) {
    double sent = 0;
    for (int place = 0; place < run->plan->priorities.count; place++)
        transfers_count(&run->transfers[place]);
    for (int c = 0; replication->transfers && c < run->plan->network->model->class_count; c++)
        sent += replication->transfers[c].sent;
    return sent;
}

static bool measure(struct run *run, struct replication *replication) {
    const struct plan *plan = run->plan;
    struct tally *tallies = replication->tallies;
    for (int port = 0; port < port_count(plan); port++)
        run->fifos[port].received = 0;
    run->transferred = count_transfers(run, replication);
    if (replication->transfers)
        memset(replication->transfers, 0,
               (size_t)plan->network->model->class_count * sizeof *replication->transfers);
    if (!run_steps(run, run->plan->measured_steps, tallies))
        return false;
    run->transferred += count_transfers(run, replication);
    for (int i = 0; i < tally_count(plan); i++)
        tally_end_event(&tallies[i]);
    for (int port = 0; port < port_count(plan); port++)
        tallies[port % plan->network->queue_count].input += run->fifos[port].received;
    return true;
}

static struct fluid_balance balance_of(const struct run *run) {
    int streams = run->plan->streams.count;
    struct fluid_balance fluid = {.offered = run->offered + run->transferred,
                                  .delivered = run->inputs[streams] + run->transferred};
    for (int s = 0; s < streams; s++)
        fluid.left += run->inputs[s];
    for (int port = 0; port < port_count(run->plan); port++) {
        fluid.left += run->fifos[port].backlog;
        fluid.lost += run->fifos[port].lost;
    }
    return fluid;
}

bool replicate(buftail_context *ctx, const struct plan *plan, int number, struct progress *progress,
               struct replication *replication) {
    struct run run = {.ctx = ctx, .plan = plan, .progress = progress};
    bool done = start_run(&run, number, replication) &&
                run_steps(&run, plan->warm_up_steps, NULL) && measure(&run, replication);
    if (done) {
        replication->fluid = balance_of(&run);
        replication->draws = run.sources.draws;
    }
    for (int place = 0; place < plan->priorities.count; place++)
        transfers_free(&run.transfers[place]);
    free(run.sources.senders);
    arena_free(&run.scratch);
    return done;
}
