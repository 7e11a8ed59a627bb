#include "cli/console.h"

#include <stdarg.h>
#include <time.h>
#include <unistd.h>

/* Seconds. Quick runs show no progress at all. */
static const double first_progress = 0.5, between_progress = 0.1;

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

static void show_progress(void *user, const char *task, size_t done, size_t total) {
    (void)user;
    double now = seconds_now();
    if (now < next_progress || total == 0)
        return;
    next_progress = now + between_progress;
    console_clear();
    progress_width = fprintf(stderr, "%s: %zu of %zu (%d%%)", task, done, total,
                             (int)(100.0 * (double)done / (double)total));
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
