#include "risk/quick/quick.h"

#include "formulas/logs.h"

#include <stdlib.h>

enum { MOST_OCTAVES = 60, REFINEMENTS = 2 };

/* A longer window must be likelier by this much, in logs, to count as better. */
static const double WORTHWHILE = 0.02;

void quick_workspace_free(struct quick_workspace *workspace) {
    free(workspace->workload.terms);
    free(workspace->inversion.phasors);
    *workspace = (struct quick_workspace){0};
}

double instant_length(const struct multiplexer *mux) {
    double shortest = INFINITY;
    for (int i = 0; i < mux->class_count; i++) {
        const struct traffic_class *traffic = &mux->classes[i];
        if (class_varies(traffic))
            shortest = fmin(
                shortest,
                mean_volume(traffic) /
                    (traffic->model == TRAFFIC_BURSTS ? mux->capacity : traffic->rate) /
                    (1 + (double)traffic->sources +
                     (traffic->model == TRAFFIC_SESSIONS ? traffic->load / traffic->rate : 0)));
    }
    return isfinite(shortest) ? 1e-4 * shortest : 1;
}

/* A jump of half as much again as the mean leaves over will nearly always do, whatever its size. */
bool quick_saddlepoint(buftail_context *ctx, struct quick_workspace *workspace,
                       const struct multiplexer *mux, double length, double level,
                       struct saddlepoint *saddle) {
    double amount = mux->capacity * length + level, spare = amount - multiplexer_load(mux) * length;
    double cap = fmin(1.25 * amount, fmax(1.5 * spare, 0.75 * amount));
    if (!workload_build(ctx, mux, length, cap, &workspace->workload))
        return false;
    *saddle = find_saddlepoint(&workspace->workload, amount);
    return true;
}

struct window_search {
    buftail_context *ctx;
    struct quick_workspace *workspace;
    const struct multiplexer *mux;
    double level;
    struct likeliest_window *best;
};

static bool invert_built(const struct window_search *search, struct saddlepoint saddle,
                         struct exceedance *found) {
    const struct workload *workload = &search->workspace->workload;
    return invert_workload(search->ctx, &search->workspace->inversion, workload,
                           search->mux->capacity * workload->length + search->level, saddle, found);
}

bool quick_window(buftail_context *ctx, struct quick_workspace *workspace,
                  const struct multiplexer *mux, double length, double level,
                  struct exceedance *found) {
    struct saddlepoint saddle;
    return quick_saddlepoint(ctx, workspace, mux, length, level, &saddle) &&
           invert_built(&(struct window_search){ctx, workspace, mux, level, NULL}, saddle, found);
}

static bool try_window(const struct window_search *search, double length) {
    struct likeliest_window *best = search->best;
    struct exceedance found;
    if (!quick_window(search->ctx, search->workspace, search->mux, length, search->level, &found))
        return false;
    if (found.log_probability > best->exceedance.log_probability) {
        best->length = length;
        best->exceedance = found;
    }
    return true;
}

struct octave {
    double length;
    struct saddlepoint saddle;
};

/* Doubles or halves the window for as long as that could pay. Returns the new count, or -1. */
static int scan_octaves(const struct window_search *search, double first, double factor,
                        struct octave *octaves, int count) {
    double best = -INFINITY, previous = -INFINITY;
    for (int i = 0; i < count; i++)
        best = fmax(best, octaves[i].saddle.log_estimate);
    for (int step = 0, idle = 0; step < MOST_OCTAVES && idle < 6; step++) {
        double length = first * pow(factor, step);
        struct octave *octave = &octaves[count++];
        octave->length = length;
        if (!quick_saddlepoint(search->ctx, search->workspace, search->mux, length, search->level,
                               &octave->saddle))
            return -1;
        double found = octave->saddle.log_estimate;
        bool rising = found > previous + WORTHWHILE, unreached = isinf(best) && isinf(found);
        idle = rising || (unreached && factor > 1) ? 0 : idle + 1;
        if (!rising && step > 0 && found < best - 4)
            break;
        best = fmax(best, found);
        previous = found;
    }
    return count;
}

static int likeliest_first(const void *left, const void *right) {
    const struct octave *a = left, *b = right;
    if (a->saddle.log_estimate != b->saddle.log_estimate)
        return a->saddle.log_estimate > b->saddle.log_estimate ? -1 : 1;
    return a->length < b->length ? -1 : a->length > b->length;
}

