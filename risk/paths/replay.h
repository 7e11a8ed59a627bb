/* Plays a sample through the FIFO queues, from empty buffers at the horizon up to time 0. */
#ifndef RISK_PATHS_REPLAY_H
#define RISK_PATHS_REPLAY_H

#include "fluid/simulation/fifo.h"
#include "risk/paths/sample_path.h"

/* Queue 0 at time 0. */
struct outcome {
    double backlog, input_rate;
    double backlog_from_full; /* had its buffer been full at the horizon */
    double window_input;
};

/* One thread's workspace. */
struct path_replay {
    const struct subnetwork *subnetwork;
    struct fifo fifos[MOST_REPLAYED];
    double offered[MOST_REPLAYED]; /* each queue's input rate, were nothing throttled */
    double passed[MOST_REPLAYED];  /* the share of its latest input that each sent straight on */
    double *rates, *changed;       /* at which streams enter: in all, and by the changes so far */
    double *inputs, *released;     /* of each stream in an interval: in all, and from backlogs */
    int first_ordered;             /* queue 0 keeps no order unless its traffic goes on */
    double last_length;            /* of the interval that `inputs` are of */
    double fluctuation_rate, free_time, time;
    double work_done;
    struct outcome outcome;
};

bool path_replay_start(buftail_context *ctx, struct arena *arena,
                       const struct subnetwork *subnetwork, struct path_replay *replay);

/* The changes must be sorted. `buffers`, by step and queue, stand in for the real ones; or NULL. */
struct outcome replay_path(struct path_replay *replay, const struct sample_path *path,
                           const double *buffers);

bool event_occurs(const struct rare_event *event, const struct subnetwork *subnetwork,
                  struct outcome outcome);

/* After a replay: the rate at which queue 0 gets traffic straight from another queue. */
double approach_rate(const struct path_replay *replay, int queue);

#endif
