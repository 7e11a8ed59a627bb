/* Errors, warnings, progress and cancellation. Every function here is safe in worker threads. */
#ifndef SUPPORT_CONTEXT_H
#define SUPPORT_CONTEXT_H

#include "buftail.h"

#include <locale.h>
#include <pthread.h>
#include <stdatomic.h>

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

enum { MESSAGE_SIZE = 4096, POLLS_PER_SECOND = 20 };

/* Where a piece of input came from. The file is NULL, or the line 0, when there is none. */
struct origin {
    const char *file;
    long line;
};

struct option_setting {
    const buftail_option *option;
    char *text;
    double number;
};

/* Bytes that the caller lends in place of a file. */
struct memory_file {
    struct memory_file *next;
    const char *bytes;
    size_t length;
    char name[];
};

struct buftail_context {
    pthread_mutex_t lock;
    atomic_bool cancelled;
    atomic_int status;
    char message[MESSAGE_SIZE];
    buftail_warning_handler *on_warning;
    void *warning_user;
    buftail_progress_handler *on_progress;
    void *progress_user;
    buftail_poll_handler *on_poll;
    void *poll_user;
    pthread_t caller;
    double next_poll;                /* in seconds; only the caller's thread looks at it */
    struct option_setting *settings; /* in the order given */
    size_t setting_count, setting_room;
    struct memory_file *files;
    locale_t c_locale, callers_locale;
    buftail_context *parent;
};

/* Every public call runs between these two: they clear the error and switch the calling thread to
 * the C locale and back. */
locale_t context_enter(buftail_context *ctx);
void context_leave(locale_t previous);

/* A context for a step of a larger study. It shares the parent's options, errors and cancellation,
 * and drops warnings and progress. It owns nothing and needs no freeing. */
void context_init_quiet(buftail_context *child, buftail_context *parent);

/* The context that holds the options and the error. */
buftail_context *context_root(const buftail_context *ctx);

/* NULL unless buftail_file_set has given this name. */
const struct memory_file *context_memory_file(const buftail_context *ctx, const char *name);

/* The first error is kept. Control characters other than a newline are replaced. */
void context_record(buftail_context *ctx, buftail_status status, struct origin where,
                    const char *format, ...) PRINTF_LIKE(4);

/* These record an error and are false, for `return fail(...)`. fail_at starts with "file:line:". */
#define fail(ctx, status, ...) \
    (context_record(ctx, status, (struct origin){0}, __VA_ARGS__), failure())
#define fail_at(ctx, where, ...) \
    (context_record(ctx, BUFTAIL_BAD_INPUT, where, __VA_ARGS__), failure())
#define fail_memory(ctx) fail(ctx, BUFTAIL_NO_MEMORY, "out of memory")
static inline bool failure(void) { return false; }

void warn_at(buftail_context *ctx, struct origin where, const char *format, ...) PRINTF_LIKE(3);
#define warn_user(ctx, ...) warn_at(ctx, (struct origin){0}, __VA_ARGS__)

/* Ends a text that overran its buffer with "...", between two UTF-8 characters. */
void mark_cut(char *text, size_t size);

void report_progress(buftail_context *ctx, const char *task, size_t done, size_t total);

/* False once any thread has failed or the caller has cancelled. Cheap; call it in long loops, since
 * it also runs the host's poll handler. */
bool keep_going(buftail_context *ctx);

#endif
