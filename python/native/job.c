#include "python/native/job.h"

#include <stdlib.h>
#include <string.h>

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
    pthread_mutex_destroy(&job->lock);
    free(job->text);
    free(job);
}

static bool tell_progress(struct job *job) {
    char task[sizeof job->task];
    pthread_mutex_lock(&job->lock);
    memcpy(task, job->task, sizeof task);
    size_t done = job->done, total = job->total;
    pthread_mutex_unlock(&job->lock);
    if (job->watch == Py_None || total == 0)
        return true;
    PyObject *answer = PyObject_CallFunction(
        job->watch, "Nnn",
        PyUnicode_DecodeUTF8(task, (Py_ssize_t)strnlen(task, sizeof task), "replace"),
        (Py_ssize_t)done, (Py_ssize_t)total);
    Py_XDECREF(answer);
    return answer != NULL;
}

/* An exception stays set in the thread's state while the cancelled work winds down. */
static void look_up(void *user) {
    struct job *job = user;
    PyEval_RestoreThread(job->interpreter);
    if (PyErr_CheckSignals() != 0 || !tell_progress(job))
        buftail_cancel(job->ctx);
    job->interpreter = PyEval_SaveThread();
}

bool job_run(struct job *job, PyObject *watch) {
    job->watch = watch;
    buftail_on_poll(job->ctx, look_up, job);
    job->interpreter = PyEval_SaveThread();
    job->succeeded = job->work(job);
    PyEval_RestoreThread(job->interpreter);
    buftail_on_poll(job->ctx, NULL, NULL);
    return !PyErr_Occurred() && PyErr_CheckSignals() == 0 && tell_progress(job);
}

PyObject *job_warnings(const struct job *job) {
    PyObject *list = job->warning_lost ? PyErr_NoMemory() : PyList_New(0);
    for (const struct warning *warning = job->warnings; list && warning; warning = warning->next)
        if (!append_new(list, PyBytes_FromString(warning->message)))
            Py_CLEAR(list);
    return list;
}
