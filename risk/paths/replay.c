/* Rates are constant between two changes, so queue 0 is followed exactly while the others are idle.
 * Otherwise each first sends from its backlog, and then a share of its input. Those shares are a
 * fixed point, which also settles cycles. */
#include "risk/paths/replay.h"

#include <string.h>

enum { PARCELS = 128, MOST_PASSES = 40, PARTS_OF_A_STEP = 4 };

static const double SETTLED = 1e-7, SWAMPED = 1e3;

bool path_replay_start(buftail_context *ctx, struct arena *arena,
                       const struct subnetwork *subnetwork, struct path_replay *replay) {
    int streams = subnetwork->stream_count;
    *replay =
        (struct path_replay){.subnetwork = subnetwork, .first_ordered = !subnetwork->feeds_back};
    if (!ARENA_ARRAY(ctx, arena, replay->rates, streams) ||
        !ARENA_ARRAY(ctx, arena, replay->changed, streams) ||
        !ARENA_ARRAY(ctx, arena, replay->inputs, streams + 1) ||
        !ARENA_ARRAY(ctx, arena, replay->released, streams + 1))
        return false;
    for (int q = 0; q < subnetwork->queue_count; q++) {
        const struct subnetwork_queue *queue = &subnetwork->queues[q];
        struct fifo *fifo = &replay->fifos[q];
        *fifo = (struct fifo){.width = queue->end - queue->first,
                              .input = replay->inputs + queue->first,
                              .next = subnetwork->next + queue->first,
                              .outputs = replay->released};
        fifo->room = fifo->width > 1 ? PARCELS : 1;
        if (q >= replay->first_ordered &&
            !ARENA_ARRAY(ctx, arena, fifo->parcels, fifo->room * (fifo->width + 1)))
            return false;
    }
    return true;
}

static double clamped(double backlog, double buffer) {
    return backlog < 0 ? 0 : backlog < buffer ? backlog : buffer;
}

static void feed_own_queue(struct path_replay *replay, double input, double length) {
    const struct subnetwork_queue *queue = &replay->subnetwork->queues[0];
    struct outcome *outcome = &replay->outcome;
    input -= replay->fluctuation_rate * length;
    double excess = input - queue->capacity * length;
    if (excess > 0 && excess <= TIE_TOLERANCE * input)
        excess = 0;
    outcome->backlog = clamped(outcome->backlog + excess, queue->buffer);
    outcome->backlog_from_full = clamped(outcome->backlog_from_full + excess, queue->buffer);
    outcome->window_input += input;
    outcome->input_rate = length > 0 ? input / length : outcome->input_rate;
}

/* Takes the entering amounts through the queues at their present shares, and sums them by queue. */
static void propagate(struct path_replay *replay, double length, const double *shares,
                      double *totals) {
    const struct subnetwork *subnetwork = replay->subnetwork;
    double *inputs = replay->inputs;
    for (int s = 0; s < subnetwork->stream_count; s++)
        inputs[s] = replay->rates[s] * length + replay->released[s];
    for (int i = 0; i < subnetwork->stream_count; i++) {
        int s = subnetwork->order[i];
        inputs[subnetwork->next[s]] += shares[subnetwork->stream_queues[s]] * inputs[s];
    }
    inputs[subnetwork->stream_count] = 0;
    replay->last_length = length;
    for (int q = 0; q < subnetwork->queue_count; q++) {
        double total = 0;
        for (int s = subnetwork->queues[q].first; s < subnetwork->queues[q].end; s++)
            total += inputs[s];
        totals[q] = total;
    }
    replay->work_done += subnetwork->stream_count / 12.0;
}

static void settle_shares(struct path_replay *replay, double length, const double *rooms,
                          double *totals) {
    for (int pass = 0; pass < MOST_PASSES; pass++) {
        double largest_change = 0;
        propagate(replay, length, replay->passed, totals);
        for (int q = replay->first_ordered; q < replay->subnetwork->queue_count; q++) {
            double share = overloads(totals[q], rooms[q]) ? rooms[q] / totals[q] : 1;
            double change = fabs(share - replay->passed[q]);
            largest_change = change > largest_change ? change : largest_change;
            replay->passed[q] = share;
        }
        if (largest_change < SETTLED)
            return;
    }
}

/* The entering amounts in `released`, which are bursts, come on top of the rates. */
static void advance_congested(struct path_replay *replay, double length) {
    const struct subnetwork *subnetwork = replay->subnetwork;
    double rooms[MOST_REPLAYED], totals[MOST_REPLAYED];
    totals[0] = 0;
    for (int q = replay->first_ordered; q < subnetwork->queue_count; q++) {
        struct fifo *fifo = &replay->fifos[q];
        double service = subnetwork->queues[q].capacity * length, backlog = fifo->backlog;
        rooms[q] = backlog < service ? service - backlog : 0;
        if (fifo->count > 0)
            fifo_serve(fifo, backlog <= service ? INFINITY : service);
        fifo->backlog = fifo->count > 0 ? backlog - service : 0;
        replay->passed[q] = overloads(replay->offered[q] * length, rooms[q])
                                ? rooms[q] / (replay->offered[q] * length)
                                : 1;
    }
    settle_shares(replay, length, rooms, totals);
    feed_own_queue(replay, totals[0], length);
    for (int q = replay->first_ordered; q < subnetwork->queue_count; q++) {
        struct fifo *fifo = &replay->fifos[q];
        double stored =
            replay->passed[q] < 1 ? fmin(totals[q] - rooms[q], fifo->buffer - fifo->backlog) : 0;
        if (stored > 0) {
            fifo_admit(fifo, totals[q], totals[q] - stored, stored);
            fifo->backlog += stored;
        }
    }
    memset(replay->released, 0, ((size_t)subnetwork->stream_count + 1) * sizeof *replay->released);
}

