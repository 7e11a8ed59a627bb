#include "risk/estimate/batches.h"

#include "support/parallel.h"

#include <stdlib.h>
#include <string.h>

enum { BATCHES_AT_ONCE = 128 };

struct batch_worker {
    struct arena arena;
    struct sample_path path;
    struct path_replay replay;
    double *densities;
    double *losses; /* for each group */
};

struct round {
    struct sampling_run *run;
    struct sample_sums *batches;
    double *weight_sums;
    bool keep_hits;
};

bool sampling_run_start(buftail_context *ctx, const struct experiment *experiment, uint64_t key,
                        double log_unit, int threads, struct sampling_run *run) {
    *run = (struct sampling_run){.experiment = experiment, .key = key, .log_unit = log_unit};
    run->weights = arena_copy(ctx, &run->arena, experiment->first_weights,
                              (size_t)experiment->tilts.count, sizeof *run->weights);
    if (!run->weights || !ARENA_ARRAY(ctx, &run->arena, run->workers, threads) ||
        !ARENA_ARRAY(ctx, &run->arena, run->sums.groups, experiment->subnetwork.group_count))
        return false;
    run->worker_count = threads;
    return true;
}

void sampling_run_free(struct sampling_run *run) {
    for (int i = 0; i < run->worker_count; i++) {
        sample_path_free(&run->workers[i].path);
        arena_free(&run->workers[i].arena);
    }
    free(run->hits.rows);
    arena_free(&run->arena);
    *run = (struct sampling_run){0};
}

static void clear_sums(const struct experiment *experiment, struct sample_sums *sums) {
    *sums = (struct sample_sums){.groups = sums->groups};
    memset(sums->groups, 0, (size_t)experiment->subnetwork.group_count * sizeof *sums->groups);
}

void sampling_run_restart(struct sampling_run *run) { clear_sums(run->experiment, &run->sums); }

static bool start_worker(buftail_context *ctx, const struct experiment *experiment,
                         struct batch_worker *worker) {
    return worker->losses ||
           (sample_path_start(ctx, &worker->arena, &experiment->subnetwork, &experiment->timeline,
                              &worker->path) &&
            path_replay_start(ctx, &worker->arena, &experiment->subnetwork, &worker->replay) &&
            ARENA_ARRAY(ctx, &worker->arena, worker->densities, experiment->tilts.count) &&
            ARENA_ARRAY(ctx, &worker->arena, worker->losses, experiment->subnetwork.group_count));
}

static void add_weight(struct weight_sum *sum, double weight) {
    sum->sum += weight;
    sum->squares += weight * weight;
    sum->largest = fmax(sum->largest, weight);
}

static void join_weights(struct weight_sum *sum, struct weight_sum part) {
    sum->sum += part.sum;
    sum->squares += part.squares;
    sum->largest = fmax(sum->largest, part.largest);
}

static int group_approach(const struct subnetwork *subnetwork, int group) {
    return subnetwork->sources[subnetwork->groups[group].first].approach;
}

/* Bursts take no time, so their loss is its mean at this backlog, as Poisson arrivals see it. */
static double burst_losses(const struct subnetwork *subnetwork, double backlog, double *losses) {
    double total = 0;
    for (int g = 0; g < subnetwork->group_count; g++) {
        const struct law *size = &group_pool(subnetwork, g)->pattern.phases[0].length;
        bool direct = group_pool(subnetwork, g)->pattern.model == TRAFFIC_BURSTS &&
                      group_approach(subnetwork, g) == 0;
        total += losses[g] =
            direct ? subnetwork->groups[g].load / size->mean *
                         law_tail_integral(size, subnetwork->queues[0].buffer - backlog)
                   : 0;
    }
    return total;
}

static double group_rate_now(const struct sample_path *path, int group) {
    double rate = 0;
    for (int i = path->subnetwork->groups[group].first; i < path->subnetwork->groups[group].end;
         i++)
        rate += path->rates_now[i];
    return rate;
}

