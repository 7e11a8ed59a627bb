#include "support/threads.h"

#include <pthread.h>
#include <stdlib.h>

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

int affordable_threads(int wanted) {
    return wanted > 1 ? 1 + try_threads(2 * (wanted - 1)) / 2 : 1;
}