/* A long delay upstream shifts what it sends, so an interval is then taken in parts. */
static void advance(struct path_replay *replay, double length, double step) {
    const struct subnetwork *subnetwork = replay->subnetwork;
    bool congested = false, delayed = false;
    if (!(length > 0))
        return;
    for (int q = replay->first_ordered; q < subnetwork->queue_count; q++) {
        double capacity = subnetwork->queues[q].capacity, excess = replay->offered[q] - capacity;
        if (replay->fifos[q].count == 0 && excess <= 0)
            continue;
        congested = true;
        delayed = delayed ||
                  fmin(replay->fifos[q].buffer,
                       replay->fifos[q].backlog + fmax(0, excess) * length) > capacity * step / 64;
    }
    replay->time += length;
    if (!congested) {
        replay->free_time += length;
        feed_own_queue(replay, replay->offered[0] * length, length);
        return;
    }
    int parts = delayed ? (int)ceil(length / step * PARTS_OF_A_STEP) : 1;
    for (int part = 0; part < parts; part++)
        advance_congested(replay, length / parts);
}

static void apply_change(struct path_replay *replay, const struct rate_change *change) {
    const struct subnetwork *subnetwork = replay->subnetwork;
    if (change->burst && subnetwork->stream_queues[change->stream] < replay->first_ordered) {
        feed_own_queue(replay, change->amount, 0);
    } else if (change->burst) {
        replay->released[change->stream] = change->amount;
        advance_congested(replay, 0);
    } else {
        replay->rates[change->stream] += change->amount;
        replay->changed[change->stream] += change->amount;
        for (int s = change->stream; s < subnetwork->stream_count; s = subnetwork->next[s])
            replay->offered[subnetwork->stream_queues[s]] += change->amount;
    }
}

/* Of the time so far. At the start it is taken as 1, unless a feeder is plainly swamped. */
static double uncongested_share(const struct path_replay *replay) {
    if (replay->time > 0)
        return replay->free_time / replay->time;
    for (int q = 1; q < replay->subnetwork->queue_count; q++)
        if (replay->offered[q] > SWAMPED * replay->subnetwork->queues[q].capacity)
            return 0;
    return 1;
}

static void begin_step(struct path_replay *replay, const struct sample_path *path,
                       const double *buffers, int step) {
    const struct subnetwork *subnetwork = replay->subnetwork;
    const double *step_rates = path->step_rates + step * subnetwork->stream_count;
    double all[MOST_REPLAYED];
    for (int s = 0; s < subnetwork->stream_count; s++)
        replay->rates[s] = replay->changed[s] + step_rates[s];
    for (int q = 0; q < subnetwork->queue_count; q++) {
        all[q] = 1;
        replay->fifos[q].buffer =
            buffers ? buffers[step * subnetwork->queue_count + q] : subnetwork->queues[q].buffer;
    }
    propagate(replay, 1, all, replay->offered);
    /* A fluctuation reaches queue 0 only while nothing upstream is congested. */
    replay->fluctuation_rate = path->fluctuations[step] * uncongested_share(replay);
    if (step + 1 == path->timeline->window_end)
        replay->outcome.window_input = 0;
}

struct outcome replay_path(struct path_replay *replay, const struct sample_path *path,
                           const double *buffers) {
    const struct subnetwork *subnetwork = replay->subnetwork;
    const struct timeline *timeline = path->timeline;
    memset(replay->changed, 0, (size_t)subnetwork->stream_count * sizeof *replay->changed);
    for (int q = 0; q < subnetwork->queue_count; q++) {
        replay->fifos[q].backlog = replay->fifos[q].count = replay->fifos[q].oldest = 0;
        replay->passed[q] = 1;
    }
    replay->outcome = (struct outcome){.backlog_from_full = subnetwork->queues[0].buffer};
    replay->time = replay->free_time = 0;
    int next = (int)path->change_count;
    for (int k = timeline->step_count - 1; k >= 0; k--) {
        double age = timeline->ages[k + 1], step = step_length(timeline, k);
        begin_step(replay, path, buffers, k);
        for (int first = k > 0 ? path->step_ends[k - 1] : 0; next > first; next--) {
            const struct rate_change *change = &path->sorted[next - 1];
            advance(replay, age - change->age, step);
            apply_change(replay, change);
            age = change->age;
        }
        advance(replay, age - timeline->ages[k], step);
    }
    return replay->outcome;
}

bool event_occurs(const struct rare_event *event, const struct subnetwork *subnetwork,
                  struct outcome outcome) {
    double capacity = subnetwork->queues[0].capacity;
    if (event->kind == EVENT_WINDOW)
        return overloads(outcome.window_input, capacity * event->length);
    if (event->kind == EVENT_BACKLOG)
        return outcome.backlog > event->level;
    return outcome.backlog >= event->level && overloads(outcome.input_rate, capacity);
}

double approach_rate(const struct path_replay *replay, int queue) {
    const struct subnetwork *subnetwork = replay->subnetwork;
    const struct subnetwork_queue *from = &subnetwork->queues[queue];
    const struct fifo *fifo = &replay->fifos[queue];
    const double *head = fifo->count > 0 ? fifo_oldest_parcel(fifo) : NULL;
    double onward = 0, all = 0;
    for (int s = from->first; s < from->end; s++) {
        double amount = head ? head[s - from->first] : replay->inputs[s];
        int next = subnetwork->next[s];
        all += amount;
        onward +=
            next < subnetwork->stream_count && subnetwork->stream_queues[next] == 0 ? amount : 0;
    }
    return all > 0 ? onward / all *
                         (head ? from->capacity : fmin(from->capacity, all / replay->last_length))
                   : 0;
}
