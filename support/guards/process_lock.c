#include "support/guards/process_lock.h"

#include <pthread.h>

static pthread_mutex_t locks[PROCESS_LOCK_COUNT] = {
    PTHREAD_MUTEX_INITIALIZER, PTHREAD_MUTEX_INITIALIZER, PTHREAD_MUTEX_INITIALIZER};

static void lock_all(void) {
    for (int i = 0; i < PROCESS_LOCK_COUNT; i++)
        pthread_mutex_lock(&locks[i]);
}

static void unlock_all(void) {
    for (int i = 0; i < PROCESS_LOCK_COUNT; i++)
        pthread_mutex_unlock(&locks[i]);
}

static void watch_forks(void) { pthread_atfork(lock_all, unlock_all, unlock_all); }

void process_lock(enum process_lock which) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, watch_forks);
    pthread_mutex_lock(&locks[which]);
}

void process_unlock(enum process_lock which) { pthread_mutex_unlock(&locks[which]); }
