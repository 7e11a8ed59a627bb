/* igraph keeps its handlers and its clean-up stack in globals, and aborts or prints by default.
 * Every igraph call belongs between igraph_guard_enter and igraph_guard_leave. */
#ifndef SUPPORT_IGRAPH_GUARD_H
#define SUPPORT_IGRAPH_GUARD_H

#include "support/context.h"

#include <igraph.h>

/* The host program's handlers, while ours are installed. */
struct igraph_guard {
    igraph_error_handler_t *on_error;
    igraph_warning_handler_t *on_warning;
};

/* Waits for other threads to leave, then makes igraph silent and its errors return codes.
 * Guards do not nest. */
struct igraph_guard igraph_guard_enter(void);
void igraph_guard_leave(struct igraph_guard guard);

/* True for IGRAPH_SUCCESS. Otherwise records that the task, such as "finding distances", failed. */
bool igraph_succeeded(buftail_context *ctx, igraph_error_t code, const char *task);

#endif
