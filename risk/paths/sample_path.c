#include "risk/paths/sample_path.h"

#include <stdlib.h>
#include <string.h>

bool past_start(buftail_context *ctx, struct arena *arena, const struct subnetwork *subnetwork,
                const struct timeline *timeline, struct past *past) {
    size_t cells = (size_t)timeline->step_count * (size_t)subnetwork->stream_count;
    *past = (struct past){.ctx = ctx, .subnetwork = subnetwork, .timeline = timeline};
    return ARENA_ARRAY(ctx, arena, past->step_rates, cells) &&
           ARENA_ARRAY(ctx, arena, past->tilted_work, cells + (size_t)subnetwork->stream_count) &&
           ARENA_ARRAY(ctx, arena, past->phantoms, timeline->step_count) &&
           ARENA_ARRAY(ctx, arena, past->step_ends, timeline->step_count) &&
           ARENA_ARRAY(ctx, arena, past->rates_now, subnetwork->source_count);
}

void past_free(struct past *past) {
    free(past->changes);
    free(past->sorted);
    free(past->periods);
    free(past->buckets);
    *past = (struct past){0};
}

void past_clear(struct past *past, const double *step_rates, const double *rates_now) {
    size_t steps = (size_t)past->timeline->step_count,
           cells = steps * (size_t)past->subnetwork->stream_count;
    memcpy(past->step_rates, step_rates, cells * sizeof *step_rates);
    memcpy(past->rates_now, rates_now, (size_t)past->subnetwork->source_count * sizeof *rates_now);
    memset(past->phantoms, 0, steps * sizeof *past->phantoms);
    past->change_count = past->period_count = 0;
    past->work_done += 10 + (double)cells / 16;
}

static void add_change(struct past *past, int source, double age, double amount, bool burst) {
    if (RESERVE(past->ctx, past->changes, past->change_room, past->change_count + 1))
        past->changes[past->change_count++] =
            (struct rate_change){age, amount, past->subnetwork->sources[source].stream, burst};
}

void add_span(struct past *past, int source, double recent, double old, double rate) {
    double horizon = horizon_of(past->timeline);
    if (old <= 0 || recent >= horizon)
        return;
    add_change(past, source, old < horizon ? old : horizon, rate, false);
    if (recent > 0)
        add_change(past, source, recent, -rate, false);
    else
        past->rates_now[source] += rate;
}

void add_burst(struct past *past, int source, double age, double size) {
    add_change(past, source, age, size, true);
}

void add_period(struct past *past, struct period period) {
    if (RESERVE(past->ctx, past->periods, past->period_room, past->period_count + 1))
        past->periods[past->period_count++] = period;
}

void add_spread(struct past *past, int source, double age, double work) {
    int step = step_at(past->timeline, age);
    step += step == 0;
    past->step_rates[step * past->subnetwork->stream_count +
                     past->subnetwork->sources[source].stream] +=
        work / step_length(past->timeline, step);
    past->work_done++;
}

/* A change at age a adds amount * min(a, s) to the work since age s. */
void note_tilted_work(struct past *past) {
    const struct timeline *timeline = past->timeline;
    size_t streams = (size_t)past->subnetwork->stream_count;
    double *work = past->tilted_work, *rates = work + (size_t)timeline->step_count * streams;
    memset(work, 0, ((size_t)timeline->step_count + 1) * streams * sizeof *work);
    size_t next = past->change_count;
    for (int k = timeline->step_count - 1; k >= 0; k--) {
        double *row = work + (size_t)k * streams, length = step_length(timeline, k);
        for (size_t s = 0; s < streams; s++)
            row[s] = (rates[s] + past->step_rates[(size_t)k * streams + s]) * length;
        for (size_t first = k > 0 ? (size_t)past->step_ends[k - 1] : 0; next > first; next--) {
            const struct rate_change *change = &past->sorted[next - 1];
            row[change->stream] +=
                change->amount * (change->burst ? 1 : change->age - timeline->ages[k]);
            rates[change->stream] += change->burst ? 0 : change->amount;
        }
    }
    for (size_t i = streams; i < (size_t)timeline->step_count * streams; i++)
        work[i] += work[i - streams];
}

/* Each step has as many buckets as changes, so the last pass has little left to do. */
bool sort_changes(struct past *past) {
    const struct timeline *timeline = past->timeline;
    int count = (int)past->change_count, *ends = past->step_ends;
    if (!RESERVE(past->ctx, past->sorted, past->sorted_room, count + 1) ||
        !RESERVE(past->ctx, past->buckets, past->bucket_room, 2 * count + 1))
        return false;
    int *bucket_of = past->buckets, *starts = past->buckets + count;
    memset(ends, 0, (size_t)timeline->step_count * sizeof *ends);
    memset(starts, 0, ((size_t)count + 1) * sizeof *starts);
    for (int i = 0; i < count; i++)
        ends[bucket_of[i] = step_at(timeline, past->changes[i].age)]++;
    for (int k = 1; k < timeline->step_count; k++)
        ends[k] += ends[k - 1];
    for (int i = 0; i < count; i++) {
        int k = bucket_of[i], first = k > 0 ? ends[k - 1] : 0;
        int place = (int)((past->changes[i].age - timeline->ages[k]) / step_length(timeline, k) *
                          (ends[k] - first));
        bucket_of[i] = first + place < ends[k] ? first + place : ends[k] - 1;
        starts[bucket_of[i] + 1]++;
    }
    for (int i = 0; i < count; i++)
        starts[i + 1] += starts[i];
    for (int i = 0; i < count; i++)
        past->sorted[starts[bucket_of[i]]++] = past->changes[i];
    for (int i = 1; i < count; i++) {
        struct rate_change change = past->sorted[i];
        int place = i;
        for (; place > 0 && past->sorted[place - 1].age > change.age; place--)
            past->sorted[place] = past->sorted[place - 1];
        past->sorted[place] = change;
    }
    past->work_done += count;
    return true;
}
