#include "risk/paths/sample_path.h"

#include <stdlib.h>
#include <string.h>

bool sample_path_start(buftail_context *ctx, struct arena *arena,
                       const struct subnetwork *subnetwork, const struct timeline *timeline,
                       struct sample_path *path) {
    size_t cells = (size_t)timeline->step_count * (size_t)subnetwork->stream_count;
    *path = (struct sample_path){.ctx = ctx, .subnetwork = subnetwork, .timeline = timeline};
    return ARENA_ARRAY(ctx, arena, path->step_rates, cells) &&
           ARENA_ARRAY(ctx, arena, path->tilted_work, cells + (size_t)subnetwork->stream_count) &&
           ARENA_ARRAY(ctx, arena, path->fluctuations, timeline->step_count) &&
           ARENA_ARRAY(ctx, arena, path->step_ends, timeline->step_count) &&
           ARENA_ARRAY(ctx, arena, path->rates_now, subnetwork->source_count);
}

void sample_path_free(struct sample_path *path) {
    free(path->changes);
    free(path->sorted);
    free(path->periods);
    free(path->buckets);
    *path = (struct sample_path){0};
}

void sample_path_clear(struct sample_path *path, const double *step_rates,
                       const double *rates_now) {
    size_t steps = (size_t)path->timeline->step_count,
           cells = steps * (size_t)path->subnetwork->stream_count;
    memcpy(path->step_rates, step_rates, cells * sizeof *step_rates);
    memcpy(path->rates_now, rates_now, (size_t)path->subnetwork->source_count * sizeof *rates_now);
    memset(path->fluctuations, 0, steps * sizeof *path->fluctuations);
    path->change_count = path->period_count = 0;
    path->work_done += 10 + (double)cells / 16;
}

static void add_change(struct sample_path *path, int source, double age, double amount,
                       bool burst) {
    if (RESERVE(path->ctx, path->changes, path->change_room, path->change_count + 1))
        path->changes[path->change_count++] =
            (struct rate_change){age, amount, path->subnetwork->sources[source].stream, burst};
}

void add_span(struct sample_path *path, int source, double recent, double old, double rate) {
    double horizon = horizon_of(path->timeline);
    if (old <= 0 || recent >= horizon)
        return;
    add_change(path, source, old < horizon ? old : horizon, rate, false);
    if (recent > 0)
        add_change(path, source, recent, -rate, false);
    else
        path->rates_now[source] += rate;
}

void add_burst(struct sample_path *path, int source, double age, double size) {
    add_change(path, source, age, size, true);
}

void add_period(struct sample_path *path, struct period period) {
    if (RESERVE(path->ctx, path->periods, path->period_room, path->period_count + 1))
        path->periods[path->period_count++] = period;
}

void add_spread(struct sample_path *path, int source, double age, double work) {
    int step = step_at(path->timeline, age);
    step += step == 0;
    path->step_rates[step * path->subnetwork->stream_count +
                     path->subnetwork->sources[source].stream] +=
        work / step_length(path->timeline, step);
    path->work_done++;
}

/* A change at age a adds amount * min(a, s) to the work since age s. */
void note_tilted_work(struct sample_path *path) {
    const struct timeline *timeline = path->timeline;
    size_t streams = (size_t)path->subnetwork->stream_count;
    double *work = path->tilted_work, *rates = work + (size_t)timeline->step_count * streams;
    memset(work, 0, ((size_t)timeline->step_count + 1) * streams * sizeof *work);
    size_t next = path->change_count;
    for (int k = timeline->step_count - 1; k >= 0; k--) {
        double *row = work + (size_t)k * streams, length = step_length(timeline, k);
        for (size_t s = 0; s < streams; s++)
            row[s] = (rates[s] + path->step_rates[(size_t)k * streams + s]) * length;
        for (size_t first = k > 0 ? (size_t)path->step_ends[k - 1] : 0; next > first; next--) {
            const struct rate_change *change = &path->sorted[next - 1];
            row[change->stream] +=
                change->amount * (change->burst ? 1 : change->age - timeline->ages[k]);
            rates[change->stream] += change->burst ? 0 : change->amount;
        }
    }
    for (size_t i = streams; i < (size_t)timeline->step_count * streams; i++)
        work[i] += work[i - streams];
}

/* Each step has as many buckets as changes, so the last pass has little left to do. */
bool sort_changes(struct sample_path *path) {
    const struct timeline *timeline = path->timeline;
    int count = (int)path->change_count, *ends = path->step_ends;
    if (!RESERVE(path->ctx, path->sorted, path->sorted_room, count + 1) ||
        !RESERVE(path->ctx, path->buckets, path->bucket_room, 2 * count + 1))
        return false;
    int *bucket_of = path->buckets, *starts = path->buckets + count;
    memset(ends, 0, (size_t)timeline->step_count * sizeof *ends);
    memset(starts, 0, ((size_t)count + 1) * sizeof *starts);
    for (int i = 0; i < count; i++)
        ends[bucket_of[i] = step_at(timeline, path->changes[i].age)]++;
    for (int k = 1; k < timeline->step_count; k++)
        ends[k] += ends[k - 1];
    for (int i = 0; i < count; i++) {
        int k = bucket_of[i], first = k > 0 ? ends[k - 1] : 0;
        int place = (int)((path->changes[i].age - timeline->ages[k]) / step_length(timeline, k) *
                          (ends[k] - first));
        bucket_of[i] = first + place < ends[k] ? first + place : ends[k] - 1;
        starts[bucket_of[i] + 1]++;
    }
    for (int i = 0; i < count; i++)
        starts[i + 1] += starts[i];
    for (int i = 0; i < count; i++)
        path->sorted[starts[bucket_of[i]]++] = path->changes[i];
    for (int i = 1; i < count; i++) {
        struct rate_change change = path->sorted[i];
        int place = i;
        for (; place > 0 && path->sorted[place - 1].age > change.age; place--)
            path->sorted[place] = path->sorted[place - 1];
        path->sorted[place] = change;
    }
    path->work_done += count;
    return true;
}
