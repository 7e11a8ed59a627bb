/* One sample of the traffic before time 0. */
#ifndef RISK_PATHS_SAMPLE_PATH_H
#define RISK_PATHS_SAMPLE_PATH_H

#include "risk/paths/random.h"
#include "risk/paths/timeline.h"

/* As time runs forwards, a stream's rate changes or a burst arrives. */
struct rate_change {
    double age, amount;
    int stream;
    bool burst;
};

/* Real sessions, On periods or bursts that a tilt may weigh one by one. */
struct period {
    double recent, old; /* ages; a burst has its size in `size` instead */
    double size;
    double copies;
    int source;
    int unit; /* the On-Off or regulated source that sent it, numbered within `source` */
};

/* One thread's own. Arrays by step and stream are indexed [step * stream_count + stream]. */
struct sample_path {
    buftail_context *ctx;
    const struct subnetwork *subnetwork;
    const struct timeline *timeline;
    struct random random;
    double *step_rates; /* by step and stream: means, and brief sessions spread over their step */
    double
        *fluctuations;   /* for each step: the rate towards queue 0 that is there only to be lost */
    double *tilted_work; /* by step and stream: what the tilts' exponents weigh */
    double *rates_now;   /* for each source */
    struct rate_change *changes, *sorted;
    struct period *periods;
    size_t change_count, change_room, sorted_room, period_count, period_room;
    int *buckets;
    size_t bucket_room;
    int *step_ends; /* `sorted` runs from young to old, and the changes of step k end here */
    bool work_is_noted;
    double work_done; /* in draws and steps, for work limits that do not depend on the clock */
};

/* Its arrays are in the arena, but for those that sample_path_free frees. */
bool sample_path_start(buftail_context *ctx, struct arena *arena,
                       const struct subnetwork *subnetwork, const struct timeline *timeline,
                       struct sample_path *path);
void sample_path_free(struct sample_path *path);

/* Empties it, but for these mean rates by step and stream, and for each source now. */
void sample_path_clear(struct sample_path *path, const double *step_rates, const double *rates_now);

/* A failure to grow is recorded in the context. Ages are cut to the timeline. */
void add_span(struct sample_path *path, int source, double recent, double old, double rate);
void add_burst(struct sample_path *path, int source, double age, double size);
void add_period(struct sample_path *path, struct period period);

/* Adds work evenly to the step that holds this age. */
void add_spread(struct sample_path *path, int source, double age, double work);

/* Sets `tilted_work` to all the work so far, summed from age 0 up to the end of each step. */
void note_tilted_work(struct sample_path *path);

bool sort_changes(struct sample_path *path);

/* One of the pool's sources, by their loads. */
static inline int draw_source(struct sample_path *path, const struct pool *pool) {
    return pool->first + (pool->end - pool->first > 1
                              ? draw_place(&path->random, path->subnetwork->load_sums + pool->first,
                                           pool->end - pool->first)
                              : 0);
}

static inline double period_overlap(const struct period *period, double recent, double old) {
    if (period->size > 0)
        return period->old >= recent && period->old < old ? period->size : 0;
    double overlap = (period->old < old ? period->old : old) -
                     (period->recent > recent ? period->recent : recent);
    return overlap > 0 ? overlap : 0;
}

#endif
