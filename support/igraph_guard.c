#include "support/igraph_guard.h"

/* One for the process, as igraph's own state is. */
static pthread_mutex_t *igraph_lock(void) {
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    return &lock;
}

struct igraph_guard igraph_guard_enter(void) {
    pthread_mutex_lock(igraph_lock());
    return (struct igraph_guard){
        .on_error = igraph_set_error_handler(igraph_error_handler_ignore),
        .on_warning = igraph_set_warning_handler(igraph_warning_handler_ignore),
    };
}

void igraph_guard_leave(struct igraph_guard guard) {
    igraph_set_error_handler(guard.on_error);
    igraph_set_warning_handler(guard.on_warning);
    pthread_mutex_unlock(igraph_lock());
}

bool igraph_succeeded(buftail_context *ctx, igraph_error_t code, const char *task) {
    if (code == IGRAPH_SUCCESS)
        return true;
    if (code == IGRAPH_ENOMEM)
        return fail_memory(ctx);
    return fail(ctx, BUFTAIL_NUMERICAL_ERROR, "%s failed: %s", task, igraph_strerror(code));
}
