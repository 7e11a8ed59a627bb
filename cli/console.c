#include "cli/console.h"

#include <stdarg.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

/* Seconds. Quick runs show no progress at all. */
static const double first_progress = 0.5, between_progress = 0.1;

/* Seconds that a task must have run before its pace means much. */
static const double first_estimate = 1;

/* When the task at hand first reported, and how far it was then. */
static struct {
    char name[100];
    double time;
    size_t done;
} task_start;

static double next_progress;
static int progress_width;

static double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void console_clear(void) {
    if (progress_width > 0)
        fprintf(stderr, "\r%*s\r", progress_width, "");
    progress_width = 0;
}

/* A task starts afresh when its name changes or its count falls back. */
static void note_task(const char *task, size_t done, double now) {
    static size_t last_done;
    bool goes_on =
        strncmp(task, task_start.name, sizeof task_start.name - 1) == 0 && done >= last_done;
    last_done = done;
    if (goes_on)
        return;
    snprintf(task_start.name, sizeof task_start.name, "%s", task);
    task_start.time = now;
    task_start.done = done;
}

/* Supposes that the remaining steps take as long as those so far. Returns the width printed. */
static int print_time_left(size_t done, size_t total, double now) {
    double elapsed = now - task_start.time;
    if (elapsed < first_estimate || done == task_start.done || done >= total)
        return 0;
    double left = elapsed * (double)(total - done) / (double)(done - task_start.done);
    if (left < 100)
        return fprintf(stderr, ", about %.0f s left", left < 1 ? 1 : left);
    return left < 6000 ? fprintf(stderr, ", about %.0f min left", left / 60)
                       : fprintf(stderr, ", about %.0f h left", left / 3600);
}

static void show_progress(void *user, const char *task, size_t done, size_t total) {
    (void)user;
    double now = seconds_now();
    note_task(task, done, now);
    if (now < next_progress || total == 0)
        return;
    next_progress = now + between_progress;
    console_clear();
    progress_width = fprintf(stderr, "%s: %zu of %zu (%d%%)", task, done, total,
                             (int)(100.0 * (double)done / (double)total));
    progress_width += print_time_left(done, total, now);
}

static void show_warning(void *user, const char *message) {
    (void)user;
    complain("warning: %s", message);
}

void console_attach(buftail_context *ctx) {
    buftail_on_warning(ctx, show_warning, NULL);
    next_progress = seconds_now() + first_progress;
    if (isatty(STDERR_FILENO))
        buftail_on_progress(ctx, show_progress, NULL);
}

bool complain(const char *format, ...) {
    char message[8192];
    va_list values;
    va_start(values, format);
    vsnprintf(message, sizeof message, format, values);
    va_end(values);
    for (char *c = message; *c; c++)
        if (((unsigned char)*c < ' ' && *c != '\n') || *c == '\x7F')
            *c = '?';
    console_clear();
    fprintf(stderr, "buftail: %s\n", message);
    return false;
}