/* A full buffer drops the same share of all that arrives. What comes from one queue is divided
 * among its groups as they are sending now, or by their loads if a backlog there has outlived them.
 */
static void share_fluid_loss(struct batch_worker *worker, double dropped_share) {
    const struct subnetwork *subnetwork = worker->path.subnetwork;
    double sending[MOST_REPLAYED] = {0}, loads[MOST_REPLAYED] = {0}, arriving[MOST_REPLAYED];
    for (int g = 0; g < subnetwork->group_count; g++)
        if (group_approach(subnetwork, g) != NONE) {
            sending[group_approach(subnetwork, g)] += group_rate_now(&worker->path, g);
            loads[group_approach(subnetwork, g)] += subnetwork->groups[g].load;
        }
    for (int q = 0; q < subnetwork->queue_count; q++)
        arriving[q] = q > 0 && loads[q] > 0 ? approach_rate(&worker->replay, q) : sending[q];
    for (int g = 0; g < subnetwork->group_count; g++) {
        int q = group_approach(subnetwork, g);
        if (q != NONE && arriving[q] != 0)
            worker->losses[g] +=
                dropped_share * arriving[q] *
                (sending[q] > arriving[q] / 2 ? group_rate_now(&worker->path, g) / sending[q]
                                              : subnetwork->groups[g].load / loads[q]);
    }
}

/* Turns the log densities into densities over the mixture's, and returns the weight. */
static double weigh(const struct sampling_run *run, struct batch_worker *worker) {
    int count = run->experiment->tilts.count;
    double *densities = worker->densities, largest = 0, mixture = 0;
    log_densities(&run->experiment->sampler, &worker->path, densities);
    for (int j = 0; j < count; j++)
        largest = densities[j] > largest ? densities[j] : largest;
    for (int j = 0; j < count; j++) {
        densities[j] = densities[j] > largest - 40 ? exp(densities[j] - largest) : 0;
        mixture += run->weights[j] * densities[j];
    }
    for (int j = 0; j < count; j++)
        densities[j] /= mixture;
    return exp(fmin(-largest - run->log_unit, 300)) / mixture;
}

static void keep_hit(buftail_context *ctx, struct sampling_run *run,
                     const struct batch_worker *worker, double chance, double loss) {
    struct hit_list *hits = &run->hits;
    size_t width = (size_t)run->experiment->tilts.count + 2;
    if (!RESERVE(ctx, hits->rows, hits->room, ((size_t)hits->count + 1) * width))
        return;
    double *row = hits->rows + (size_t)hits->count++ * width;
    row[0] = chance;
    row[1] = loss;
    memcpy(row + 2, worker->densities, (width - 2) * sizeof *row);
}

static void count_sample(buftail_context *ctx, const struct round *round,
                         struct batch_worker *worker, struct outcome outcome,
                         struct sample_sums *sums) {
    const struct experiment *experiment = round->run->experiment;
    const struct subnetwork *subnetwork = &experiment->subnetwork;
    bool overflow = experiment->event.kind == EVENT_OVERFLOW,
         occurs = event_occurs(&experiment->event, subnetwork, outcome);
    double capacity = subnetwork->queues[0].capacity;
    /* A burst overflows for as long as the queue would need to send what it loses. */
    double loss =
               overflow ? burst_losses(subnetwork, outcome.backlog, worker->losses) / capacity : 0,
           chance = fmin(1, occurs + loss);
    outcome.backlog = outcome.backlog_from_full;
    bool undecided = experiment->may_remember && !occurs &&
                     event_occurs(&experiment->event, subnetwork, outcome);
    if (chance == 0 && !undecided)
        return;
    double weight = weigh(round->run, worker);
    sums->undecided += undecided ? weight : 0;
    if (overflow && occurs) {
        loss += outcome.input_rate / capacity - 1;
        share_fluid_loss(worker, 1 - capacity / outcome.input_rate);
    }
    if (chance * weight == 0)
        return;
    sums->hits++;
    add_weight(&sums->chance, chance * weight);
    add_weight(&sums->loss, loss * weight);
    for (int g = 0; overflow && g < subnetwork->group_count; g++) {
        sums->groups[g].rate += chance * weight * group_rate_now(&worker->path, g);
        add_weight(&sums->groups[g].loss, weight * worker->losses[g] / capacity);
    }
    if (round->keep_hits)
        keep_hit(ctx, round->run, worker, chance * weight, loss * weight);
}

