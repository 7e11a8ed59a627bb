#include "risk/paths/fluctuations.h"

/* Of the least variance of a rate upstream. */
static const double LEAST_SHARE = 0.01;

/* A buffer that takes this many steps of a typical excess absorbs the spells. */
static const double DEEP_STEPS = 2;

static void stretch_buffers(const struct subnetwork *subnetwork,
                            const struct step_means *const *means,
                            const struct fluctuation_kind *kinds, int count, double length,
                            double *buffers) {
    double stretches[MOST_REPLAYED] = {0};
    for (const struct fluctuation_kind *kind = kinds; kind < kinds + count; kind++) {
        const struct pool *pool = &subnetwork->pools[kind->pool];
        double factor = fmax(0, length / means[kind->pool]->hidden_lengths[kind->step] - 1);
        for (int i = pool->first; i < pool->end; i++)
            for (int s = subnetwork->sources[i].stream; s < subnetwork->stream_count;
                 s = subnetwork->next[s])
                stretches[subnetwork->stream_queues[s]] += factor * subnetwork->sources[i].load *
                                                           means[kind->pool]->hidden[kind->step] *
                                                           pool->rate;
    }
    buffers[0] = subnetwork->queues[0].buffer;
    for (int q = 1; q < subnetwork->queue_count; q++) {
        double deviation = subnetwork->upstream->queues[q].deviation,
               buffer = subnetwork->queues[q].buffer;
        buffers[q] =
            buffer + (stretches[q] > 0 ? fmin(buffer * stretches[q] / (deviation * deviation),
                                              DEEP_STEPS * deviation * length)
                                       : 0);
    }
}

bool fluctuations_build(buftail_context *ctx, struct arena *arena,
                        const struct subnetwork *subnetwork, const struct timeline *timeline,
                        const struct step_means *const *means, struct fluctuations *fluctuations) {
    if (!ARENA_ARRAY(ctx, arena, fluctuations->kinds,
                     timeline->step_count * subnetwork->pool_count) ||
        !ARENA_ARRAY(ctx, arena, fluctuations->buffers,
                     timeline->step_count * subnetwork->queue_count))
        return false;
    for (int k = 0; k < timeline->step_count; k++) {
        int first = fluctuations->count;
        for (int p = 0; p < subnetwork->pool_count; p++) {
            const struct pool *pool = &subnetwork->pools[p];
            double variance = pool->traffic.load * means[p]->hidden[k] * pool->rate,
                   largest = pool->finest / 4;
            if (!(variance > LEAST_SHARE * pool->finest * pool->finest) ||
                pool->least_buffer > DEEP_STEPS * pool->finest * step_length(timeline, k))
                continue;
            double rate = largest > 2 * pool->rate ? largest : pool->rate;
            fluctuations->kinds[fluctuations->count++] =
                (struct fluctuation_kind){k, p, variance / (rate * rate), rate, rate > pool->rate};
        }
        stretch_buffers(subnetwork, means, fluctuations->kinds + first, fluctuations->count - first,
                        step_length(timeline, k),
                        fluctuations->buffers + k * subnetwork->queue_count);
    }
    if (fluctuations->count == 0)
        fluctuations->buffers = NULL;
    return true;
}

static void add_fluctuation(struct sample_path *path, int step, const struct source *source,
                            double rate) {
    path->step_rates[step * path->subnetwork->stream_count + source->stream] += rate;
    path->fluctuations[step] += source->approach != NONE ? rate : 0;
}

void draw_fluctuations(struct sample_path *path, const struct fluctuations *fluctuations) {
    const struct subnetwork *subnetwork = path->subnetwork;
    for (const struct fluctuation_kind *kind = fluctuations->kinds;
         kind < fluctuations->kinds + fluctuations->count; kind++) {
        const struct pool *pool = &subnetwork->pools[kind->pool];
        int count = (int)draw_poisson(&path->random, kind->count);
        for (int i = pool->first; i < pool->end && !kind->stand_ins; i++)
            add_fluctuation(path, kind->step, &subnetwork->sources[i],
                            -kind->count * kind->rate * subnetwork->sources[i].load /
                                pool->traffic.load);
        path->work_done += 1 + count / 4.0;
        for (; count > 0; count--) {
            double factor = kind->stand_ins ? sqrt(12) * (draw_uniform(&path->random) - 0.5) : 1;
            add_fluctuation(path, kind->step, &subnetwork->sources[draw_source(path, pool)],
                            factor * kind->rate);
        }
    }
}
