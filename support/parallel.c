#define _GNU_SOURCE /* for sched_getaffinity and pthread_timedjoin_np */
#include "support/parallel.h"

#include <sched.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

enum { MOST_THREADS = 1024 };

struct team {
    buftail_context *ctx;
    struct parallel_loop loop;
    atomic_int next;
    pthread_mutex_t progress_lock;
    int done;
};

struct worker {
    struct team *team;
    int number;
    pthread_t thread;
};

static void *wait_for_release(void *barrier) {
    pthread_mutex_lock(barrier);
    pthread_mutex_unlock(barrier);
    return NULL;
}

/* How many of `most` further threads can be alive at once. */
static int try_threads(int most) {
    pthread_t *threads = calloc((size_t)most, sizeof *threads);
    pthread_mutex_t barrier = PTHREAD_MUTEX_INITIALIZER;
    int started = 0;
    pthread_mutex_lock(&barrier);
    while (threads && started < most &&
           pthread_create(&threads[started], NULL, wait_for_release, &barrier) == 0)
        started++;
    pthread_mutex_unlock(&barrier);
    for (int i = 0; i < started; i++)
        pthread_join(threads[i], NULL);
    free(threads);
    return started;
}

/* Half of the threads that could start, which leaves room for their work. */
static int affordable_helpers(int wanted) { return wanted > 0 ? try_threads(2 * wanted) / 2 : 0; }

static void *work(void *argument) {
    const struct worker *worker = argument;
    struct team *team = worker->team;
    const struct parallel_loop *loop = &team->loop;
    locale_t previous = uselocale(context_root(team->ctx)->c_locale);
    for (int item; keep_going(team->ctx) && (item = team->next++) < loop->end;) {
        loop->run(team->ctx, loop->user, item, worker->number);
        if (!loop->task || !keep_going(team->ctx))
            continue;
        pthread_mutex_lock(&team->progress_lock);
        report_progress(team->ctx, loop->task, (size_t)++team->done,
                        (size_t)(loop->total ? loop->total : loop->end));
        pthread_mutex_unlock(&team->progress_lock);
    }
    uselocale(previous);
    return NULL;
}

/* The host's poll handler must run while the last long item is in another thread. */
static void wait_for(buftail_context *ctx, pthread_t thread) {
    enum { NANOSECONDS = 1000000000 };
    while (context_root(ctx)->on_poll && keep_going(ctx)) {
        struct timespec until;
        clock_gettime(CLOCK_REALTIME, &until);
        until.tv_nsec += NANOSECONDS / POLLS_PER_SECOND / 2;
        until.tv_sec += until.tv_nsec / NANOSECONDS;
        until.tv_nsec %= NANOSECONDS;
        if (pthread_timedjoin_np(thread, NULL, &until) == 0)
            return;
    }
    pthread_join(thread, NULL);
}

bool parallel_for(buftail_context *ctx, struct parallel_loop loop) {
    struct team team = {ctx, loop, loop.first, PTHREAD_MUTEX_INITIALIZER, loop.first};
    int items = loop.end - loop.first;
    int wanted = affordable_helpers((loop.threads < items ? loop.threads : items) - 1), started = 0;
    struct worker *helpers = wanted ? calloc((size_t)wanted, sizeof *helpers) : NULL;
    for (; helpers && started < wanted; started++) {
        helpers[started] = (struct worker){.team = &team, .number = started + 1};
        if (pthread_create(&helpers[started].thread, NULL, work, &helpers[started]) != 0)
            break;
    }
    work(&(struct worker){.team = &team});
    for (int i = 0; i < started; i++)
        wait_for(ctx, helpers[i].thread);
    free(helpers);
    return keep_going(ctx);
}

int default_thread_count(void) {
    const char *asked = getenv("OMP_NUM_THREADS");
    long count = asked ? strtol(asked, NULL, 10) : 0;
    cpu_set_t allowed;
    if (count < 1)
        count = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed)
                                                                    : sysconf(_SC_NPROCESSORS_ONLN);
    return count < 1 ? 1 : count > MOST_THREADS ? MOST_THREADS : (int)count;
}