/* The tilts of a batch are spread evenly over the mixture. */
static void run_batch(buftail_context *ctx, void *user, int batch, int number) {
    const struct round *round = user;
    const struct sampling_run *run = round->run;
    const struct experiment *experiment = run->experiment;
    struct batch_worker *worker = &run->workers[number];
    struct sample_sums *sums = &round->batches[batch];
    uint64_t first = (uint64_t)(run->batches + batch) * BATCH_SIZE;
    clear_sums(experiment, sums);
    if (!start_worker(ctx, experiment, worker))
        return;
    worker->path.work_done = worker->replay.work_done = 0;
    for (int i = 0, tilt = 0; i < BATCH_SIZE; i++) {
        random_seed(&worker->path.random, run->key, first + (uint64_t)i);
        double place = (i + draw_uniform(&worker->path.random)) / BATCH_SIZE;
        while (tilt + 1 < experiment->tilts.count && round->weight_sums[tilt] <= place)
            tilt++;
        if (!draw_path(&experiment->sampler, tilt, &worker->path))
            return;
        count_sample(
            ctx, round, worker,
            replay_path(&worker->replay, &worker->path, experiment->sampler.fluctuations.buffers),
            sums);
    }
    sums->work = worker->path.work_done + worker->replay.work_done;
}

static void join_batch(const struct experiment *experiment, struct sample_sums *sums,
                       const struct sample_sums *batch) {
    sums->samples += BATCH_SIZE;
    sums->hits += batch->hits;
    sums->undecided += batch->undecided;
    sums->work += batch->work;
    join_weights(&sums->chance, batch->chance);
    join_weights(&sums->loss, batch->loss);
    for (int g = 0; g < experiment->subnetwork.group_count; g++) {
        sums->groups[g].rate += batch->groups[g].rate;
        join_weights(&sums->groups[g].loss, batch->groups[g].loss);
    }
}

bool add_batches(buftail_context *ctx, struct sampling_run *run, int64_t batches, int threads,
                 bool keep_hits) {
    const struct experiment *experiment = run->experiment;
    struct arena arena = {0};
    struct round round = {.run = run, .keep_hits = keep_hits};
    int most = batches < BATCHES_AT_ONCE ? (int)batches : BATCHES_AT_ONCE;
    bool going = ARENA_ARRAY(ctx, &arena, round.batches, most) &&
                 ARENA_ARRAY(ctx, &arena, round.weight_sums, experiment->tilts.count);
    for (int i = 0; going && i < most; i++)
        going =
            ARENA_ARRAY(ctx, &arena, round.batches[i].groups, experiment->subnetwork.group_count);
    for (int j = 0; going && j < experiment->tilts.count; j++)
        round.weight_sums[j] = run->weights[j] + (j > 0 ? round.weight_sums[j - 1] : 0);
    for (int64_t left = batches; going && left > 0; left -= most) {
        int count = left < most ? (int)left : most;
        going = parallel_for(ctx, (struct parallel_loop){.end = count,
                                                         .threads = keep_hits ? 1 : threads,
                                                         .run = run_batch,
                                                         .user = &round});
        for (int i = 0; going && i < count; i++)
            join_batch(experiment, &run->sums, &round.batches[i]);
        run->batches += count;
    }
    arena_free(&arena);
    return going;
}
