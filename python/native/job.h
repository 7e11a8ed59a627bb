/* One call of the library, made without the interpreter's lock. The caller's thread takes that back
 * now and then, to notice Ctrl-C and to show progress; the library's own threads never need it. */
#ifndef PYTHON_NATIVE_JOB_H
#define PYTHON_NATIVE_JOB_H

#include "python/native/interpreter.h"

#include <pthread.h>

struct warning {
    struct warning *next;
    char message[];
};

struct job {
    buftail_context *ctx;
    bool (*work)(struct job *job);
    PyThreadState *interpreter;
    PyObject *watch;
    bool succeeded;

    /* What the work takes and gives. */
    const char *name, *path; /* the name of a command or a format */
    const buftail_model *model;
    buftail_model *new_model;
    buftail_result *result, *new_result;
    char *text;
    size_t text_length;

    /* What the library's threads report. The lock covers the progress. */
    pthread_mutex_t lock;
    char task[100];
    size_t done, total;
    struct warning *warnings, **end_of_warnings;
    bool warning_lost;
};

/* NULL, with MemoryError. */
struct job *job_new(bool (*work)(struct job *job));
void job_free(struct job *job);

/* Calls watch(task, done, total) now and then, unless it is None. False if that or a signal handler
 * has raised an exception; the work has then been cancelled and has ended. */
bool job_run(struct job *job, PyObject *watch);

/* A list of bytes. */
PyObject *job_warnings(const struct job *job);

#endif
