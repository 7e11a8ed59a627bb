#include "support/guards/gsl_guard.h"

#include "support/guards/process_lock.h"

#include <gsl/gsl_errno.h>

static _Thread_local int depth;
static int threads_inside;
static gsl_error_handler_t *host_handler;

static void pass_on_to_host(const char *reason, const char *file, int line, int code) {
    if (depth > 0)
        return;
    process_lock(LOCK_GSL);
    gsl_error_handler_t *handler = host_handler;
    process_unlock(LOCK_GSL);
    if (handler) {
        handler(reason, file, line, code);
        return;
    }
    /* The host chose GSL's default, which reports the error and aborts. */
    gsl_set_error_handler(NULL);
    gsl_error(reason, file, line, code);
}

void gsl_guard_enter(void) {
    if (depth++ > 0)
        return;
    process_lock(LOCK_GSL);
    threads_inside++;
    gsl_error_handler_t *found = gsl_set_error_handler(pass_on_to_host);
    if (found != pass_on_to_host)
        host_handler = found;
    process_unlock(LOCK_GSL);
}

void gsl_guard_leave(void) {
    if (--depth > 0)
        return;
    process_lock(LOCK_GSL);
    if (--threads_inside == 0) {
        gsl_error_handler_t *found = gsl_set_error_handler(host_handler);
        if (found != pass_on_to_host) /* the host has chosen another meanwhile */
            gsl_set_error_handler(found);
    }
    process_unlock(LOCK_GSL);
}
