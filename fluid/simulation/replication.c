/* In each step the queues are served in order. Fluid reaches a later queue within the step, and an
 * earlier one in the next step, so cycles need no special care. */
#include "fluid/simulation/replication.h"

#include "fixedpoint/sessions.h"
#include "fluid/simulation/fifo.h"
#include "fluid/simulation/sources.h"

#include <stdlib.h>

enum { PROGRESS_PARTS = 1000 };

struct run {
    buftail_context *ctx;
    const struct plan *plan;
    struct progress *progress;
    struct arena scratch;
    struct sources sources;
    struct fifo *fifos;
    double *inputs; /* of each stream; one more gathers all that leaves the network */
    double offered;
};

static bool start_run(struct run *run, int number, struct replication *replication) {
    buftail_context *ctx = run->ctx;
    const struct plan *plan = run->plan;
    int queues = plan->network->queue_count;
    if (!ARENA_ARRAY(ctx, &run->scratch, run->inputs, plan->streams.count + 1) ||
        !ARENA_ARRAY(ctx, &run->scratch, run->fifos, queues) ||
        !ARENA_ARRAY(ctx, &replication->arena, replication->tallies, queues))
        return false;
    for (int q = 0; q < queues; q++)
        if (!fifo_start(ctx, &run->scratch, plan, q, run->inputs, &run->fifos[q]) ||
            !tally_start(ctx, &replication->arena, plan->levels[q], &replication->tallies[q]))
            return false;
    return sources_start(ctx, &run->scratch, plan, number, &run->sources);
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
static double overflow_steps(const struct run *run, int step, int queue, double lost) {
    double bursts = sources_bursts(&run->sources, step, queue), service = run->fifos[queue].service;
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

/* Without tallies, the steps are warm-up. */
static bool run_steps(struct run *run, int64_t left, struct tally *tallies) {
    while (left > 0) {
        int steps = left < run->plan->block_steps ? (int)left : run->plan->block_steps;
        if (!sources_draw(&run->sources, steps))
            return false;
        run_block(run, steps, tallies);
        show_progress(run, steps);
        left -= steps;
    }
    return true;
}

static bool measure(struct run *run, struct tally *tallies) {
    int queues = run->plan->network->queue_count;
    for (int q = 0; q < queues; q++)
        run->fifos[q].received = 0;
    if (!run_steps(run, run->plan->measured_steps, tallies))
        return false;
    for (int q = 0; q < queues; q++) {
        tally_end_event(&tallies[q]);
        tallies[q].input = run->fifos[q].received;
    }
    return true;
}

static struct fluid_balance balance_of(const struct run *run) {
    int streams = run->plan->streams.count;
    struct fluid_balance fluid = {.offered = run->offered, .delivered = run->inputs[streams]};
    for (int s = 0; s < streams; s++)
        fluid.left += run->inputs[s];
    for (int q = 0; q < run->plan->network->queue_count; q++) {
        fluid.left += run->fifos[q].backlog;
        fluid.lost += run->fifos[q].lost;
    }
    return fluid;
}

bool replicate(buftail_context *ctx, const struct plan *plan, int number, struct progress *progress,
               struct replication *replication) {
    struct run run = {.ctx = ctx, .plan = plan, .progress = progress};
    bool done = start_run(&run, number, replication) &&
                run_steps(&run, plan->warm_up_steps, NULL) && measure(&run, replication->tallies);
    if (done) {
        replication->fluid = balance_of(&run);
        replication->draws = run.sources.draws;
    }
    free(run.sources.senders);
    arena_free(&run.scratch);
    return done;
}