/* Where no session decides alone, the saddlepoint is right, and the best window needs no rivals. */
static bool invert_octaves(const struct window_search *search, struct octave *octaves, int count) {
    struct likeliest_window *best = search->best;
    qsort(octaves, (size_t)count, sizeof *octaves, likeliest_first);
    for (int i = 0; i < count; i++) {
        best->log_bound = log_add(best->log_bound, octaves[i].saddle.log_bound);
        if (octaves[i].saddle.log_estimate > best->exceedance.log_probability + 0.25 &&
            !try_window(search, octaves[i].length))
            return false;
    }
    bool smooth = best->length == octaves[0].length &&
                  fabs(best->exceedance.log_probability - octaves[0].saddle.log_estimate) < 0.25 &&
                  count > 1 &&
                  octaves[1].saddle.log_estimate > octaves[0].saddle.log_estimate - 0.1;
    double factor = M_SQRT2;
    for (int i = 0; i < REFINEMENTS && !smooth && isfinite(best->exceedance.log_probability); i++) {
        double middle = best->length;
        if (!try_window(search, middle / factor) || !try_window(search, middle * factor))
            return false;
        factor = sqrt(factor);
    }
    return true;
}

bool find_likeliest_window(buftail_context *ctx, struct quick_workspace *workspace,
                           const struct multiplexer *mux, double level,
                           struct likeliest_window *likeliest) {
    double spare = fmax(mux->capacity - multiplexer_load(mux), 0.01 * mux->capacity);
    double first = fmax(level / spare, instant_length(mux));
    *likeliest = (struct likeliest_window){first, {-INFINITY, 0}, -INFINITY};
    if (!overloads(multiplexer_peak(mux), mux->capacity))
        return true;
    struct window_search search = {ctx, workspace, mux, level, likeliest};
    struct octave octaves[2 * MOST_OCTAVES];
    int count = scan_octaves(&search, first, 2, octaves, 0);
    if (count > 0 && level / spare >= first &&
        octaves[0].saddle.log_estimate > octaves[1].saddle.log_estimate - 2)
        count = scan_octaves(&search, first / 2, 0.5, octaves, count);
    return count > 0 && invert_octaves(&search, octaves, count);
}

bool has_bursts(const struct multiplexer *mux) {
    for (int i = 0; i < mux->class_count; i++)
        if (mux->classes[i].model == TRAFFIC_BURSTS && mux->classes[i].load > 0)
            return true;
    return false;
}

bool one_can_overload(const struct multiplexer *mux) {
    double spare = mux->capacity - multiplexer_load(mux);
    for (int i = 0; i < mux->class_count; i++)
        if (mux->classes[i].model != TRAFFIC_BURSTS && class_varies(&mux->classes[i]) &&
            mux->classes[i].rate > spare)
            return true;
    return has_bursts(mux);
}

bool quick_estimate(buftail_context *ctx, struct quick_workspace *workspace,
                    const struct multiplexer *mux, double buffer, struct quick_estimate *estimate) {
    double load = multiplexer_load(mux), instant = instant_length(mux);
    struct likeliest_window likeliest = {fmax(instant, buffer / mux->capacity), {0, 0}, 0};
    *estimate = NO_OVERFLOW;
    if (isinf(buffer) || !(load > 0))
        return true;
    if (load < mux->capacity && !find_likeliest_window(ctx, workspace, mux, buffer, &likeliest))
        return false;
    double log_overflow = likeliest.exceedance.log_probability;
    double excess_rate =
        load < mux->capacity ? (buffer + likeliest.exceedance.mean_excess) / likeliest.length : 0;
    if (isfinite(log_overflow) && !has_bursts(mux)) {
        struct exceedance now;
        if (!quick_window(ctx, workspace, mux, instant, 0, &now))
            return false;
        double beyond_cap =
            one_can_overload(mux)
                ? workspace->workload.mean - workload_cumulants(&workspace->workload, 0).mean
                : 0;
        double excess_now =
            (now.mean_excess + fmax(0, beyond_cap) * exp(fmin(-now.log_probability, 200))) /
            instant;
        /* Fluid is lost only while the input exceeds the capacity. */
        if (now.log_probability < log_overflow) {
            log_overflow = now.log_probability;
            excess_rate = excess_now;
            likeliest.length = fmin(likeliest.length, fmax(instant, 8 * buffer / excess_rate));
        } else if (beyond_cap > 1e-6 * workspace->workload.mean) {
            excess_rate = fmax(excess_rate, excess_now);
        }
    }
    double overflow = exp(log_overflow);
    *estimate = (struct quick_estimate){
        log_overflow, overflow, fmin(1, fmax(overflow * excess_rate, load - mux->capacity) / load),
        likeliest.length};
    return true;
}
