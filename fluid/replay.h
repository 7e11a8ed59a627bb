/* Replays a schedule in the deterministic FIFO fluid network, from mean loads and empty queues. */
#ifndef FLUID_REPLAY_H
#define FLUID_REPLAY_H

#include "fluid/circuit.h"

struct replay_request {
    const struct schedule *schedule;
    int queue, via;      /* the two queues to record; they may be the same */
    bool until_overload; /* stop when the first overload of `queue` ends */
    double effort;       /* multiplies the work limit */
    double *peak_inputs; /* NULL, or gets an upper bound on the input of each queue */
};

struct queue_state {
    double backlog;
    double input; /* holds until the next moment */
};

/* Backlogs are linear between one moment and the next. */
struct moment {
    double time;
    struct queue_state queue, via;
};

struct replay {
    struct moment *moments; /* time 0, each change in the two queues, and any early stop */
    int moment_count;
    size_t moment_room;
    /* False if the work limit cut the replay short: in a cycle, each event can cause others without
     * end. What was recorded up to then is exact all the same. */
    bool complete;
    bool overloaded;                     /* by more than a tie, for more than an instant */
    double overload_start, overload_end; /* of the first overload; the end may be INFINITY */
    double peak_input;
    int peak_via; /* the queue whose backlog did most for that peak, or for the first overload; or
                     NONE */

    int64_t work; /* of a brief replay; it depends on the events alone, and not on rounding */
};

/* Free the replay even if this fails. */
bool replay_run(buftail_context *ctx, const struct network *network, struct replay_request request,
                struct replay *replay);

enum { MOST_BRIEF_EVENTS = 40 };

/* The times after 0 at which some rate in the network changed. */
struct event_times {
    double at[MOST_BRIEF_EVENTS];
    int count;
};

/* For many short replays of a circuit's schedule, which may change between them. It records no
 * moments, and stops at the start of an overload or after MOST_BRIEF_EVENTS. */
bool replay_briefly(buftail_context *ctx, struct circuit *circuit, int queue, struct replay *replay,
                    struct event_times *events);
void replay_free(struct replay *replay);

#endif
