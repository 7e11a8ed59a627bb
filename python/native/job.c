#include "python/native/job.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { NANOSECONDS = 1000000000, BETWEEN_LOOKS = NANOSECONDS / 20 };

/* The usual stack of a program's main thread, which some C libraries do not give other threads. */
enum { STACK_BYTES = 8 << 20 };

/* The library never runs two handlers at once, and the list is read only after the work. */
static void note_warning(void *user, const char *message) {
    struct job *job = user;
    size_t size = strlen(message) + 1;
    struct warning *warning = calloc(1, sizeof *warning + size);
    if (!warning) {
        job->warning_lost = true;
        return;
    }
    memcpy(warning->message, message, size);
    *job->end_of_warnings = warning;
    job->end_of_warnings = &warning->next;
}

static void note_progress(void *user, const char *task, size_t done, size_t total) {
    struct job *job = user;
    pthread_mutex_lock(&job->lock);
    memcpy(job->task, task, strnlen(task, sizeof job->task - 1) + 1);
    job->done = done;
    job->total = total;
    pthread_mutex_unlock(&job->lock);
}

struct job *job_new(bool (*work)(struct job *job)) {
    struct job *job = malloc(sizeof *job);
    buftail_context *ctx = job ? buftail_context_new() : NULL;
    if (!ctx) {
        free(job);
        PyErr_NoMemory();
        return NULL;
    }
    *job = (struct job){.ctx = ctx, .work = work, .end_of_warnings = &job->warnings};
    pthread_mutex_init(&job->lock, NULL);
    pthread_condattr_t steady;
    pthread_condattr_init(&steady);
    pthread_condattr_setclock(&steady, CLOCK_MONOTONIC);
    pthread_cond_init(&job->ended, &steady);
    pthread_condattr_destroy(&steady);
    buftail_on_warning(ctx, note_warning, job);
    buftail_on_progress(ctx, note_progress, job);
    return job;
}

void job_free(struct job *job) {
    while (job->warnings) {
        struct warning *next = job->warnings->next;
        free(job->warnings);
        job->warnings = next;
    }
    buftail_context_free(job->ctx);
    pthread_cond_destroy(&job->ended);
    pthread_mutex_destroy(&job->lock);
    free(job->text);
    free(job);
}

static void *do_work(void *argument) {
    struct job *job = argument;
    job->succeeded = job->work(job);
    pthread_mutex_lock(&job->lock);
    job->finished = true;
    pthread_mutex_unlock(&job->lock);
    pthread_cond_signal(&job->ended);
    return NULL;
}

static bool start_thread(struct job *job, pthread_t *thread) {
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    bool started = pthread_create(thread, &attributes, do_work, job) == 0;
    pthread_attr_destroy(&attributes);
    return started;
}

static bool finishes_soon(struct job *job) {
    struct timespec until;
    clock_gettime(CLOCK_MONOTONIC, &until);
    until.tv_nsec += BETWEEN_LOOKS;
    until.tv_sec += until.tv_nsec / NANOSECONDS;
    until.tv_nsec %= NANOSECONDS;
    pthread_mutex_lock(&job->lock);
    for (int late = 0; !job->finished && !late;)
        late = pthread_cond_timedwait(&job->ended, &job->lock, &until);
    bool finished = job->finished;
    pthread_mutex_unlock(&job->lock);
    return finished;
}

static bool tell_progress(struct job *job, PyObject *watch) {
    char task[sizeof job->task];
    pthread_mutex_lock(&job->lock);
    memcpy(task, job->task, sizeof task);
    size_t done = job->done, total = job->total;
    pthread_mutex_unlock(&job->lock);
    if (watch == Py_None || total == 0)
        return true;
    PyObject *answer = PyObject_CallFunction(
        watch, "Nnn", PyUnicode_DecodeUTF8(task, (Py_ssize_t)strnlen(task, sizeof task), "replace"),
        (Py_ssize_t)done, (Py_ssize_t)total);
    Py_XDECREF(answer);
    return answer != NULL;
}

/* Under a limit on threads the work is done in this one, and Ctrl-C has to wait for it. */
bool job_run(struct job *job, PyObject *watch) {
    pthread_t thread;
    bool undisturbed = true;
    PyThreadState *interpreter = PyEval_SaveThread();
    if (start_thread(job, &thread)) {
        while (undisturbed && !finishes_soon(job)) {
            PyEval_RestoreThread(interpreter);
            undisturbed = PyErr_CheckSignals() == 0 && tell_progress(job, watch);
            interpreter = PyEval_SaveThread();
        }
        if (!undisturbed)
            buftail_cancel(job->ctx);
        pthread_join(thread, NULL);
    } else {
        do_work(job);
    }
    PyEval_RestoreThread(interpreter);
    return undisturbed && tell_progress(job, watch);
}

PyObject *job_warnings(const struct job *job) {
    PyObject *list = job->warning_lost ? PyErr_NoMemory() : PyList_New(0);
    for (const struct warning *warning = job->warnings; list && warning; warning = warning->next)
        if (!append_new(list, PyBytes_FromString(warning->message)))
            Py_CLEAR(list);
    return list;
}
