/* A loop shared among threads that live only as long as the loop, so the host may fork at any time
 * between calls. */
#ifndef SUPPORT_PARALLEL_H
#define SUPPORT_PARALLEL_H

#include "support/context.h"

struct parallel_loop {
    int first, end; /* the items, handed out in rising order */
    int threads;    /* at most; fewer under a limit on processes or memory */
    /* No two calls at once have the same `worker`, which is below `threads` or else 0. */
    void (*run)(buftail_context *ctx, void *user, int item, int worker);
    void *user;
    const char *task; /* reports progress under this name, unless NULL */
    int total;        /* of the progress, where that goes on past `end`; or 0 */
};

/* Stops handing out items once the context has failed, and then returns false. */
bool parallel_for(buftail_context *ctx, struct parallel_loop loop);

/* The processors that this process may use, unless OMP_NUM_THREADS gives a number. */
int default_thread_count(void);

#endif
