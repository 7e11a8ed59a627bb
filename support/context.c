#include "support/context.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

const char *buftail_version(void) { return BUFTAIL_VERSION; }

buftail_context *buftail_context_new(void) {
    buftail_context *ctx = calloc(1, sizeof *ctx);
    if (!ctx)
        return NULL;
    ctx->c_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!ctx->c_locale) {
        free(ctx);
        return NULL;
    }
    pthread_mutex_init(&ctx->lock, NULL);
    return ctx;
}

void buftail_context_free(buftail_context *ctx) {
    if (!ctx)
        return;
    for (size_t i = 0; i < ctx->setting_count; i++)
        free(ctx->settings[i].text);
    free(ctx->settings);
    while (ctx->files) {
        struct memory_file *next = ctx->files->next;
        free(ctx->files);
        ctx->files = next;
    }
    freelocale(ctx->c_locale);
    pthread_mutex_destroy(&ctx->lock);
    free(ctx);
}

buftail_status buftail_error_status(const buftail_context *ctx) {
    return (buftail_status)ctx->status;
}

const char *buftail_error_message(const buftail_context *ctx) { return ctx->message; }

void buftail_on_warning(buftail_context *ctx, buftail_warning_handler *handler, void *user) {
    ctx->on_warning = handler;
    ctx->warning_user = user;
}

void buftail_on_progress(buftail_context *ctx, buftail_progress_handler *handler, void *user) {
    ctx->on_progress = handler;
    ctx->progress_user = user;
}

void buftail_on_poll(buftail_context *ctx, buftail_poll_handler *handler, void *user) {
    ctx->on_poll = handler;
    ctx->poll_user = user;
}

void buftail_cancel(buftail_context *ctx) { ctx->cancelled = true; }

/* Linux's coarse clock takes a few nanoseconds to read, which the innermost loops can afford. */
static double seconds_now(void) {
    struct timespec now;
#ifdef CLOCK_MONOTONIC_COARSE
    clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
#else
    clock_gettime(CLOCK_MONOTONIC, &now);
#endif
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void poll_if_due(buftail_context *ctx) {
    if (!pthread_equal(ctx->caller, pthread_self()) || seconds_now() < ctx->next_poll)
        return;
    int error = errno;
    locale_t previous = uselocale(ctx->callers_locale);
    ctx->on_poll(ctx->poll_user);
    uselocale(previous);
    errno = error;
    ctx->next_poll = seconds_now() + 1.0 / POLLS_PER_SECOND;
}

locale_t context_enter(buftail_context *ctx) {
    ctx->caller = pthread_self();
    ctx->next_poll = ctx->on_poll ? seconds_now() + 1.0 / POLLS_PER_SECOND : 0;
    ctx->status = BUFTAIL_OK;
    ctx->message[0] = '\0';
    ctx->callers_locale = uselocale(ctx->c_locale);
    return ctx->callers_locale;
}

void context_leave(locale_t previous) { uselocale(previous); }

void context_init_quiet(buftail_context *child, buftail_context *parent) {
    *child = (buftail_context){.lock = PTHREAD_MUTEX_INITIALIZER, .parent = context_root(parent)};
}

buftail_context *context_root(const buftail_context *ctx) {
    return ctx->parent ? ctx->parent : (buftail_context *)ctx;
}

const struct memory_file *context_memory_file(const buftail_context *ctx, const char *name) {
    const struct memory_file *file = context_root(ctx)->files;
    while (file && strcmp(file->name, name) != 0)
        file = file->next;
    return file;
}

/* Messages quote users' text, which must not drive a terminal: C0, DEL and C1 become '?'. */
static void replace_controls(char *text) {
    for (unsigned char *c = (unsigned char *)text; *c; c++) {
        if (c[0] == 0xC2 && c[1] >= 0x80 && c[1] <= 0x9F)
            c[0] = c[1] = '?';
        else if ((*c < ' ' && *c != '\n') || *c == 0x7F)
            *c = '?';
    }
}

void mark_cut(char *text, size_t size) {
    size_t end = size - sizeof "...";
    while (end > 0 && ((unsigned char)text[end] & 0xC0) == 0x80)
        end--;
    memcpy(text + end, "...", sizeof "...");
}

__attribute__((format(printf, 4, 0))) static void compose(const buftail_context *ctx, char *message,
                                                          struct origin where, const char *format,
                                                          va_list arguments) {
    locale_t previous = uselocale(ctx->c_locale);
    int used = 0;
    if (where.file && where.line > 0)
        used = snprintf(message, MESSAGE_SIZE, "%.1000s:%ld: ", where.file, where.line);
    else if (where.file)
        used = snprintf(message, MESSAGE_SIZE, "%.1000s: ", where.file);
    if (vsnprintf(message + used, (size_t)(MESSAGE_SIZE - used), format, arguments) >=
        MESSAGE_SIZE - used)
        mark_cut(message, MESSAGE_SIZE);
    replace_controls(message);
    uselocale(previous);
}

void context_record(buftail_context *ctx, buftail_status status, struct origin where,
                    const char *format, ...) {
    ctx = context_root(ctx);
    pthread_mutex_lock(&ctx->lock);
    if (ctx->status == BUFTAIL_OK) {
        va_list arguments;
        va_start(arguments, format);
        compose(ctx, ctx->message, where, format, arguments);
        va_end(arguments);
        ctx->status = (int)status;
    }
    pthread_mutex_unlock(&ctx->lock);
}

void warn_at(buftail_context *ctx, struct origin where, const char *format, ...) {
    if (!ctx->on_warning)
        return;
    char message[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    compose(ctx, message, where, format, arguments);
    va_end(arguments);
    pthread_mutex_lock(&ctx->lock);
    ctx->on_warning(ctx->warning_user, message);
    pthread_mutex_unlock(&ctx->lock);
}

void report_progress(buftail_context *ctx, const char *task, size_t done, size_t total) {
    if (!ctx->on_progress)
        return;
    pthread_mutex_lock(&ctx->lock);
    ctx->on_progress(ctx->progress_user, task, done, total);
    pthread_mutex_unlock(&ctx->lock);
}

bool keep_going(buftail_context *ctx) {
    ctx = context_root(ctx);
    if (ctx->on_poll && !ctx->cancelled)
        poll_if_due(ctx);
    if (ctx->cancelled)
        return fail(ctx, BUFTAIL_CANCELLED, "interrupted");
    return ctx->status == BUFTAIL_OK;
}
